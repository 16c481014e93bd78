package listing

import "testing"

func TestARowNamesAReleaseByItsVersion(t *testing.T) {
	for name, want := range map[string]string{
		"Acme Sans 1.0":       "1.0",
		"source-sans-3-v3.52": "3.52",
		"Acme-12.4 beta":      "12.4 beta",
		"Spring 2026":         "Spring 2026",
	} {
		if got := versionIn(name); got != want {
			t.Errorf("%q gives %q, want %q", name, got, want)
		}
	}
}
