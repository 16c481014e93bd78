//go:build linux

package e2e

import (
	"fmt"
	"slices"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func BenchmarkADryRun(b *testing.B) {
	b.Chdir(b.TempDir())
	for i := range 100 {
		kit.Write("Acme", fmt.Sprintf("%03d.ttf", i), randomFont(i))
	}
	exits(b, 0, cli(b), "sign", "--key", acmeFile, "--in-place", "Acme")
	verify := []string{"verify", "--strict", "--roots", rootFile, "Acme"}
	dryRun := []string{"release", "seal", "--dry-run", "--key", acmeFile, "--in-place", "Acme"}
	compare("a dry run of 100 signed fonts / verify --strict", 1.5, process(b, cli(b), dryRun...), process(b, cli(b), verify...))

	exits(b, 0, cli(b), slices.DeleteFunc(slices.Clone(dryRun), func(arg string) bool { return arg == "--dry-run" })...)
	compare("the same, once they are sealed", 1.5, process(b, cli(b), dryRun...), process(b, cli(b), verify...))
}
