package platform

import (
	"path/filepath"
	"slices"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestEachRequestIsOpenedOnce(t *testing.T) {
	for name, c := range map[string]struct{ args, atLaunch []string }{
		"from the Finder":       {nil, []string{"a.ttf", "b.ttf"}},
		"with a process number": {[]string{"-psn_0_1234"}, []string{"a.ttf", "b.ttf"}},
		"from a terminal":       {[]string{"a.ttf"}, []string{kit.Must(filepath.Abs("a.ttf"))}},
	} {
		var later [][]string
		r := newRequests(c.args)
		r.receive([]string{"a.ttf"})
		r.receive([]string{"b.ttf"})
		atLaunch := r.Start(func(paths []string) { later = append(later, paths) })
		r.receive(nil)
		r.receive([]string{"c.ttf"})
		if !slices.Equal(atLaunch, c.atLaunch) || len(later) != 1 || !slices.Equal(later[0], []string{"c.ttf"}) {
			t.Errorf("%s: opened %q at launch and then %q", name, atLaunch, later)
		}
	}
}
