package trust

import (
	"crypto/x509"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/fontseal/fontseal/internal/certfile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// issued is a certificate for OpenSSL to make: its subject, and lines of its
// configuration.
type issued struct{ subject, extensions string }

// directoryNames are those that a constraint or an alternative name can refer to.
const directoryNames = `
[acme]
O = Acme
[acme_type]
O = Acme
OU = Type
[famous]
O = Famous
`

// opensslChain has OpenSSL make a chain, root first, and judge it. It returns the
// chain with the signer first. options go to each command that signs.
func opensslChain(t *testing.T, rootKey []byte, chain []issued, options ...string) (certs []*x509.Certificate, verdict error) {
	folder := t.TempDir()
	for i, c := range chain {
		key, usage := kit.Party{Key: kit.ECKey()}.KeyPEM(), "basicConstraints = critical, CA:TRUE"
		args := []string{"req", "-x509", "-utf8", "-multivalue-rdn", "-config", "config", "-extensions", "made", "-subj", c.subject}
		args = append(args, "-key", fmt.Sprint("key", i), "-out", fmt.Sprint("cert", i))
		if i == len(chain)-1 {
			usage = "extendedKeyUsage = codeSigning"
		}
		if i > 0 {
			args = append(args, "-CA", fmt.Sprint("cert", i-1), "-CAkey", fmt.Sprint("key", i-1))
		} else if rootKey != nil {
			key = rootKey
		}
		kit.Write(folder, fmt.Sprint("key", i), key)
		kit.Write(folder, "config", []byte("[req]\ndistinguished_name = acme\n[made]\n"+usage+"\n"+c.extensions+directoryNames))
		kit.Run(t, folder, "openssl", append(args, options...)...)
		certs = append(kit.Certificates(kit.Read(folder, fmt.Sprint("cert", i))), certs...)
	}
	kit.Write(folder, "others", certfile.EncodePEM(certs...))
	verify := exec.Command("openssl", "verify", "-auth_level", "0", "-CAfile", "cert0", "-untrusted", "others", fmt.Sprint("cert", len(chain)-1))
	verify.Dir = folder
	if out, err := verify.CombinedOutput(); err != nil {
		verdict = errors.New(string(out))
	}
	return certs, verdict
}

func problemUnderLast(certs []*x509.Certificate) error {
	return poolOf(kit.Party{Certificates: certs[len(certs)-1:]}).Chain(certs[0], certs[1:], CodeSigning, time.Now()).Problem
}

func TestChainsWithConstraintsGetOpenSSLsAnswer(t *testing.T) {
	kit.Need(t, "openssl")
	root := issued{subject: "/CN=Root"}
	limited := func(constraints string) issued { return issued{"/CN=Office", "nameConstraints = " + constraints} }
	acmeOnly := limited("permitted;dirName:acme")
	acme := issued{subject: "/O=Acme/CN=Acme Type"}
	famous := issued{subject: "/O=Famous/CN=Famous Type"}
	const upn = "otherName:1.3.6.1.4.1.311.20.2.3;UTF8:"
	for name, c := range map[string]struct {
		chain []issued
		holds bool
	}{
		"permitted":               {[]issued{root, acmeOnly, acme}, true},
		"not permitted":           {[]issued{root, acmeOnly, famous}, false},
		"critical, permitted":     {[]issued{root, limited("critical, permitted;dirName:acme"), acme}, true},
		"critical, not permitted": {[]issued{root, limited("critical, permitted;dirName:acme"), famous}, false},
		"the second permitted":    {[]issued{root, limited("permitted;dirName:famous, permitted;dirName:acme"), acme}, true},
		"excluded":                {[]issued{root, limited("excluded;dirName:famous"), famous}, false},
		"not excluded":            {[]issued{root, limited("excluded;dirName:famous"), acme}, true},
		"excluded, in capitals":   {[]issued{root, limited("excluded;dirName:famous"), {subject: "/O= FAMOUS /CN=A"}}, false},
		"an excluded part":        {[]issued{root, limited("permitted;dirName:acme, excluded;dirName:acme_type"), {subject: "/O=Acme/OU=Type/CN=A"}}, false},
		"a longer word":           {[]issued{root, acmeOnly, {subject: "/O=Acme Rivals/CN=A"}}, false},
		"another order":           {[]issued{root, acmeOnly, {subject: "/CN=A/O=Acme"}}, false},
		"two values in one part":  {[]issued{root, acmeOnly, {subject: "/O=Acme+CN=Famous"}}, false},
		"a shorter name":          {[]issued{root, limited("permitted;dirName:acme_type"), {subject: "/O=Acme"}}, false},
		"an alternative name":     {[]issued{root, acmeOnly, {acme.subject, "subjectAltName = dirName:famous"}}, false},
		"on the root":             {[]issued{acmeOnly, famous}, false},
		"two levels up":           {[]issued{root, acmeOnly, {subject: "/O=Acme/CN=CA"}, famous}, false},
		"an authority outside":    {[]issued{root, acmeOnly, {subject: "/CN=CA"}, acme}, false},
		"a self-issued link":      {[]issued{root, acmeOnly, {subject: acmeOnly.subject}, acme}, true},
		"a self-issued signer":    {[]issued{root, acmeOnly, {subject: acmeOnly.subject}}, false},
		"on a self-issued link":   {[]issued{root, {root.subject, acmeOnly.extensions}, famous}, false},
		"a permitted address":     {[]issued{root, limited("permitted;email:acme.example"), {subject: "/CN=A/emailAddress=a@acme.example"}}, true},
		"another address":         {[]issued{root, limited("permitted;email:acme.example"), {subject: "/CN=A/emailAddress=a@famous.example"}}, false},
		"a permitted site":        {[]issued{root, limited("permitted;DNS:acme.example"), {subject: "/CN=www.acme.example"}}, true},
		"another site":            {[]issued{root, limited("permitted;DNS:acme.example"), {subject: "/CN=famous.example"}}, false},
		"no site":                 {[]issued{root, limited("permitted;DNS:acme.example"), {subject: "/CN=Acme Inc."}}, true},
		"a form that is not used": {[]issued{root, limited("critical, permitted;" + upn + "acme.example"), acme}, true},
		"a form that is used":     {[]issued{root, limited("permitted;" + upn + "acme.example"), {acme.subject, "subjectAltName = " + upn + "a@b"}}, false},
		"a link and a length":     {[]issued{root, {"/CN=CA", "basicConstraints = CA:TRUE, pathlen:0"}, {subject: "/CN=CA"}, acme}, true},
		"too long":                {[]issued{root, {"/CN=CA", "basicConstraints = CA:TRUE, pathlen:0"}, {subject: "/CN=Sub"}, acme}, false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			certs, theirs := opensslChain(t, nil, c.chain)
			if ours := problemUnderLast(certs); (ours == nil) != c.holds || (theirs == nil) != c.holds {
				t.Errorf("we say %v, and OpenSSL %v", ours, theirs)
			}
		})
	}
	for subject, holds := range map[issued]bool{acme: true, famous: false} {
		certs, theirs := opensslChain(t, nil, []issued{root, acmeOnly, subject}, "-sha1")
		if ours := problemUnderLast(certs); (ours == nil) != holds || (theirs == nil) != holds {
			t.Errorf("with SHA-1 links we say %v, and OpenSSL %v", ours, theirs)
		}
	}
}

func TestASoundLinkIsNeverCalledForged(t *testing.T) {
	kit.Need(t, "openssl")
	newKey := func(args ...string) []byte {
		return kit.Run(t, t.TempDir(), "openssl", append([]string{"genpkey", "-quiet", "-algorithm"}, args...)...)
	}
	plain := kit.Party{Key: kit.RSAKey()}.KeyPEM()
	const pss = "-sigopt rsa_padding_mode:pss "
	for name, c := range map[string]struct {
		key              []byte
		options, problem string
	}{
		"a key for PSS alone":     {newKey("rsa-pss"), "", ""},
		"the longest salt":        {plain, pss + "-sigopt rsa_pss_saltlen:max", ""},
		"a salt like the hash":    {plain, pss + "-sha384 -sigopt rsa_pss_saltlen:digest", ""},
		"the default salt":        {plain, pss + "-sigopt rsa_pss_saltlen:20", ""},
		"no salt":                 {plain, pss + "-sigopt rsa_pss_saltlen:0", ""},
		"another hash for a mask": {plain, pss + "-sigopt rsa_mgf1_md:sha512", "unsupported form of RSA-PSS"},
		"PSS with SHA-1":          {plain, pss + "-sha1", "unsupported form of RSA-PSS"},
		"Ed448":                   {newKey("ed448"), "", "unsupported algorithm"},
	} {
		t.Run(name, func(t *testing.T) {
			chain := []issued{{"/CN=Root", "nameConstraints = permitted;dirName:acme"}, {subject: "/O=Acme/CN=Acme Type"}}
			certs, theirs := opensslChain(t, c.key, chain, strings.Fields(c.options)...)
			wantProblem(t, theirs, "")
			wantProblem(t, problemUnderLast(certs), c.problem)
			if c.problem == "" {
				certs[0].Signature[9]++
				wantProblem(t, problemUnderLast(certs), "did not sign it")
			}
		})
	}
}
