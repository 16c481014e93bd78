package archive

import (
	"fmt"
	"io/fs"
	"runtime"
	"slices"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// costlyZips each make a zip that grows in one way.
var costlyZips = map[string]func(scale int) []byte{
	"entries": func(scale int) []byte {
		return repeated(100*scale, func(i int) item { return file(fmt.Sprint("Acme/", i), "") })
	},
	"depth": func(scale int) []byte {
		return repeated(20, func(i int) item { return file(fmt.Sprint(i, strings.Repeat("/a", 10*scale)), "") })
	},
	"names in a code page": func(scale int) []byte {
		return repeated(20, func(i int) item { return file(fmt.Sprint(i, strings.Repeat("Caf\x82", 20*scale)), "") })
	},
	"Unicode paths": func(scale int) []byte {
		return repeated(20, func(i int) item {
			return file(fmt.Sprint(i, strings.Repeat("_", 100*scale)), "").unicodePath(fmt.Sprint(i, strings.Repeat("é", 100*scale)))
		})
	},
	"false descriptors": func(scale int) []byte {
		return build(file("a", strings.Repeat(descriptorMark, 10_000*scale)).stored())
	},
}

func repeated(count int, nth func(int) item) []byte {
	var items []item
	for i := range count {
		items = append(items, nth(i).stored())
	}
	return build(items...)
}

func readWhole(data []byte) {
	z := kit.Must(open(data))
	kit.Check(fs.WalkDir(z, ".", func(_ string, _ fs.DirEntry, err error) error { return err }))
	kit.Check(z.Check())
}

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestTenTimesTheZipTakesAboutTenTimesTheMemory(t *testing.T) {
	for name, zipOf := range costlyZips {
		small, large := zipOf(1), zipOf(10)
		little := allocatedBy(func() { readWhole(small) })
		much := allocatedBy(func() { readWhole(large) })
		t.Logf("%s: %d and %d bytes", name, little, much)
		if much > 20*little { // slices and maps grow in steps; a square would give 100
			t.Errorf("%s: that is %d times as much", name, much/little)
		}
	}
}

func TestNoNumberInAZipIsBelieved(t *testing.T) {
	data := withZip64End(build(file("a", "first").raw(packedOf("first")), file("b", "second").stored()), 1)
	for at := range data {
		lying := slices.Clone(data)
		copy(lying[at:], "\xff\xff\xff\x7f")
		if used := allocatedBy(func() { _, _ = contents(lying) }); used > 2<<20 {
			t.Errorf("a large number at byte %d takes %d bytes", at, used)
		}
	}
}

func BenchmarkCostlyZips(b *testing.B) {
	for name, zipOf := range costlyZips {
		for _, scale := range []int{1, 10} {
			data := zipOf(scale)
			b.Run(fmt.Sprintf("%s/%dx", name, scale), func(b *testing.B) {
				for b.Loop() {
					readWhole(data)
				}
			})
		}
	}
}
