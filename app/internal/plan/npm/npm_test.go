package npm_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/plan/npm"
)

// Each answer is that of "npm pack --dry-run" from npm 11.
func TestWhatNPMLeavesOut(t *testing.T) {
	const all = "SHA256SUMS README.md a.css fonts/A.ttf fonts/web/A.woff2 fonts/web/b.css"
	for _, c := range []struct {
		keys string
		more map[string]string
		want string
	}{
		{``, nil, ""},
		{``, map[string]string{"package-lock.json": "", "node_modules/a.js": "", "fonts/A.orig": ""},
			"fonts/A.orig node_modules/a.js package-lock.json"},
		{``, map[string]string{".gitignore": "# built\r\n*.TTF\r\nweb/\r\n"},
			".gitignore fonts/A.ttf fonts/web/A.woff2 fonts/web/b.css"},
		{``, map[string]string{".gitignore": "*.ttf", ".npmignore": "*.css\n!/a.css"},
			".gitignore .npmignore fonts/web/b.css"},
		{`, "files": []`, nil, "SHA256SUMS a.css fonts/A.ttf fonts/web/A.woff2 fonts/web/b.css"},
		{`, "files": ["fonts"]`, map[string]string{".npmignore": "*.ttf"}, ".npmignore SHA256SUMS a.css"},
		{`, "files": ["fonts"]`, map[string]string{"fonts/.npmignore": "*.ttf"},
			"SHA256SUMS a.css fonts/.npmignore fonts/A.ttf"},
		{`, "files": ["./fonts/web/", "SHA256SUMS*"], "main": "a.css"`, nil, "fonts/A.ttf"},
		{`, "files": ["*.css", "fonts/**/*.{ttf,woff2}"]`, nil, "SHA256SUMS"},
		{`, "files": ["*.css"]`, nil, "SHA256SUMS fonts/A.ttf fonts/web/A.woff2 fonts/web/b.css"},
		{`, "files": ["fonts/*", "!fonts/web/b.css"]`, nil, "SHA256SUMS a.css fonts/web/b.css"},
	} {
		files := map[string]string{npm.Manifest: `{"name": "acme", "version": "1.0.0"` + c.keys + `}`}
		for name := range strings.FieldsSeq(all) {
			files[name] = ""
		}
		maps.Copy(files, c.more)
		if got := leftOut(files); got != c.want {
			t.Errorf("%s with %q leaves out %q", c.keys, c.more, got)
		}
	}
}

func TestAFolderThatCannotBePublishedIsNoPackage(t *testing.T) {
	const private = `{"name": "a", "version": "1.0.0", "private": true}`
	for _, manifest := range []string{`{"files": []}`, private, `{`} {
		if got := leftOut(map[string]string{npm.Manifest: manifest, "A.ttf": "", ".npmrc": ""}); got != "" {
			t.Errorf("%s leaves out %q", manifest, got)
		}
	}
}

func leftOut(files map[string]string) string {
	read := func(name string) []byte { return []byte(files[name]) }
	return strings.Join(npm.LeftOut(slices.Sorted(maps.Keys(files)), read), " ")
}
