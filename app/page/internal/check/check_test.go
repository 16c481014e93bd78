package check

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/checkpage"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/label"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

type files = map[string][]byte

var (
	acme     = kit.Party{}.Issue("Acme Type")
	stranger = kit.Party{}.Issue("Famous Type")
	webFont  = kit.WOFF2()
	release  = files{
		"Web/Bold.woff2": webFont, "Web/LICENSE": []byte("On the web."), "LICENSE": []byte("On a desk."),
		"Trial.txt": []byte("For a month."),
	}
)

// sealBy returns the two files of the release's seal.
func sealBy(p kit.Party) (list, itsLabel []byte) {
	for _, name := range slices.Sorted(maps.Keys(release)) {
		list = fmt.Appendf(list, "%x  %s\n", sha256.Sum256(release[name]), name)
	}
	l := kit.Must(label.New("SHA256SUMS", "Acme Type", bytes.NewReader(list)))
	kit.Check(l.Sign(dsig.Signer(p)))
	return list, label.Format(l)
}

func itemsOf(chosen files) (items []Item) {
	for _, path := range slices.Sorted(maps.Keys(chosen)) {
		name, _, _ := strings.Cut(path, "/")
		if len(items) == 0 || items[len(items)-1].Name != name {
			items = append(items, Item{Name: name})
		}
		last := &items[len(items)-1]
		last.Files = append(last.Files, File{path, int64(len(chosen[path])), bytes.NewReader(chosen[path])})
	}
	return items
}

// outline gives each result's status and tone, and then its faults.
func outline(results []report.PageResult) string {
	var all []string
	for _, r := range results {
		line := string(r.Status) + " " + r.Tone
		for _, fault := range r.Faults {
			line += ", " + fault.Badge + " " + fault.Name
		}
		all = append(all, line)
	}
	return strings.Join(all, "; ")
}

func acmesCheck() *Check {
	foundry := new(checkpage.Foundry)
	foundry.Add(checkpage.Signer(acme.Cert()))
	c := kit.Must(New(foundry, Site{}))
	c.Progress = func(int, int) {}
	c.Show = func(report.PageResult) {}
	return c
}

func TestFilesThatComeWithASeal(t *testing.T) {
	list, itsLabel := sealBy(acme)
	_, strangersLabel := sealBy(stranger)
	sealed := func(chosen files) files {
		all := files{"SHA256SUMS": list, "SHA256SUMS.label": itsLabel}
		maps.Copy(all, chosen)
		return all
	}
	whole := func(changes files) files {
		all := sealed(release)
		maps.Copy(all, changes)
		return all
	}
	for what, c := range map[string]struct {
		chosen files
		want   string
	}{
		"the seal alone":       {sealed(nil), "unsigned neutral"},
		"the list alone":       {files{"SHA256SUMS": list}, "unsigned neutral"},
		"a label alone":        {files{"Specimen.pdf.label": itsLabel}, "unsigned neutral"},
		"a renamed font":       {sealed(files{"a8f3.woff2": webFont}), "trusted good"},
		"a font and its copy":  {sealed(files{"Bold.woff2": webFont, "Bold (1).woff2": webFont}), "trusted good; trusted good"},
		"a subfolder's twin":   {sealed(files{"LICENSE": release["Web/LICENSE"]}), "trusted good"},
		"a changed file":       {sealed(files{"Trial.txt": []byte("For ever.")}), "modified bad, Changed Trial.txt"},
		"a file not listed":    {sealed(files{"Bold.woff2": webFont, "Setup.exe": []byte("MZ")}), "trusted good; malformed neutral"},
		"a folder with a gap":  {sealed(files{"Web/Bold.woff2": webFont}), "modified bad, Missing Web/LICENSE"},
		"everything":           {whole(nil), "trusted good"},
		"everything, and more": {whole(files{"Setup.exe": []byte("MZ")}), "modified bad, Added Setup.exe"},
		"two files swapped": {
			whole(files{"LICENSE": release["Trial.txt"], "Trial.txt": release["LICENSE"]}),
			"modified bad, Changed LICENSE, Changed Trial.txt",
		},
		"a seal saved twice": {
			files{"SHA256SUMS (1).txt": list, "SHA256SUMS (1).label": itsLabel, "Bold.woff2": webFont}, "trusted good",
		},
		"a stranger's seal": {sealed(files{"SHA256SUMS.label": strangersLabel, "Bold.woff2": webFont}), "untrusted bad"},
		"an edited list": {
			sealed(files{"SHA256SUMS": append(slices.Clone(list), "# more\n"...), "Bold.woff2": webFont}),
			"modified bad, Changed SHA256SUMS",
		},
	} {
		check := acmesCheck()
		check.Judge(t.Context(), itemsOf(c.chosen))
		if got := outline(check.results); got != c.want {
			t.Errorf("%s: got %q, want %q: %+v", what, got, c.want, check.results)
		}
	}
}
