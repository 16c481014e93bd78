package change

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var randomFolders = []string{"fonts", "fonts/static", "fonts/static/old", "web", "out"}

func pick[T any](random *rand.Rand, from ...T) T { return from[random.IntN(len(from))] }

// randomTree has namesakes in nested folders, links between them, and a zip.
func randomTree(t *testing.T, random *rand.Rand) {
	inTree(t, nil)
	for _, folder := range randomFolders {
		kit.Check(os.MkdirAll(folder, 0o755))
	}
	for i := range 12 {
		font := style(fmt.Sprint(i))
		contents := map[string][]byte{
			"A.ttf": font, "B.otf": append(font, "stray"...), "C.woff": kit.WOFF(font, "", ""), "W.woff2": kit.WOFF2(), "OFL.txt": []byte(fmt.Sprint(i)),
			"Z.zip": kit.Zip(map[string][]byte{"A.ttf": font, "W.woff2": kit.WOFF2()}), "A.ttf.label": []byte("no label"),
		}
		name := pick(random, slices.Sorted(maps.Keys(contents))...)
		path := filepath.Join(pick(random, randomFolders...), name)
		if _, err := os.Lstat(path); err == nil {
			continue
		}
		if other := kit.Must(filepath.Abs(filepath.Join(pick(random, randomFolders...), name))); random.IntN(5) == 0 && !strings.HasSuffix(other, path) {
			kit.Symlink(t, other, path)
		} else {
			kit.Write("", path, contents[name])
		}
	}
}

// named returns the real paths of the files that outcomes say were written. A
// label is named by its file, and a zip by its entries.
func named(outcomes []Outcome) map[string]bool {
	all := map[string]bool{}
	for _, o := range outcomes {
		if o.Result != Done && o.Result != NothingToDo && o.Result != Remark {
			continue
		}
		paths := []string{o.Destination}
		if o.InZip {
			paths[0] = strings.TrimSuffix(o.Destination, "/"+o.Name)
		}
		for _, also := range strings.Split(o.What, "; it is also ")[1:] {
			link, _, _ := strings.Cut(also, ";")
			paths = append(paths, link)
		}
		for _, path := range paths {
			all[safefile.Resolve(path)], all[safefile.Resolve(path+".label")] = true, true
		}
	}
	return all
}

func TestRandomActionsOnRandomTreesChangeOnlyTheFilesThatTheyName(t *testing.T) {
	var changes, refusals int
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(9, seed))
		randomTree(t, random)
		copies := map[string]bool{} // the files that a run has written as copies
		for step := range 8 {
			r := by(pick(random, acme, acme, rival), pick(random, Sign, Sign, Seal, Label, Remove, Repair, Placeholder, CounterSign), "")
			if r.Action != Label && random.IntN(2) == 0 {
				r.OutputFolder = pick(random, append(randomFolders, ".", "new")...)
			}
			r.Repair, r.Options.Unlocked, r.Options.Mode = random.IntN(2) == 0, random.IntN(2) == 0, pick(random, dsig.Refuse, dsig.Refuse, dsig.Replace, dsig.Add)
			before := kit.FilesIn(".")
			path := pick(random, append(slices.Sorted(maps.Keys(before)), slices.Repeat(randomFolders, 3)...)...)
			outcomes, err := attempt(t.Context(), r, path)
			after, allowed := kit.FilesIn("."), named(outcomes)
			if err != nil {
				refusals++
			}
			for _, name := range kit.Differing(before, after) {
				_, existed := before[name]
				_, exists := after[name]
				isInput := name == path || strings.HasPrefix(name, path+"/")
				if changes++; !allowed[safefile.Resolve(name)] || !exists || r.OutputFolder != "" && existed && isInput && !copies[name] {
					t.Fatalf("seed %d, step %d: %s of %s to %q changed %s (%v, %+v)", seed, step, r.Action, path, r.OutputFolder, name, err, outcomes)
				}
				copies[name] = copies[name] || r.OutputFolder != ""
			}
		}
	}
	if changes < 200 || refusals < 20 {
		t.Errorf("only %d changes and %d refusals were tried", changes, refusals)
	}
}
