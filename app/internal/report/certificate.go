package report

import (
	"bytes"
	"cmp"
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/x509"
	"encoding/asn1"
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/text"
)

// CertificateName returns what a certificate's subject is called.
func CertificateName(cert *x509.Certificate) string { return text.Visible(trust.Name(cert)) }

// CertificateFacts describes a certificate.
func CertificateFacts(cert *x509.Certificate) []Fact {
	key := cert.PublicKeyAlgorithm.String()
	switch public := cert.PublicKey.(type) {
	case *rsa.PublicKey:
		key += fmt.Sprintf(", %d bits", public.N.BitLen())
	case *ecdsa.PublicKey:
		key += ", " + public.Params().Name
	}
	return facts(
		Fact{"Name", cert.Subject.CommonName},
		Fact{"Organisation", strings.Join(cert.Subject.Organization, ", ")},
		Fact{"Unit", strings.Join(cert.Subject.OrganizationalUnit, "; ")},
		Fact{"Place", strings.Join(slices.Concat(cert.Subject.Locality, cert.Subject.Province, cert.Subject.Country), ", ")},
		Fact{"E-mail", strings.Join(addresses(cert), ", ")},
		Fact{"Registration", cert.Subject.SerialNumber},
		Fact{"Issued by", issuer(cert)},
		Fact{"Valid", cert.NotBefore.Format(text.Date) + " to " + cert.NotAfter.Format(text.Date)},
		Fact{"Usages", cmp.Or(usages(cert), "None stated")},
		Fact{"Key", key + signedWith(cert)},
		Fact{"Serial number", fmt.Sprintf("%X", cert.SerialNumber)},
		Fact{"SHA-256", SpacedFingerprint(cert.Raw)},
		Fact{"SHA-1", fmt.Sprintf("% X", sha1.Sum(cert.Raw))},
	)
}

func signedWith(cert *x509.Certificate) string {
	if cert.SignatureAlgorithm == x509.UnknownSignatureAlgorithm {
		return ""
	}
	return "; signed with " + cert.SignatureAlgorithm.String()
}

var oidEmailAddress = asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 9, 1}

func addresses(cert *x509.Certificate) []string {
	all := slices.Clone(cert.EmailAddresses)
	for _, part := range cert.Subject.Names {
		address, isText := part.Value.(string)
		if isText && part.Type.Equal(oidEmailAddress) && !slices.Contains(all, address) {
			all = append(all, address)
		}
	}
	return all
}

func selfIssued(cert *x509.Certificate) bool { return bytes.Equal(cert.RawIssuer, cert.RawSubject) }

func issuer(cert *x509.Certificate) string {
	if selfIssued(cert) {
		return "Itself"
	}
	name := trust.Name(&x509.Certificate{Subject: cert.Issuer})
	if owner := strings.Join(cert.Issuer.Organization, ", "); !strings.Contains(name, owner) {
		return name + " (" + owner + ")"
	}
	return name
}

// SpacedFingerprint returns a certificate's SHA-256 in a form to compare by eye.
func SpacedFingerprint(der []byte) string { return fmt.Sprintf("% X", sha256.Sum256(der)) }

// CertificateText is a certificate's facts and its PEM, for the clipboard.
func CertificateText(cert *x509.Certificate) string {
	var out strings.Builder
	for _, fact := range CertificateFacts(cert) {
		fmt.Fprintf(&out, "%s: %s\n", fact.Name, fact.Value)
	}
	return out.String() + string(certfile.EncodePEM(cert))
}

var usageNames = map[x509.ExtKeyUsage]string{
	x509.ExtKeyUsageAny:             "any purpose",
	x509.ExtKeyUsageServerAuth:      "TLS server",
	x509.ExtKeyUsageClientAuth:      "TLS client",
	x509.ExtKeyUsageCodeSigning:     "code signing",
	x509.ExtKeyUsageEmailProtection: "e-mail",
	x509.ExtKeyUsageTimeStamping:    "time stamping",
	x509.ExtKeyUsageOCSPSigning:     "OCSP signing",

	x509.ExtKeyUsageMicrosoftCommercialCodeSigning: "commercial code signing",
	x509.ExtKeyUsageMicrosoftKernelCodeSigning:     "kernel code signing",
}

func usages(cert *x509.Certificate) string {
	var names []string
	if cert.IsCA {
		names = append(names, "certificate authority")
	}
	for _, usage := range cert.ExtKeyUsage {
		names = append(names, cmp.Or(usageNames[usage], usage.String()))
	}
	for _, oid := range cert.UnknownExtKeyUsage {
		names = append(names, oid.String())
	}
	if cert.KeyUsage&x509.KeyUsageDigitalSignature != 0 {
		names = append(names, "digital signature")
	}
	return strings.Join(names, ", ")
}
