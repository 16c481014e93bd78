package main

import (
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestFindsFaultsThatOnlyAnotherSystemCompiles(t *testing.T) {
	kit.Need(t, "go")
	const cgo = "package m\n\n// #include <Cocoa/Cocoa.h>\nimport \"C\"\n\nfunc f() { C.NSBeep(); "
	for _, c := range []struct{ file, source, want string }{
		{"a_darwin.go", cgo + "}", ""},
		{"a_darwin.go", cgo + "gone() }", "undefined: gone"},
		{"a_darwin_test.go", "package m\n\nvar _ int = \"\"", "a_darwin_test.go:3"},
		{"a_windows.go", "package m\n\nvar _ = gone", ""},
	} {
		folder := t.TempDir()
		kit.Write(folder, "go.mod", []byte("module m\n\ngo 1.26\n"))
		kit.Write(folder, "m.go", []byte("package m\n"))
		kit.Write(folder, c.file, []byte(c.source))
		err := scope{"./...", true}.check(folder, "darwin/arm64")
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s holding %q: got %v, want %q", c.file, c.source, err, c.want)
		}
	}
}

func TestFindsAFaultInAnImportThatOnlyABuildWithoutCgoCompiles(t *testing.T) {
	kit.Need(t, "go")
	folder := kit.WriteAll(t.TempDir(), map[string][]byte{
		"go.mod":       []byte("module m\n\ngo 1.26\n"),
		"m.go":         []byte("package m\n\nimport _ \"m/sub\"\n"),
		"sub/sub.go":   []byte("package sub\n"),
		"sub/nocgo.go": []byte("//go:build !cgo\n\npackage sub\n\nfunc f() { gone() }\n"),
	})
	for _, cgo := range []bool{true, false} {
		if err := (scope{".", cgo}).check(folder, "linux/amd64"); (err == nil) != cgo {
			t.Errorf("with cgo %t: got %v", cgo, err)
		}
	}
}
