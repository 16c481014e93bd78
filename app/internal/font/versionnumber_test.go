package font

import "testing"

func TestTheVersionNumberIsFound(t *testing.T) {
	for name, want := range map[string]string{
		"Version 2.001;hotconv 1.1.0": "2.001",
		"v.1.2.3.":                    "1.2.3",
		"1..2":                        "1",
		"7":                           "7",
		"Beta.":                       "",
	} {
		if got := versionNumber(name); got != want {
			t.Errorf("%q: got %q, want %q", name, got, want)
		}
	}
}
