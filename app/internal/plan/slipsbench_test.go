package plan

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/plan/selfcheck"
	"github.com/fontseal/fontseal/app/internal/source"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// BenchmarkTheChecksOfARelease times them again on what a dry run has judged. The
// fonts are Debian's, with a style sheet for each and a package.json.
func BenchmarkTheChecksOfARelease(b *testing.B) {
	const limit, rounds = 1.2, 9
	for _, c := range []struct{ what, pattern string }{
		{"a family", "/usr/share/fonts/truetype/open-sans/*.ttf"},
		{"a library", "/usr/share/fonts/truetype/*/*.ttf"},
	} {
		fonts := kit.Must(filepath.Glob(c.pattern))
		if len(fonts) == 0 {
			b.Skip("there are no fonts at " + c.pattern)
		}
		release := packageOf(b, fonts)
		var whole, checks []time.Duration
		for range rounds {
			began := time.Now()
			request := Request{Action: Seal}
			subject := Judge(b.Context(), []string{release}, request)
			p := kit.Must(Make(b.Context(), subject, request, nil))
			whole = append(whole, time.Since(began))

			s := &sealing{maker: &maker{Request: p.Request}, release: subject.Release, list: subject.Release.SealInput()}
			s.part = p.Parts[0]
			s.sortFiles(b.Context())
			checks = append(checks, timeChecks(b.Context(), s))
		}
		slices.Sort(whole)
		slices.Sort(checks)
		with, without := whole[rounds/2].Seconds()*1000, (whole[rounds/2]-checks[rounds/2]).Seconds()*1000
		fmt.Printf("a dry run of %s of %d fonts, with / without its checks: %.1f ms / %.1f ms = %.2f× (at most %g×)\n",
			c.what, len(fonts), with, without, with/without, limit)
	}
}

func packageOf(b *testing.B, fonts []string) string {
	folder := b.TempDir()
	kit.Write(folder, "package.json", []byte(`{"name": "acme", "version": "1.0.0", "files": ["fonts", "*.css"]}`))
	for _, path := range fonts {
		name := filepath.Base(path)
		kit.Write(folder, "fonts/"+name, kit.Read(path))
		rule := "@font-face { font-family: Acme; font-display: swap; src: url(fonts/" + name + ") format('truetype') }\n"
		kit.Write(folder, name+".css", []byte(strings.Repeat(rule, 8)))
	}
	return folder
}

// timeChecks counts what is read of each file for the checks alone too.
func timeChecks(ctx context.Context, s *sealing) (took time.Duration) {
	s.insights = make([]insight, len(s.files))
	for i, f := range s.files {
		data := kit.Must(source.Read(f.FS, f.Name, f.State.Size))
		opened, err := font.Open(data)
		began := time.Now()
		if err != nil {
			s.insights[i].standIn = selfcheck.StandIn(f.Name, data)
		} else {
			opened.Font(0).Name(font.PostScriptName)
			_, _ = opened.Font(0).DesignSpace()
		}
		took += time.Since(began)
	}
	began := time.Now()
	s.noteSlips(ctx)
	return took + time.Since(began)
}
