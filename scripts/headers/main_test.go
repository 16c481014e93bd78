package main

import (
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestOnlyWorkThatTheConditionIgnoresIsReported(t *testing.T) {
	for header, want := range map[string]int{
		"if run(); done {}":                      1,
		"if a = run(); done {}":                  1,
		"if done {} else if n++; more {}":        1,
		"switch run(); { case done: }":           1,
		"switch a := run(); b { default: f(a) }": 1,
		"switch run(); a.(type) {}":              1,
		"if done {}":                             0,
		"if err := run(); err != nil {}":         0,
		"if r.n, _ = run(); r.n > 0 {}":          0,
		"if n++; n > 3 {}":                       0,
		"switch a := run(); { case a > 0: }":     0,
		"switch a := run(); a.(type) {}":         0,
	} {
		folder := t.TempDir()
		kit.Write(folder, "a.go", []byte("package a\nfunc f() {\n"+header+"\n}"))
		if got := kit.Must(foldedIn(folder)); len(got) != want {
			t.Errorf("%q is reported %d times, want %d", header, len(got), want)
		}
	}
}
