package testkit

import (
	"bytes"
	"encoding/json"
	"testing"
)

// SecondOpinion has the independent verifier confirm that fonts are trusted under
// the roots in a file, and have a trusted time stamp or none.
func SecondOpinion(t testing.TB, roots string, stamped bool, fonts ...string) {
	t.Helper()
	out := Run(t, "", Shared(t, "tools/dsigcheck"), append([]string{"--roots", roots}, fonts...)...)
	lines := json.NewDecoder(bytes.NewReader(out))
	for range fonts {
		var report struct {
			Status     string
			Signatures []struct{ Timestamp struct{ Trusted bool } }
		}
		if err := lines.Decode(&report); err != nil || report.Status != "trusted" || report.Signatures[0].Timestamp.Trusted != stamped {
			t.Fatalf("dsigcheck says: %s", out)
		}
	}
}
