package report

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAReleaseNamesItsSignerOnlyWhenItIsTrusted(t *testing.T) {
	with := func(font []byte) map[string][]byte {
		return map[string][]byte{"A.otf": font, "LICENSE.txt": []byte("Terms")}
	}
	swapped := sealedBy(acme, with(signedBy(acme)))
	swapped["LICENSE.txt"] = []byte("Other terms")
	for _, c := range []struct {
		files           map[string][]byte
		badge, headline string
	}{
		{sealedBy(acme, with(signedBy(acme))), "Sealed", "Sealed by Acme Type, and unchanged."},
		{with(signedBy(acme)), "Not sealed", "Not sealed."},
		{swapped, "Changed", "Changed after it was sealed."},
		{sealedBy(acme, with(bare)), "Sealed", "Sealed by Acme Type, and unchanged."},
		{sealedBy(acme, with(bare[:len(bare)-9])), "Damaged", "Sealed and unchanged, but not every file passes."},
		{sealedBy(stranger, with(signedBy(stranger))), "Unconfirmed", "Sealed and unchanged, but the signer can't be confirmed."},
	} {
		r := judged(c.files)
		if badge, headline := ReleaseBadge(r).Word, ReleaseHeadline(r); badge != c.badge || headline != c.headline {
			t.Errorf("got %q and %q, want %q and %q", badge, headline, c.badge, c.headline)
		}
		if got := ReleaseContents(r); got != "1 font and 1 other file" {
			t.Errorf("%s It holds %s", c.headline, got)
		}
	}
}

func TestAReleasesJSONHasItsListsEvenWhenEmpty(t *testing.T) {
	files := sealedBy(acme, map[string][]byte{"A.otf": signedBy(acme), "B.otf": signedBy(acme), "C.txt": {1}})
	if line := string(ReleaseJSON(judged(files))); !strings.Contains(line, `"changed":[],"missing":[],"added":[],"failing":[]`) {
		t.Error(line)
	}
	delete(files, "B.otf")
	files["C.txt"], files["Web/D.txt"] = []byte{2}, nil
	var read struct {
		Status                  string
		Changed, Missing, Added []string
	}
	kit.Check(json.Unmarshal(ReleaseJSON(judged(files)), &read))
	if got := slices.Concat([]string{read.Status}, read.Changed, read.Missing, read.Added); !slices.Equal(got, []string{"modified", "C.txt", "B.otf", "Web/D.txt"}) {
		t.Errorf("got %+v", read)
	}
}
