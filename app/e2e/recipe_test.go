package e2e

import (
	"crypto/x509"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"software.sslmate.com/src/go-pkcs12"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// recipe returns the manual's script for a pipeline, with its servers moved to
// loopback.
func recipe(t *testing.T) string {
	manual := string(kit.Read(kit.Root(), "docs", "pipelines.md"))
	found := regexp.MustCompile("(?s)## In a release pipeline.*?```sh\r?\n(.*?)```").FindStringSubmatch(manual)
	if found == nil {
		t.Fatal("the manual has no recipe")
	}
	return regexp.MustCompile(`https?://\S+`).ReplaceAllLiteralString(found[1], serveStamps(t))
}

// The foundry, its rival and the time-stamp server all have one root.
func TestTheManualsRecipePassesOnlyTheFoundrysOwnFonts(t *testing.T) {
	kit.NeedUnix(t, "a shell")
	kit.Need(t, "zip")
	program := cli(t)
	script := recipe(t)
	t.Setenv("PATH", filepath.Dir(program)+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("FONTSEAL_PASSWORD", password)

	rival := root.Issue("Acme Type")
	theirs := kit.Write(t.TempDir(), "Theirs.ttf", smallFont(1))
	exits(t, 0, program, "sign", "--key", kit.Write(t.TempDir(), "rival.pem", append(rival.KeyPEM(), rival.CertPEM()...)), "--in-place", theirs)

	for name, c := range map[string]struct {
		path    string
		content []byte
		passes  bool
	}{
		"all ours":                      {"fonts/Light.ttf", smallFont(2), true},
		"a rival's among the originals": {"fonts/Theirs.ttf", kit.Read(theirs), false},
		"a rival's in the release":      {"release/Theirs.ttf", kit.Read(theirs), false},
		"one that was missed":           {"release/Missed.ttf", smallFont(3), false},
	} {
		for kind, chain := range map[string][]*x509.Certificate{"alone": acme.Certificates[:1], "with its chain": {acme.Cert(), acme.Certificates[1], root.Cert()}} {
			t.Run(name+", the certificate "+kind, func(t *testing.T) {
				folder := t.TempDir()
				kit.Write(folder, "foundry.pfx", kit.Must(pkcs12.Modern.Encode(acme.Key, acme.Cert(), acme.Certificates[1:], password)))
				kit.Write(folder, "foundry.crt", kit.Party{Certificates: chain}.CertPEM())
				kit.Write(folder, "stamp-root.crt", root.CertPEM())
				kit.Write(folder, "fonts/Bold.ttf", smallFont(0))
				kit.Write(folder, c.path, c.content)
				shell := exec.Command("sh", "-c", script)
				shell.Dir = folder
				out, err := shell.CombinedOutput()
				if (err == nil) != c.passes || !strings.Contains(string(out), filepath.Base(c.path)) {
					t.Fatalf("%v:\n%s", err, out)
				}
			})
		}
	}
}
