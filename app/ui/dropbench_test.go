package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

// BenchmarkDropToVerdict times a drop until the pane says whether the release can be
// sealed, and until its type is set as well. The painting of the screen is left out.
func BenchmarkDropToVerdict(b *testing.B) {
	const rounds = 5
	for _, installed := range []string{"/usr/share/fonts/truetype/open-sans", "/usr/share/fonts/truetype/noto"} {
		folder := filepath.Join(b.TempDir(), filepath.Base(installed))
		if err := os.CopyFS(folder, os.DirFS(installed)); err != nil {
			b.Skip(err)
		}
		var verdicts, specimens []time.Duration
		var fonts, size int64
		for range rounds {
			h := newHarness(b)
			h.signAs(acme)
			start := time.Now()
			h.w.dropped([]string{folder})
			h.until("the verdict", func() bool { return h.w.details != nil && h.w.details.release.sealing != nil })
			verdicts = append(verdicts, time.Since(start))
			h.do(func() {})
			specimens = append(specimens, time.Since(start))
			fonts, size = 0, 0
			for _, f := range h.w.workspace.All() {
				fonts++
				size += f.State.Size
			}
		}
		median := func(times []time.Duration) int64 { return slices.Sorted(slices.Values(times))[rounds/2].Milliseconds() }
		fmt.Printf("drop to verdict, %s (%d fonts, %.0f MB): %d ms; with its type set, %d ms\n",
			filepath.Base(installed), fonts, float64(size)/1e6, median(verdicts), median(specimens))
	}
}
