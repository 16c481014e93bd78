package testkit

import (
	"path/filepath"
	"strings"
	"testing"
)

// KeyForms has OpenSSL write an RSA party with one intermediate in every form
// that foundries hold. It returns the paths for each form, the key's first. The
// forms named "plain" have no password.
func KeyForms(t testing.TB, p Party, password string) map[string][]string {
	dir := t.TempDir()
	Write(dir, "key", p.KeyPEM())
	Write(dir, "certs", p.CertPEM())
	Write(dir, "leaf.cer", p.Cert().Raw)
	Write(dir, "issuer.cer", p.Certificates[1].Raw)
	Write(dir, "password", []byte(password))
	openssl := func(out, args string) { Run(t, dir, "openssl", append(strings.Fields(args), "-out", out)...) }
	openssl("certs.spc", "crl2pkcs7 -nocrl -certfile certs -outform der")
	openssl("certs.trusted", "x509 -in certs -addtrust codeSigning -setalias Acme")
	openssl("certs.p7b", "crl2pkcs7 -nocrl -certfile certs")

	const pass, legacy = " -passout file:password", " -provider default -provider legacy"
	forms := map[string][]string{}
	for name, form := range map[string][]string{
		"pkcs12 modern":     {"pkcs12 -export -inkey key -in certs" + pass},
		"pkcs12 RC2 3DES":   {"pkcs12 -export -legacy -inkey key -in certs" + pass},
		"pkcs12 plain":      {"pkcs12 -export -inkey key -in certs -passout pass:"},
		"pkcs12 RC2 key":    {"pkcs12 -export -legacy -keypbe PBE-SHA1-RC2-128 -certpbe PBE-SHA1-RC4-128 -inkey key -in certs" + pass},
		"pkcs12 no MAC":     {"pkcs12 -export -nomac -certpbe aes-128-cbc -keypbe des-ede3-cbc -inkey key -in certs" + pass},
		"pkcs12 MAC alone":  {"pkcs12 -export -macalg sha512 -nomaciter -certpbe NONE -keypbe NONE -inkey key -in certs" + pass},
		"pkcs12 key alone":  {"pkcs12 -export -macalg sha384 -nocerts -inkey key" + pass, "certs.trusted", "issuer.cer"},
		"pkcs12 PBES1":      {"pkcs12 -export -legacy -macalg sha224 -keypbe PBE-MD5-DES -certpbe PBE-SHA1-2DES -inkey key -in certs" + pass},
		"pkcs8 PBES1":       {"pkcs8 -topk8 -in key -v1 PBE-SHA1-DES" + legacy + pass, "certs"},
		"pkcs8 3DES":        {"pkcs8 -topk8 -in key -v1 PBE-SHA1-3DES -outform der" + pass, "certs"},
		"pkcs8 SHA-384":     {"pkcs8 -topk8 -in key -v2 aes192 -v2prf hmacWithSHA384" + pass, "certs"},
		"pkcs8 SHA-512-256": {"pkcs8 -topk8 -in key -v2 aes128 -v2prf hmacWithSHA512-256" + pass, "certs"},
		"pkcs8 plain":       {"pkcs8 -topk8 -in key -v2 aes256 -passout pass:", "certs"},
		"pkcs8":             {"pkcs8 -topk8 -in key -v2 aes256" + pass, "certs"},
		"pkcs8 DER":         {"pkcs8 -topk8 -in key -v2 des3 -outform der" + pass, "issuer.cer", "leaf.cer"},
		"pkcs8 scrypt":      {"pkcs8 -topk8 -in key -scrypt" + pass, "certs.p7b"},
		"old PEM":           {"rsa -in key -traditional -des3" + pass, "certs"},
		"pkcs1 plain":       {"rsa -in key -traditional -outform der", "certs.p7b"},
		"pvk plain":         {"rsa -in key -outform pvk -pvk-none", "certs.spc"},
		"pvk weak":          {"rsa -in key -outform pvk -pvk-weak" + legacy + pass, "certs.spc"},
		"pvk strong":        {"rsa -in key -outform pvk -pvk-strong" + legacy + pass, "certs.spc"},
	} {
		openssl(name, form[0])
		for _, file := range append([]string{name}, form[1:]...) {
			forms[name] = append(forms[name], filepath.Join(dir, file))
		}
	}
	return forms
}
