package label_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/label"
	"github.com/fontseal/fontseal/dsig/trust"
)

func Example() {
	const name, content = "Licence.txt", "One user, any number of pages."
	signer := selfSigned("Acme Type")

	// The foundry saves this text beside the file, as Licence.txt.label.
	l, err := label.New(name, "Acme Type", strings.NewReader(content))
	if err != nil {
		log.Fatal(err)
	}
	if err := l.Sign(signer); err != nil {
		log.Fatal(err)
	}
	text := label.Format(l)

	// A customer who trusts the foundry's certificate checks two copies.
	var roots trust.Pool
	if err := roots.Add(signer.Certificates[0].Raw); err != nil {
		log.Fatal(err)
	}
	labels, err := label.Parse(text)
	if err != nil {
		log.Fatal(err)
	}
	for _, received := range []string{content, "Any number of users."} {
		report, err := label.Verify(labels, name, strings.NewReader(received), dsig.VerifyOptions{Roots: &roots})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(report.Status)
	}
	// Output:
	// trusted
	// modified
}

// A program can learn how many time stamps a label needs before it asks for any.
func ExampleLabel_CheckAddTimestamp() {
	l, err := label.New("Licence.txt", "Acme Type", strings.NewReader("Terms"))
	if err != nil {
		log.Fatal(err)
	}
	if err := l.Sign(selfSigned("Acme Type")); err != nil {
		log.Fatal(err)
	}
	stamper := &dsig.Stamper{Server: dsig.TimestampServer{URL: "http://stamps.example.com/"}}
	fmt.Println(l.CheckAddTimestamp(stamper, nil))
	// Output:
	// 1 <nil>
}

func selfSigned(name string) dsig.Signer {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		log.Fatal(err)
	}
	template := &x509.Certificate{
		Subject:     pkix.Name{CommonName: name},
		NotBefore:   time.Now().Add(-time.Hour),
		NotAfter:    time.Now().AddDate(1, 0, 0),
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageCodeSigning},
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		log.Fatal(err)
	}
	cert, err := x509.ParseCertificate(der)
	if err != nil {
		log.Fatal(err)
	}
	return dsig.Signer{Key: key, Certificates: []*x509.Certificate{cert}}
}
