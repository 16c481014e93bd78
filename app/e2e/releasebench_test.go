//go:build linux

package e2e

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/fontseal/fontseal/app/internal/batch"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

const budgetMB = float64(batch.MemoryBudget) / 1e6

func BenchmarkSmallFilesThatAskMuch(b *testing.B) {
	signing := []string{"sign", "--key", acmeFile, "--replace", "--out", b.TempDir(), inflatingFonts(b)}
	report("peak memory, sign 4 WOFFs of 100 MB unpacked / the budget", "MB", peakMB(b, signing...), budgetMB, 1)
	verify := []string{"verify", "--roots", rootFile, crowdedCollections(b)}
	reporting := append(slices.Clone(verify), "--report", filepath.Join(b.TempDir(), "r.html"))
	report("peak memory, 4 collections of 8,000 with --report / without", "MB", peakMB(b, reporting...), peakMB(b, verify...), 1.5)
}

// outlines are bytes that deflate to about half, as a real font's do.
func outlines(random *rand.Rand, size int) []byte {
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(random.ExpFloat64() * 5)
	}
	return kit.Font(append(kit.Tables(), kit.Table{Tag: "CFF ", Data: data})...)
}

func BenchmarkVerifyingASealedZip(b *testing.B) {
	b.Chdir(b.TempDir())
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 100 {
		kit.Write("Acme", fmt.Sprintf("OTF/%03d.otf", i), outlines(random, 200_000))
	}
	kit.Run(b, "", "zip", "-qr", "Acme.zip", "Acme")
	exits(b, 0, cli(b), "release", "seal", "--key", acmeFile, "--timestamp", serveStamps(b), "--in-place", "Acme.zip")
	ours := process(b, cli(b), "release", "verify", "--roots", rootFile, "Acme.zip")
	// bsdtar inflates faster than unzip, and OpenSSL hashes faster than sha256sum.
	theirs := process(b, "bash", "-o", "pipefail", "-c", "bsdtar -xOf Acme.zip | openssl dgst -sha256")
	compareOnOneCore("verify a sealed zip of 100 fonts / bsdtar piped to openssl", 1.5, ours, theirs)
}

func BenchmarkAZipOfOneGigabyte(b *testing.B) {
	b.Chdir(b.TempDir())
	data := make([]byte, 25_000_000)
	noise := rand.NewChaCha8([32]byte{})
	for i := range 32 {
		kit.Must(noise.Read(data))
		kit.Write("Acme", fmt.Sprintf("%02d.otf", i), kit.Font(append(kit.Tables(), kit.Table{Tag: "CFF ", Data: data})...))
	}
	kit.Write("Acme", "Trailer.mov", bytes.Repeat(data, 8))
	kit.Run(b, "Acme", "zip", "-q1m", "Trailer.zip", "Trailer.mov") // for the search to unpack
	kit.Run(b, "", "zip", "-q0mr", "Acme.zip", "Acme")
	report("peak memory, seal a 1 GB zip / the budget", "MB", peakMB(b, "release", "seal", "--key", acmeFile, "--replace", "--in-place", "Acme.zip"), budgetMB, 1)
	report("peak memory, verify it / the budget", "MB", peakMB(b, "release", "verify", "--roots", rootFile, "Acme.zip"), budgetMB, 1)
}
