package judge

import (
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// A download is a sealed release on its way to a customer.
type download struct {
	random *rand.Rand
	files  map[string][]byte
	sealed []string // the names that the foundry gave
	steps  []string
}

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

func sortedKeys[T any](m map[string]T) []string { return slices.Sorted(maps.Keys(m)) }

func (d *download) rename(to func(string) string) {
	renamed := map[string][]byte{}
	for name, data := range d.files {
		renamed[to(name)] = data
	}
	d.files = renamed
}

// anyFolder returns the top or some folder below it, to go before a name.
func (d *download) anyFolder() string {
	name := pick(d.random, sortedKeys(d.files))
	folders := strings.SplitAfter(name, "/")
	return strings.Join(folders[:d.random.IntN(len(folders))], "")
}

// released returns the present name of one of the files that the foundry sealed.
func (d *download) released() string {
	wanted := pick(d.random, d.sealed)
	for name := range d.files {
		if strings.HasSuffix("/"+norm.NFC.String(name), "/"+wanted) {
			return name
		}
	}
	panic(wanted + " was lost")
}

func (d *download) do(steps map[string]func(*download)) {
	step := pick(d.random, sortedKeys(steps))
	d.steps = append(d.steps, step)
	steps[step](d)
}

var ordinaryHandling = map[string]func(*download){
	"wrap": func(d *download) {
		d.files = under(pick(d.random, []string{"Acme/", "Acme (1)/", "Téléchargements/", "a/b/", ".cache/"}), d.files)
	},
	"decompose": func(d *download) { d.rename(norm.NFD.String) },
	"compose":   func(d *download) { d.rename(norm.NFC.String) },
	"zip again": func(d *download) { d.files = kit.Unzip(kit.Zip(d.files)) },
	"litter": func(d *download) {
		name := pick(d.random, sortedKeys(kit.Litter()))
		d.files[d.anyFolder()+name] = kit.Litter()[name]
	},
	"zip with Finder": func(d *download) {
		for _, name := range sortedKeys(d.files) {
			folder, base := path.Split(name)
			if !strings.Contains(name, "._") {
				d.files["__MACOSX/"+folder+"._"+base] = []byte(kit.AppleDouble)
			}
		}
	},
}

var realChanges = map[string]func(*download){
	"flip a bit": func(d *download) {
		name := d.released()
		d.files[name] = slices.Clone(d.files[name])
		d.files[name][d.random.IntN(len(d.files[name]))] ^= 1 << d.random.IntN(8)
	},
	"remove": func(d *download) { delete(d.files, d.released()) },
	"empty":  func(d *download) { d.files[d.released()] = nil },
	"rename to litter": func(d *download) {
		name := d.released()
		d.files[path.Join(path.Dir(name), "._"+path.Base(name))] = d.files[name]
		delete(d.files, name)
	},
	"add a file": func(d *download) {
		d.files[d.anyFolder()+pick(d.random, []string{"Setup.exe", ".profile", "__MACOSX/New.otf", "New.ufo/a.glif", ".Trash/New.otf"})] = bare
	},
	"add a font as litter": func(d *download) { d.files[d.anyFolder()+pick(d.random, sortedKeys(kit.Litter()))] = bare },
	"add a sealed folder": func(d *download) {
		maps.Copy(d.files, under(d.anyFolder()+"Extra/", sealedBy(foundry, map[string][]byte{"New.otf": bare})))
	},
}

// deliveries are the forms in which a download is checked.
var deliveries = map[string]func(*download) fs.FS{
	"a folder": func(d *download) fs.FS { return asFS(under("r/", d.files)) },
	"a zip":    func(d *download) fs.FS { return asFS(map[string][]byte{"r": kit.Zip(d.files)}) },
	"a zip from PowerShell": func(d *download) fs.FS {
		windows := download{files: d.files}
		windows.rename(func(name string) string { return strings.ReplaceAll(name, "/", `\`) })
		return asFS(map[string][]byte{"r": kit.Zip(windows.files)})
	},
}

func TestOrdinaryHandlingAlwaysPassesAndOneRealChangeAlwaysFails(t *testing.T) {
	released := family()
	sealed := sealedBy(foundry, released)
	for seed := range uint64(120) {
		d := &download{random: rand.New(rand.NewPCG(seed, 20)), files: maps.Clone(sealed), sealed: sortedKeys(released)}
		for range d.random.IntN(7) {
			d.do(ordinaryHandling)
		}
		form := pick(d.random, sortedKeys(deliveries))
		describe := func(r *Release) string {
			return fmt.Sprintf("seed %d, %s after %q: %s, %v, %q", seed, form, d.steps, r.Status(), r.Problem, slices.Concat(r.Changed, r.Missing, r.Added, r.Uncovered))
		}
		if r := releaseIn(deliveries[form](d)); r.Status() != dsig.Trusted {
			t.Fatal("a false alarm: " + describe(r))
		}
		d.do(realChanges)
		r := releaseIn(deliveries[form](d))
		if named := r.Differs() || len(r.Parts) > 0; r.Status().Intact() || !named {
			t.Fatal("a false pass: " + describe(r))
		}
	}
}
