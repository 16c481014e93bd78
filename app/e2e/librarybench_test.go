//go:build linux

package e2e

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func BenchmarkSealingALibrary(b *testing.B) {
	b.Chdir(b.TempDir())
	random := rand.New(rand.NewPCG(3, 0))
	var families []string
	for n := range 50 {
		family := fmt.Sprintf("Library/Family %02d", n)
		families = append(families, family)
		kit.Write(family, "Licence.txt", []byte("Terms"))
		for style := range 8 {
			kit.Write(family, fmt.Sprintf("OTF/%02d.otf", style), outlines(random, 100_000+random.IntN(100_000)))
		}
	}
	// With --replace, a later run signs as much as the first.
	seal := []string{"release", "seal", "--key", acmeFile, "--replace", "--out", "dist/{name}.zip"}
	sealing := func(families []string) timed {
		return func() time.Duration {
			kit.Check(os.RemoveAll("dist"))
			return process(b, cli(b), slices.Concat(seal, families)...)()
		}
	}
	compare("seal 50 families of 8 fonts into zips / 5", 11, sealing(families), sealing(families[:5]))
	report("peak memory, those 50 / the budget", "MB", peakMB(b, slices.Concat(seal, families)...), budgetMB, 1)
}
