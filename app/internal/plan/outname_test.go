package plan_test

import (
	"bytes"
	"context"
	"testing"
	"unicode/utf16"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/plan"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// ofVersion returns Go Regular with five other characters for the "2.010" in its names.
func ofVersion(version string) []byte {
	wide := func(s string) (data []byte) {
		for _, unit := range utf16.Encode([]rune(s)) {
			data = append(data, byte(unit>>8), byte(unit))
		}
		return data
	}
	font := bytes.ReplaceAll(goregular.TTF, wide("Version 2.010"), wide("Version "+version))
	return bytes.ReplaceAll(font, []byte("Version 2.010"), []byte("Version "+version))
}

func TestADestinationIsNamedForItsRelease(t *testing.T) {
	t.Chdir(kit.WriteAll(t.TempDir(), map[string][]byte{
		"Sans/OTF/A.ttf":  ofVersion("10.20"),
		"Sans/Old/A.ttf":  ofVersion("9.300"),
		"Sly/A.ttf":       ofVersion("3/../"),
		"{version}/A.ttf": goregular.TTF,
		"Serif 1.ZIP":     kit.Zip(map[string][]byte{"Inner/A.ttf": goregular.TTF}),
	}))
	for _, c := range []struct {
		path, want string
		only       []string
	}{
		{"Sans/", "dist/Sans-10.20.zip", nil},
		{"Sans/Old/..", "dist/Sans-9.300.zip", []string{"Old"}},
		{"Sly", "dist/Sly-3.zip", nil},
		{"{version}", "dist/{version}-2.010.zip", nil},
		{"Serif 1.ZIP", "dist/Serif 1-2.010.zip", nil},
	} {
		release := plan.Judge(context.Background(), []string{c.path}, plan.Request{Action: plan.Seal}).Release
		request := plan.Request{Out: "dist/{name}-{version}.zip", Only: c.only}
		if got, err := plan.OutFor(t.Context(), release, request); got != c.want {
			t.Errorf("%s goes to %q (%v), want %s", c.path, got, err, c.want)
		}
	}
}
