package change_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var randomFolders = []string{"fonts", "fonts/static", "fonts/static/old", "web", "out"}

func pick[T any](random *rand.Rand, from ...T) T { return from[random.IntN(len(from))] }

// randomTree has namesakes in nested folders, zips, and now and then something
// that stands in the way.
func randomTree(t *testing.T, random *rand.Rand) {
	inTree(t, nil)
	for _, folder := range randomFolders {
		kit.Check(os.MkdirAll(folder, 0o755))
	}
	for i := range 12 {
		font := style(fmt.Sprint(i))
		contents := map[string][]byte{
			"A.ttf":   font,
			"C.woff":  kit.WOFF(font, "", ""),
			"D.ttc":   kit.Collection(kit.Tables(), kit.Tables()),
			"E.eot":   kit.EOT(font, 0x20001, pick[uint32](random, 0, 4)),
			"W.woff2": kit.WOFF2(),
			"OFL.txt": []byte(fmt.Sprint(i)),
			"Z.zip":   kit.Zip(map[string][]byte{"A.ttf": font, "W.woff2": kit.WOFF2(), "OFL.txt": nil}),
		}
		if random.IntN(5) == 0 {
			contents = map[string][]byte{
				"B.otf":       append(font, "stray"...),
				"Empty.ttf":   {},
				"M.ttf":       withC2PA(),
				"A.ttf.label": []byte("no label"),
				"key.pem":     acme.KeyPEM(),
				"SHA256SUMS":  []byte("no list"),
				".git":        []byte("gitdir: elsewhere"),
				".DS_Store":   {},
			}
		}
		name := pick(random, slices.Sorted(maps.Keys(contents))...)
		path := filepath.Join(pick(random, randomFolders...), name)
		if _, err := os.Lstat(path); err == nil {
			continue
		}
		other := kit.Must(filepath.Abs(filepath.Join(pick(random, randomFolders...), name)))
		if random.IntN(12) == 0 && !strings.HasSuffix(other, path) {
			kit.Symlink(t, other, path)
		} else {
			kit.Write("", path, contents[name])
		}
	}
}

func randomOrder(random *rand.Rand, server *dsig.TimestampServer) order {
	action := pick(random, plan.Sign, plan.Sign, plan.Seal, plan.Seal, plan.Seal, plan.Label, plan.Remove, plan.Repair, plan.Placeholder, plan.CounterSign, plan.Timestamp)
	o := by(pick(random, acme, acme, acme, rival), action, "")
	if action != plan.Label && random.IntN(2) == 0 {
		o.Out = pick(random, append(slices.Clone(randomFolders), ".", "new", "new", "new.zip", "new.zip")...)
	}
	o.Repair = random.IntN(2) == 0
	o.Unlocked = random.IntN(4) == 0
	o.ListOnly = random.IntN(5) == 0
	if action == plan.Timestamp || action.NeedsSigner() && action != plan.CounterSign && random.IntN(12) == 0 {
		o.Timestamp = server
	}
	switch random.IntN(5) {
	case 0:
		return o.replacing()
	case 1:
		o.Add = action == plan.Sign || action == plan.Label
	}
	return o
}

// foreseenWrites returns the real paths that a plan says will be written, and
// whether each is bound to differ afterwards.
func foreseenWrites(p *plan.Plan) map[string]bool {
	writes := map[string]bool{}
	for _, step := range p.Doable() {
		if step.Write && step.Entry == "" {
			writes[step.To.Resolved] = step.Deed != plan.Leave && p.Request.Out == "" && !p.Request.Afresh
		}
		for _, label := range step.Labels() {
			if label.Writes() && step.Entry == "" {
				writes[label.To.Resolved] = label.Changes() && step.Role != plan.ZipFile
			}
		}
	}
	return writes
}

func TestOnRandomTreesTheOutcomeIsThePlan(t *testing.T) {
	server := stampServer(t, never)
	var changes, obstacles, seals int
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(18, seed))
		randomTree(t, random)
		copies := map[string]bool{} // the files that a run has written as copies
		for turn := range 8 {
			o := randomOrder(random, server)
			before := kit.FilesIn(".")
			path := pick(random, append(slices.Sorted(maps.Keys(before)), slices.Repeat(randomFolders, 5)...)...)
			p := planFor(o, path)
			if planning := kit.Differing(before, kit.FilesIn(".")); planning != nil || o.used.Load() > 0 {
				t.Fatalf("seed %d, turn %d: planning changed %q", seed, turn, planning)
			}

			done := kit.Must(change.Run(t.Context(), p, o.Tools))
			fail := func(format string, args ...any) {
				t.Helper()
				t.Fatalf("seed %d, turn %d: %s of %s to %q: %s\n%s", seed, turn, o.Action, path, o.Out, fmt.Sprintf(format, args...), words(p, done))
			}
			if int(o.used.Load()) != p.Signatures() {
				fail("planned %d signatures, and used %d", p.Signatures(), o.used.Load())
			}
			if o.Action == plan.Seal && (done.Sealed != (len(p.Obstacles()) == 0) || done.Sealed && !isSealed(p.Destination)) {
				fail("with %d obstacles, Sealed is %v", len(p.Obstacles()), done.Sealed)
			}

			// Only a server's answer tells that its own stamp is there already.
			needless := false
			for i, foreseen := range change.Foreseen(p).Outcomes {
				got := done.Outcomes[i].Result
				if o.Action == plan.Timestamp && got == change.NothingToDo && foreseen.Result == change.Done {
					needless = true
				} else if got != foreseen.Result {
					fail("%s had the result %d, and not %d", foreseen.File.Path, got, foreseen.Result)
				}
			}

			after := kit.FilesIn(".")
			writes := foreseenWrites(p)
			for _, name := range kit.Differing(before, after) {
				changes++
				_, existed := before[name]
				_, exists := after[name]
				_, foreseen := writes[safefile.Resolve(name)]
				isInput := name == path || strings.HasPrefix(name, path+"/")
				if !foreseen || !exists || o.Out != "" && existed && isInput && !copies[name] {
					fail("%s changed", name)
				}
				copies[name] = copies[name] || o.Out != ""
				writes[safefile.Resolve(name)] = false
			}
			for name, mustDiffer := range writes {
				if mustDiffer && !needless {
					fail("%s did not change", name)
				}
			}
			obstacles += len(p.Obstacles())
			if done.Sealed {
				seals++
			}
		}
	}
	if changes < 200 || obstacles < 50 || seals < 10 {
		t.Errorf("only %d changes, %d obstacles and %d seals were tried", changes, obstacles, seals)
	}
}
