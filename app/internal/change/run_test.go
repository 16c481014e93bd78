package change_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func fonts(t *testing.T, n int) string {
	dir := t.TempDir()
	for i := range n {
		kit.Write(dir, fmt.Sprintf("%03d.ttf", i), plain)
	}
	return dir
}

func TestAnExportDuringSigningIsNotOverwritten(t *testing.T) {
	dir := fonts(t, 1)
	_, done := attempt(t.Context(), signing(func() { kit.Write(dir, "000.ttf", []byte("newer work")) }), dir)
	if err := done.Outcomes[0].Err; !errors.Is(err, safefile.ErrChanged) || string(kit.Read(dir, "000.ttf")) != "newer work" {
		t.Errorf("got %v", err)
	}
}

func TestCancelLeavesEachFontSignedOrUntouched(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	p, done := attempt(ctx, signing(cancel), fonts(t, 300))
	for _, o := range done.Outcomes {
		if untouched := bytes.Equal(kit.Read(o.File.Path), plain); untouched != (o.Result == change.Cancelled) {
			t.Fatalf("%s: %s", o.File.Path, planned.Outcome(p, o))
		}
	}
	if summary := planned.Summary(p, done.Outcomes); !strings.HasSuffix(summary, " cancelled") || strings.HasPrefix(summary, "0 ") {
		t.Errorf("the summary is %q", summary)
	}
}

func TestADeadTimestampServerIsNotAskedForEveryFont(t *testing.T) {
	var requests atomic.Int32
	dead := stampServer(t, func() bool { return requests.Add(1) > 0 })
	_, done := attempt(t.Context(), by(acme, plan.Sign, "").stampedBy(dead), fonts(t, 300))
	for _, o := range done.Outcomes {
		if !errors.Is(o.Err, dsig.ErrTimestamp) || !bytes.Equal(kit.Read(o.File.Path), plain) {
			t.Fatalf("%s: %v", o.File.Path, o.Err)
		}
	}
	if requests.Load() > 150 {
		t.Errorf("%d requests", requests.Load())
	}
}

func TestNoActionVoidsAC2PAManifestUnasked(t *testing.T) {
	for _, action := range []plan.Action{plan.Sign, plan.Placeholder, plan.Repair, plan.Remove, plan.CounterSign, plan.Timestamp} {
		inTree(t, map[string][]byte{"A.ttf": withC2PA()})
		o := by(acme, action, "")
		switch action {
		case plan.Repair:
			kit.Write("", "A.ttf", append(withC2PA(), "stray"...))
		case plan.Timestamp:
			o.Timestamp = stampServer(t, never)
			fallthrough
		case plan.Remove, plan.CounterSign:
			first := by(acme, plan.Sign, "").replacing()
			first.Unlocked = true
			does(t, first, "A.ttf")
		}
		refuses(t, "C2PA", o, "A.ttf")
		o.BreakC2PA = true
		same(t, does(t, o, "A.ttf"), "A.ttf")
	}
}

func TestAgreeingToDiscardASignatureSignsNoFinishedFontAgain(t *testing.T) {
	inTree(t, map[string][]byte{"Mine.ttf": signedBy(acme, plain), "Theirs.ttf": signedBy(rival, plain)})
	o := by(acme, plan.Sign, "")
	o.Discard = true
	same(t, does(t, o, "."), "Theirs.ttf")
}

func TestUntrustedNamesStayText(t *testing.T) {
	const name = "Evil\x1b[2J\u202E\n<b>/../x"
	dir := fonts(t, 1)
	o := by(kit.Party{}.Issue(name), plan.Sign, "")
	o.Description = name
	said(o, dir)

	refusal := said(by(acme, plan.Sign, ""), dir)
	inputs := source.Search{}.Find(t.Context(), []string{dir}).Inputs
	(&judge.Inspector{Detail: true}).Inspect(t.Context(), inputs, func(f *judge.File) {
		s := f.Signatures()[0]
		shown := fmt.Sprint(refusal, report.Sentence(f), report.SignatureFacts(f, s), report.CertificateFacts(s.Certificate), string(report.JSON(f)))
		if strings.ContainsAny(shown, "\x1b\u202E\n") || !strings.Contains(refusal, "Evil<U+001B>[2J<U+202E>") {
			t.Errorf("shown as %q", shown)
		}
		page := kit.Must(report.Document{Files: []*judge.File{f}}.HTML())
		if bytes.Contains(page, []byte("<b>/")) || !bytes.Contains(page, []byte("&lt;b&gt;/")) {
			t.Errorf("the report is %s", page)
		}
	})
	if got := report.FileName(name, ".pem"); got != "Evil-2J-b-x.pem" {
		t.Errorf("the file's name is %q", got)
	}
}
