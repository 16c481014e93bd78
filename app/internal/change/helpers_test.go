package change_test

import (
	"context"
	"crypto"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

var (
	acme  = kit.Party{}.Issue("Acme Type")
	rival = kit.Party{}.Issue("Other Foundry")
	plain = kit.Font(kit.Tables()...)
)

// TestMain keeps the tests out of the user's own profile.
func TestMain(m *testing.M) {
	home := kit.Must(os.MkdirTemp("", "fontseal-change"))
	defer func() { _ = os.RemoveAll(home) }()
	kit.Check(os.Setenv("FONTSEAL_HOME", home))
	m.Run()
}

// style returns a font that is like no other.
func style(name string) []byte {
	return kit.Font(append(kit.Tables(), kit.Table{Tag: "CFF ", Data: []byte(name)})...)
}

func signedBy(p kit.Party, font []byte) []byte {
	return kit.Must(dsig.Sign(context.Background(), kit.Must(sfnt.Parse(font)), dsig.Signer(p), dsig.SignOptions{})).Bytes()
}

func withC2PA() []byte {
	return kit.Font(append(kit.Tables(), kit.Table{Tag: "C2PA", Data: []byte("a manifest")})...)
}

func shipped() map[string][]byte {
	return map[string][]byte{
		"Acme/OTF/Bold.otf":   style("bold"),
		"Acme/OTF/Light.otf":  style("light"),
		"Acme/web/Bold.woff2": kit.WOFF2(),
		"Acme/LICENSE":        []byte("All rights"),
		"Acme/web/.htaccess":  []byte("Allow"),
		"Acme/.DS_Store":      {},
	}
}

// inTree makes a new folder with the given files the working one.
func inTree(t *testing.T, files map[string][]byte) { t.Chdir(kit.WriteAll(kit.TempDir(t), files)) }

// order is a request with the tools for it.
type order struct {
	plan.Request
	change.Tools
	used *atomic.Int32 // how many signatures the key has made
}

func by(p kit.Party, action plan.Action, out string) order {
	return hookedBy(p, action, out, func() {})
}

// hookedBy runs something each time before the key signs.
func hookedBy(p kit.Party, action plan.Action, out string, hook func()) order {
	o := order{Request: plan.Request{Action: action, Out: out}, used: new(atomic.Int32)}
	key := hooked{p.Key, func() {
		o.used.Add(1)
		hook()
	}}
	o.Key = keys.InMemory(dsig.Signer{Key: key, Certificates: p.Certificates})
	return o
}

func signing(hook func()) order { return hookedBy(acme, plan.Sign, "", hook) }

type hooked struct {
	crypto.Signer
	hook func()
}

func (h hooked) Sign(r io.Reader, digest []byte, o crypto.SignerOpts) ([]byte, error) {
	h.hook()
	return h.Signer.Sign(r, digest, o)
}

// replacing is the order with the command line's --replace.
func (o order) replacing() order {
	o.Discard = true
	o.ReplaceList = true
	o.Afresh = true
	o.BreakC2PA = true
	return o
}

func (o order) breakingSeals() order {
	o.BreakSeal = true
	return o
}

func (o order) stampedBy(server *dsig.TimestampServer) order {
	o.Timestamp = server
	return o
}

// stampServer refuses a request whenever refuses says so.
func stampServer(t *testing.T, refuses func() bool) *dsig.TimestampServer {
	authority := kit.NewTSA(t, kit.Party{}.IssueTo(kit.RSAKey(), "Stamps", kit.Stamping))
	address := kit.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		if refuses() {
			w.WriteHeader(http.StatusNotFound)
		} else {
			authority.Handle(w, r)
		}
	})
	return plan.TimestampServer(address, false, "")
}

func never() bool { return false }

// planFor plans an order as the command line would.
func planFor(o order, paths ...string) *plan.Plan {
	ctx := context.Background()
	return kit.Must(plan.Make(ctx, plan.Judge(ctx, paths, o.Request), o.Request, o.Key.Certificates))
}

func attempt(ctx context.Context, o order, paths ...string) (*plan.Plan, change.Report) {
	p := planFor(o, paths...)
	return p, kit.Must(change.Run(ctx, p, o.Tools))
}

// words returns all that the user would read.
func words(p *plan.Plan, report change.Report) string {
	var lines []string
	for _, note := range p.Notes {
		lines = append(lines, "Note: "+planned.NoteLine(note))
	}
	for _, obstacle := range p.General {
		lines = append(lines, obstacle.Path+": "+planned.ObstacleClause(obstacle))
	}
	for _, o := range report.Outcomes {
		if planned.WorthTelling(p, o) {
			lines = append(lines, o.Destination+": "+planned.Outcome(p, o))
		}
	}
	return filepath.ToSlash(strings.Join(lines, "\n"))
}

func said(o order, paths ...string) string { return words(attempt(context.Background(), o, paths...)) }

// does runs an order that must refuse nothing, and returns the files that changed.
func does(t *testing.T, o order, paths ...string) []string {
	t.Helper()
	before := kit.FilesIn(".")
	p, report := attempt(t.Context(), o, paths...)
	if report.Failed() || len(p.General) > 0 {
		t.Fatal(words(p, report))
	}
	return kit.Differing(before, kit.FilesIn("."))
}

// refuses runs an order that must change nothing, spend nothing, and say why.
func refuses(t *testing.T, why string, o order, paths ...string) {
	t.Helper()
	before := kit.FilesIn(".")
	used := o.used.Load()
	out := said(o, paths...)
	changed := kit.Differing(before, kit.FilesIn("."))
	if !strings.Contains(out, why) || changed != nil || o.used.Load() != used {
		t.Errorf("want %q and no change, but %q changed and the key signed %d times:\n%s", why, changed, o.used.Load()-used, out)
	}
}

func verdictOn(path string) (file *judge.File) {
	ctx := context.Background()
	inputs := source.Search{Labelled: true}.Find(ctx, []string{path}).Inputs
	new(judge.Inspector).Inspect(ctx, inputs, func(f *judge.File) { file = f })
	return file
}

func releaseAt(path string) *judge.Release {
	ctx := context.Background()
	return new(judge.Inspector).Release(ctx, judge.ReleaseSearch.FindTree(ctx, path), nil)
}

func isSealed(path string) bool { return releaseAt(path).Status().Intact() }

func same(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
