package platform

import "testing"

func TestHomebrewComesLastAndOnce(t *testing.T) {
	for path, want := range map[string]string{
		"/usr/bin:/bin:/usr/sbin:/sbin": "/usr/bin:/bin:/usr/sbin:/sbin:/opt/homebrew/bin:/usr/local/bin",
		"/opt/homebrew/bin:/usr/bin":    "/opt/homebrew/bin:/usr/bin:/usr/local/bin",
		"":                              "/opt/homebrew/bin:/usr/local/bin",
	} {
		if got := withHomebrew(path); got != want {
			t.Errorf("%q gives %q, want %q", path, got, want)
		}
	}
}
