package e2e

import (
	"encoding/base64"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"software.sslmate.com/src/go-pkcs12"

	fake "github.com/fontseal/fontseal/app/internal/identity/service/servicetest"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// recipe returns what a pattern's groups match in docs/pipelines.md, with the
// test's own time-stamp server in place of the public one.
func (p *pipeline) recipe(pattern string) string {
	p.Helper()
	found := regexp.MustCompile(pattern).FindStringSubmatch(string(kit.Read(kit.Root(), "docs", "pipelines.md")))
	if found == nil {
		p.Fatalf("the page has nothing like %s", pattern)
	}
	return regexp.MustCompile(`https?://\S+`).ReplaceAllString(strings.Join(found[1:], " "), p.stamps)
}

const (
	builtFont = "fonts/ttf/Acme-Regular.ttf"
	sealedZip = "Acme-v1.0.zip"
	sealStep  = `name: Seal\n(?:.*\n)*? +run: \|\n((?: {10}.*\n)+)`
)

// enterProject enters a folder as gftools-builder leaves it.
func (p *pipeline) enterProject() {
	p.Setenv("PATH", filepath.Dir(cli(p))+string(os.PathListSeparator)+os.Getenv("PATH"))
	p.Setenv("GITHUB_REF_NAME", "v1.0")
	p.Setenv("STAMPS", p.stamps)
	p.Chdir(kit.WriteAll(p.TempDir(), map[string][]byte{
		builtFont: smallFont(0), "fonts/variable/Acme[wght].ttf": smallFont(4), "fonts/webfonts/Acme[wght].woff2": kit.WOFF2(),
		"OFL.txt": []byte("The licence"), "sources/config.yaml": nil,
	}))
}

// step runs a script as GitHub does.
func (p *pipeline) step(status int, script string) string {
	p.Helper()
	return exits(p, status, "bash", "-e", "-c", script)
}

func (p *pipeline) sealedTheZip() {
	p.Helper()
	p.run(0, "release", "verify", "--strict", "--roots", rootFile, sealedZip)
	kit.Run(p, "", "unzip", "-qj", "-d", "unpacked", sealedZip, "*.ttf", "*/OFL.txt")
	kit.SecondOpinion(p, rootFile, true, filepath.Join("unpacked", filepath.Base(builtFont)))
}

func (p *pipeline) followsTheWorkflow() {
	p.enterProject()
	p.Setenv("AZURE_CLIENT_SECRET", "")
	p.Setenv("KEY", p.entra.Artifact(root).Locator)
	p.world.GitHub(fake.JobToken)
	p.step(0, p.recipe(sealStep))
	p.sealedTheZip()

	p.enterProject()
	kit.Write("", builtFont, smallFont(0)[:100])
	says(p, p.step(1, p.recipe(sealStep)), "Acme-Regular.ttf")

	p.enterProject()
	p.Setenv("KEY", "key.pfx")
	p.Setenv("KEY_FILE", base64.StdEncoding.EncodeToString(kit.Must(pkcs12.Modern.Encode(acme.Key, acme.Cert(), acme.Certificates[1:], password))))
	p.Setenv("FONTSEAL_PASSWORD", password)
	p.step(0, p.recipe(`(printenv .*\n)`)+p.recipe(sealStep))
	p.sealedTheZip()
}

func (p *pipeline) followsTheBuilder() {
	p.enterProject()
	p.Setenv("FONTSEAL_PASSWORD", password)
	p.run(0, "identity", "import", acmeFile)
	p.step(0, "cd sources; "+p.recipe(`exe: (.*)\n +args: (.*)`)) // the builder works in its configuration's folder
	kit.SecondOpinion(p, rootFile, true, builtFont)

	p.step(0, p.recipe(`\ngftools builder .*\n(.*)`))
	p.run(0, "release", "verify", "--strict", "--roots", rootFile, "fonts")
}
