package report

import (
	"maps"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestEveryFormOfAReportSaysWhatIsKnownOfADownload(t *testing.T) {
	family := func(font []byte) map[string][]byte {
		return sealedBy(acme, map[string][]byte{"A.otf": font, "OFL.txt": []byte("Terms\n")})
	}
	with := func(files map[string][]byte, name string, data []byte) map[string][]byte {
		files[name] = data
		return files
	}
	order := map[string][]byte{"Receipt.pdf": nil}
	for name, data := range family(bare) {
		order["Sans/"+name] = data
	}
	withC2PA := kit.Font(append(kit.Tables(), kit.Table{Tag: "C2PA", Data: []byte("jumb")})...)
	for _, c := range []struct {
		files map[string][]byte
		want  []string
	}{
		{order, []string{"1 file that no seal covers", "Receipt.pdf", "Acme Type, and unchanged"}},
		{with(family(bare), "OFL.txt", []byte("Terms\r\n")), []string{"Only the line ends differ"}},
		{with(family(bare), ".git/HEAD", []byte(kit.GitHead)), []string{"Acme Type, and unchanged", "no part of a release: .git"}},
		{family(withC2PA), []string{"Acme Type, and unchanged", "does not verify C2PA"}},
		{map[string][]byte{"A.woff": kit.WOFF(signedBy(acme), "<metadata/>", "")}, []string{"metadata block"}},
	} {
		r := judged(c.files)
		page := Page{Foundry: "Acme Type", Published: func(dsig.Signature) bool { return true }}.Release(r)
		onPage := page.Headline + strings.Join(page.Reasons, " ")
		for _, fault := range page.Faults {
			onPage += fault.Name
		}
		if len(r.PassedRepositories()) > 0 && strings.Contains(onPage, "or added") {
			t.Errorf("the page speaks for a repository: %s", onPage)
		}
		html := kit.Must(Document{Files: r.All(), Releases: []*judge.Release{r}}.HTML())
		for form, said := range map[string]string{"JSON": string(ReleaseJSON(r)), "HTML": string(html), "the page": onPage} {
			for _, want := range c.want {
				if !strings.Contains(said, want) {
					t.Errorf("%s lacks %q: %s", form, want, said)
				}
			}
		}
	}
}

func TestAFontThatSaysLessThanItsSealIsAWarning(t *testing.T) {
	for want, font := range map[string][]byte{
		"would not pass without the seal. Unchanged, but": signedBy(stranger),
		"would not pass without the seal. Changed":        tampered(signedBy(acme)),
		"another signer's than the seal's. Signed by Oth": signedBy(testRoot.Issue("Other Type")),
	} {
		warnings := ReleaseWarnings(judged(sealedBy(acme, map[string][]byte{"A.otf": font, "B.otf": signedBy(acme), "C.otf": bare})))
		if len(warnings) == 0 || warnings[len(warnings)-1].Name != "A.otf" || !strings.Contains(warnings[0].Sentence, want) {
			t.Errorf("got %q, want %q", warnings, want)
		}
	}
}

func TestThePageSaysEveryFontOnlyIfItPassedNothingOver(t *testing.T) {
	fonts := map[string][]byte{"A.otf": signedBy(acme)}
	for _, name := range []string{"OFL.txt", "Desktop.fcp/B.otf", ".B.otf", ".old/B.otf", ".github/B.otf", "Web.zip", "B.pfb"} {
		files := maps.Clone(fonts)
		files[name] = bare
		page := Page{Foundry: "Acme Type", Published: func(dsig.Signature) bool { return true }}.Release(judged(files))
		whole := name == "OFL.txt"
		if strings.Contains(page.Headline, "every font") != whole || (len(page.Faults) == 0) != whole {
			t.Errorf("with %s: %s %+v", name, page.Headline, page.Faults)
		}
	}
}
