package certfile

import (
	"bytes"
	"encoding/base64"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

var pair = kit.NewRoot("Test Root").Issue("Test CA", kit.CA).Issue("Acme Type")

func wantPair(t *testing.T, name string, data []byte) {
	t.Helper()
	got, err := Certificates(data)
	for _, cert := range pair.Certificates {
		if len(got) != 2 || !slices.ContainsFunc(got, func(der []byte) bool { return bytes.Equal(der, cert.Raw) }) {
			t.Fatalf("%s gives %d certificates and %v", name, len(got), err)
		}
	}
}

func TestPEMAsPeopleSaveIt(t *testing.T) {
	clean := string(EncodePEM(pair.Certificates...))
	for name, content := range map[string]string{
		"clean":          clean,
		"BOM and CRLF":   "\uFEFF" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"UTF-16":         kit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)),
		"with a key":     "subject=caf\xE9\n" + string(pair.KeyPEM()) + clean,
		"indented":       strings.ReplaceAll(clean, "\n", "\n\u00A0 \t"),
		"one line":       strings.ReplaceAll(clean, "\n", " "),
		"spelled breaks": strings.ReplaceAll(clean, "\n", `\r\n`),
		"old label":      strings.ReplaceAll(clean, " CERTIFICATE", " X509 CERTIFICATE"),
	} {
		wantPair(t, name, []byte(content))
	}
}

func TestOneCertificateWithNoLabel(t *testing.T) {
	der := pair.Cert().Raw
	for _, data := range [][]byte{der, slices.Concat(der, []byte("\r\n\x00")), base64.StdEncoding.AppendEncode(nil, der)} {
		if got, err := Certificates(data); len(got) != 1 || !bytes.Equal(got[0], der) {
			t.Errorf("got %d certificates and %v", len(got), err)
		}
	}
}

func TestBundlesFromOpenSSL(t *testing.T) {
	dir := t.TempDir()
	kit.Write(dir, "certs", pair.CertPEM())
	kit.Write(dir, "key", pair.KeyPEM())
	kit.Write(dir, "issuer", EncodePEM(pair.Certificates[1]))
	for _, args := range []string{
		"crl2pkcs7 -nocrl -certfile certs",
		"cms -sign -in key -signer certs -inkey key -certfile issuer -nodetach -stream -outform der", // with indefinite lengths
		"crl2pkcs7 -nocrl -certfile certs -outform der",
	} {
		kit.Run(t, dir, "openssl", append(strings.Fields(args), "-out", "bundle")...)
		wantPair(t, args, kit.Read(dir, "bundle"))
	}
	damaged := bytes.Replace(kit.Read(dir, "bundle"), []byte("\x02\x01\x01\x31"), []byte("\x02\x01\x01\x04"), 1)
	if _, err := Certificates(damaged); err == nil || err.Error() != "the PKCS#7 bundle is damaged" {
		t.Errorf("got %v", err)
	}
}

func TestNoBlockIsPassedOverInSilence(t *testing.T) {
	clean := string(pair.CertPEM())
	for says, content := range map[string]string{
		"block 1":              strings.Replace(clean, "\nMI", "\nM!", 1),
		"block 2":              clean[:len(clean)-60],
		"holds no certificate": string(pair.KeyPEM()),
	} {
		if got, err := Certificates([]byte(content)); got != nil || err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}
