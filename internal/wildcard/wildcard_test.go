package wildcard

import (
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func inFonts(t *testing.T) string {
	folder := t.TempDir()
	for _, name := range []string{"A.ttf", "B.TTF", "._A.ttf", "V[wght].ttf", "Vw.ttf", "Ж.otf", "LICENSE", "x/C.ttf", "y[1]/C.ttf", "z/D.ttf"} {
		kit.Write(folder, name, nil)
	}
	t.Chdir(folder)
	return folder
}

func TestPatternsMatchAsOnWindows(t *testing.T) {
	inFonts(t)
	for pattern, want := range map[string]string{
		"*.ttf":       "A.ttf B.TTF V[wght].ttf Vw.ttf",
		"?.ttf":       "A.ttf B.TTF",
		"ж.*":         "Ж.otf",
		"?.otf":       "Ж.otf",
		"*[wght].ttf": "V[wght].ttf",
		"y[1]/*":      "y[1]/C.ttf",
		"*/C.ttf":     "x/C.ttf y[1]/C.ttf",
		"?/*.ttf":     "x/C.ttf z/D.ttf",
		"x/../A*":     "x/../A.ttf",
		"._*":         "._A.ttf",
		"*.*":         "A.ttf B.TTF LICENSE V[wght].ttf Vw.ttf x y[1] z Ж.otf",
		"*.tt":        "",
		"(*":          "",
		"\xff*":       "",
		"none/*":      "",
	} {
		if got := filepath.ToSlash(strings.Join(glob(filepath.FromSlash(pattern)), " ")); got != want {
			t.Errorf("%q matches %q, want %q", pattern, got, want)
		}
	}
}

func TestOnlyWindowsExpands(t *testing.T) {
	folder := inFonts(t)
	args := []string{"z/*", "gone.ttf", "*.woff", "pkcs11:id=1?module-path=a.dll", folder + `\x\*`, `\\?\` + folder + `\x\*`, filepath.VolumeName(folder) + "A*"}
	want := args
	if runtime.GOOS == "windows" {
		want = []string{"z/D.ttf", args[1], args[2], args[3], folder + `\x\C.ttf`, `\\?\` + folder + `\x\C.ttf`, filepath.VolumeName(folder) + "A.ttf"}
	}
	if got := Expand(args); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
