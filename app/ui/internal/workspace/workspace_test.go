package workspace

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var (
	root  = kit.NewRoot("Root")
	acme  = root.Issue("Acme")
	font  = kit.Font(kit.Tables()...)
	files = map[string][]byte{"a.ttf": font, "web/b.ttf": font, "Licence.txt": []byte("Terms")}
)

// newDesk makes the test's goroutine the UI thread while settle runs.
func newDesk(t *testing.T) (d *Desk, settle func()) {
	queue, home, pool := make(chan func(), 100), t.TempDir(), new(trust.Pool)
	kit.Check(pool.Add(root.Cert().Raw))
	d = &Desk{
		Jobs:    &jobs.Runner{Post: func(f func()) { queue <- f }, Changed: func() {}, Progressed: func() {}},
		Backups: backup.Store{Profile: profile.Profile{Config: home, Data: home}},
		Planned: func() {},
		Bench:   judge.Bench{Detail: true, Roots: func() *trust.Pool { return pool }},
	}
	return d, func() {
		t.Helper()
		for !d.Jobs.Idle() {
			select {
			case f := <-queue:
				f()
			case <-time.After(time.Minute):
				t.Fatal("gave up waiting")
			}
		}
	}
}

func open(d *Desk, paths ...string) { d.Open(paths, func(bool) {}) }

func TestASealAndItsUndoAreShownAsTheyAreOnDisk(t *testing.T) {
	d, settle := newDesk(t)
	open(d, kit.WriteAll(t.TempDir(), files))
	settle()
	order := Order{Request: plan.Request{Action: plan.Seal}, Signer: acme.Certificates, Release: d.Whole()}
	if d.Preview(order) != nil {
		t.Fatal("the plan was made on the UI thread")
	}
	settle()
	shown := d.Preview(order)
	var result change.Report
	d.Plan(order, func(p *plan.Plan) {
		if p != shown {
			t.Error("the plan to carry out is not the one on show")
		}
		d.Run(p, keys.InMemory(dsig.Signer(acme)), func(r change.Report, _ error) { result = r })
	})
	settle()
	if shown.Signatures() != 3 || !result.Sealed || d.Whole().Status() != dsig.Trusted || len(d.All()) != 2 {
		t.Fatalf("%d signatures gave %+v, and %d rows", shown.Signatures(), result, len(d.All()))
	}
	d.Undo(d.History.Undo, func(_ []backup.Restored, err error) { kit.Check(err) })
	settle()
	if d.Whole().Seal != nil || d.All()[0].Status() != dsig.Unsigned || d.History.Undo != nil {
		t.Errorf("after Undo the release is %s", d.Whole().Status())
	}
}

func TestAReleaseKeepsItsPlaceWhileABuildRemakesIt(t *testing.T) {
	d, settle := newDesk(t)
	folder := kit.WriteAll(filepath.Join(t.TempDir(), "build"), files)
	open(d, folder)
	settle()
	for i, step := range []struct {
		act     func()
		renewed bool
		fonts   int
	}{
		{func() {}, false, 2},
		{func() { kit.Check(os.RemoveAll(folder)) }, true, 0},
		{func() {}, false, 0},
		{func() { kit.Write(folder, "c.ttf", font) }, true, 1},
	} {
		var renewed bool
		step.act()
		d.RenewStale(func(was bool) { renewed = was })
		settle()
		if renewed != step.renewed || len(d.Releases()) != 1 || len(d.All()) != step.fonts {
			t.Fatalf("step %d: renewed %v, with %d releases and %d fonts", i, renewed, len(d.Releases()), len(d.All()))
		}
	}
}

func TestACancelledOpeningLeavesNoPartOfARelease(t *testing.T) {
	d, settle := newDesk(t)
	reached, goOn := make(chan struct{}), make(chan struct{})
	d.Bench.Roots = func() *trust.Pool {
		close(reached)
		<-goOn
		return nil
	}
	folder := kit.WriteAll(t.TempDir(), files)
	kit.Write(folder, "z.ttf", kit.Font(append(kit.Tables(), kit.Table{Tag: "DSIG", Data: make([]byte, 100)})...)) // for which the roots are loaded
	var cancelled bool
	d.Open([]string{folder}, func(was bool) { cancelled = was })
	<-reached
	d.Jobs.Cancel()
	close(goOn)
	settle()
	if !cancelled || !d.Empty() {
		t.Errorf("cancelled is %v, and %d files are listed", cancelled, len(d.All()))
	}
}

func TestWhatIsOpenIsKeptFromExports(t *testing.T) {
	d, settle := newDesk(t)
	zip, loose := kit.Write(t.TempDir(), "a.zip", kit.Zip(files)), kit.Write(t.TempDir(), "a.ttf", font)
	open(d, zip, loose)
	settle()
	if !slices.Equal(d.Paths(), []string{loose, loose + ".label", zip}) {
		t.Errorf("got %q", d.Paths())
	}
}
