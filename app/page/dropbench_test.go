//go:build !js

package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// BenchmarkCheckingADownload times Chromium from the choice of a sealed zip to its
// verdict, on a page that has loaded.
func BenchmarkCheckingADownload(b *testing.B) {
	const rounds = 5
	p := publish(b, "--cert", certFile(b, acme)).openIn(b, newChromiumTab(b))
	p.evaluate(`loaded().then(() => true)`)
	for _, installed := range []string{"/usr/share/fonts/truetype/open-sans", "/usr/share/fonts/truetype/noto"} {
		zip := filepath.Join(b.TempDir(), "Acme.zip")
		release := kit.WriteAll(b.TempDir(), kit.FilesIn(installed))
		cli(b, "release", "seal", "--key", keyFile(b, acme), "--replace", "--repair", "--out", zip, release)
		var times []time.Duration
		for range rounds {
			began := time.Now()
			p.one(dsig.Trusted, fromAcme, zip)
			times = append(times, time.Since(began))
		}
		slices.Sort(times)
		fmt.Printf("the page checks %s as a sealed zip of %.1f MB: %d ms\n",
			filepath.Base(installed), float64(len(kit.Read(zip)))/1e6, times[rounds/2].Milliseconds())
	}
}
