package workspace

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/catalogue/store"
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

// newWorkspace makes the test's goroutine the UI thread while settle runs.
func newWorkspace(t *testing.T) (w *Workspace, settle func()) {
	queue, home, pool := make(chan func(), 100), t.TempDir(), new(trust.Pool)
	kit.Check(pool.Add(root.Cert().Raw))
	w = &Workspace{
		Jobs:      &jobs.Runner{Post: func(f func()) { queue <- f }, Changed: func() {}, Progressed: func() {}},
		Backups:   backup.Store{Profile: profile.Profile{Config: home, Data: home}},
		Catalogue: func() store.Store { return store.Store{Folder: home} },
		Matched:   func(error) {},
		Planned:   func() {},
		Inspector: judge.Inspector{Detail: true, Roots: func() *trust.Pool { return pool }},
	}
	return w, func() {
		t.Helper()
		for !w.Jobs.Idle() {
			select {
			case f := <-queue:
				f()
			case <-time.After(time.Minute):
				t.Fatal("gave up waiting")
			}
		}
	}
}

func open(w *Workspace, paths ...string) { w.Open(paths, func(bool) {}) }

func TestASealAndItsUndoAreShownAsTheyAreOnDisk(t *testing.T) {
	w, settle := newWorkspace(t)
	open(w, kit.WriteAll(t.TempDir(), files))
	settle()
	order := Order{Request: plan.Request{Action: plan.Seal}, Signer: acme.Certificates, Release: w.Whole()}
	if w.Preview(order) != nil {
		t.Fatal("the plan was made on the UI thread")
	}
	settle()
	shown := w.Preview(order)
	var result change.Report
	w.Plan(Orders{order}, func(plans []*plan.Plan) {
		p := plans[0]
		if p != shown {
			t.Error("the plan to carry out is not the one on show")
		}
		w.Run(plans, keys.InMemory(dsig.Signer(acme)), func(reports []change.Report, _ error) {
			r := reports[0]
			result = r
		})
	})
	settle()
	if shown.Signatures() != 3 || !result.Sealed || w.Whole().Status() != dsig.Trusted || len(w.All()) != 2 {
		t.Fatalf("%d signatures gave %+v, and %d rows", shown.Signatures(), result, len(w.All()))
	}
	w.Undo(w.History.Undo, func(_ []backup.Restored, err error) { kit.Check(err) })
	settle()
	if w.Whole().Seal != nil || w.All()[0].Status() != dsig.Unsigned || w.History.Undo != nil {
		t.Errorf("after Undo the release is %s", w.Whole().Status())
	}
}

func TestAReleaseKeepsItsPlaceWhileABuildRemakesIt(t *testing.T) {
	w, settle := newWorkspace(t)
	folder := kit.WriteAll(filepath.Join(t.TempDir(), "build"), files)
	open(w, folder)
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
		w.RenewStale(func(was bool) { renewed = was })
		settle()
		if renewed != step.renewed || len(w.Releases()) != 1 || len(w.All()) != step.fonts {
			t.Fatalf("step %d: renewed %v, with %d releases and %d fonts", i, renewed, len(w.Releases()), len(w.All()))
		}
	}
}

func TestACancelledOpeningLeavesNoPartOfARelease(t *testing.T) {
	w, settle := newWorkspace(t)
	reached, goOn := make(chan struct{}), make(chan struct{})
	w.Inspector.Roots = func() *trust.Pool {
		close(reached)
		<-goOn
		return nil
	}
	folder := kit.WriteAll(t.TempDir(), files)
	kit.Write(folder, "z.ttf", kit.Font(append(kit.Tables(), kit.Table{Tag: "DSIG", Data: make([]byte, 100)})...)) // for which the roots are loaded
	var cancelled bool
	w.Open([]string{folder}, func(was bool) { cancelled = was })
	<-reached
	w.Jobs.Cancel()
	close(goOn)
	settle()
	if !cancelled || !w.Empty() {
		t.Errorf("cancelled is %v, and %d files are listed", cancelled, len(w.All()))
	}
}

func TestWhatIsOpenIsKeptFromExports(t *testing.T) {
	w, settle := newWorkspace(t)
	zip, loose := kit.Write(t.TempDir(), "a.zip", kit.Zip(files)), kit.Write(t.TempDir(), "a.ttf", font)
	open(w, zip, loose)
	settle()
	if !slices.Equal(w.Paths(), []string{loose, loose + ".label", zip}) {
		t.Errorf("got %q", w.Paths())
	}
}
