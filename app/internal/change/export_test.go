package change

import (
	"bytes"
	"encoding/pem"
	"errors"
	"testing"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAnExportReplacesOnlyAnEmptyFileOrOneOfItsKind(t *testing.T) {
	html := kit.Must(report.Document{}.HTML())
	json := kit.Must(report.Document{}.JSON())
	request := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE REQUEST", Bytes: []byte{1}})
	t.Chdir(kit.TempDir(t))
	t.Setenv("FONTSEAL_HOME", t.TempDir())
	acme := kit.Party{}.Issue("Acme Type")
	rival := kit.Party{}.Issue("Other Foundry")
	plain := kit.Font(kit.Tables()...)
	for name, c := range map[string]struct {
		old                           []byte
		byReport, byCert, ifConfirmed bool
	}{
		"empty":               {nil, true, true, true},
		"an HTML report":      {html, true, false, true},
		"a JSON report":       {json, true, false, true},
		"its own certificate": {kit.Party{}.IssueTo(acme.Key, "Acme, as it was").CertPEM(), false, true, true},
		"another's":           {rival.CertPEM(), false, false, false},
		"another's in DER":    {rival.Cert().Raw, false, false, false},
		"both":                {append(acme.CertPEM(), rival.CertPEM()...), false, false, false},
		"a request":           {request, false, false, true},
		"notes and a PEM":     {append([]byte("Keep this.\n"), acme.CertPEM()...), false, false, true},
		"a web page":          {[]byte("<!DOCTYPE html><title>About the FontSeal report</title>"), false, false, true},
		"other JSON":          {[]byte(`{"version": 1, "files": []}`), false, false, true},
		"a zip":               {kit.Zip(map[string][]byte{"report.html": html}), false, false, false},
		"a font":              {plain, false, false, false},
		"a key and its chain": {append(rival.CertPEM(), rival.KeyPEM()...), false, false, false},
	} {
		for i, e := range []Export{kit.Must(ReportExport("x", false, report.Document{})), {Path: "x", Data: acme.CertPEM()}, {Path: "x", Data: acme.CertPEM(), Confirmed: true}} {
			kit.Write("", "x", c.old)
			err, want := e.Write(), []bool{c.byReport, c.byCert, c.ifConfirmed}[i]
			if (err == nil) != want || !bytes.Equal(kit.Read("x"), map[bool][]byte{true: e.Data, false: c.old}[want]) {
				t.Errorf("%s, export %d: %v", name, i, err)
			}
		}
	}
	kit.Write("", "old.html", html)
	about := &judge.File{Input: source.OnDisk("old.html"), Label: &dsig.Report{Status: dsig.Unsigned}}
	e := kit.Must(ReportExport("old.html", false, report.Document{Files: []*judge.File{about}}))
	e.Confirmed = true
	if !errors.Is(e.Write(), plan.ErrOriginal) {
		t.Error("a report replaced the file that it is about")
	}
}

func TestNoExportGoesIntoTheProfile(t *testing.T) {
	t.Chdir(kit.WriteAll(kit.TempDir(t), map[string][]byte{"home/identities/1.json": {}, "elsewhere.json": {}}))
	t.Setenv("FONTSEAL_HOME", "home")
	kit.Symlink(t, "../elsewhere.json", "home/settings.json")
	kit.Symlink(t, "home/identities", "keys")
	for _, path := range []string{"home/identities/1.json", "keys/new.json", "home/roots.json", "home/ROOTS.JSON", "elsewhere.json"} {
		if err := (Export{Path: path, Data: []byte("text"), Confirmed: true}).Write(); !errors.Is(err, plan.ErrProfile) {
			t.Errorf("%s gives %v", path, err)
		}
	}
}
