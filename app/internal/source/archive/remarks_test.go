package archive

import (
	"slices"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestCommentsAreFound(t *testing.T) {
	data := build(file("a", ""), file("b", "").with(func(i *item) { i.Comment = "about b" }))
	data = append(patch(data, endMark, 20, 3), "own\x00\x00"...)
	if got := kit.Must(open(data)).Comments(); !slices.Equal(got, []Comment{{"", "own"}, {"b", "about b"}}) {
		t.Errorf("got %q", got)
	}
}

func TestABackslashIsRemembered(t *testing.T) {
	z := kit.Must(open(build(file(`Acme/evil\._x`, ""), file("Acme/._y", ""), file("\x95\x5c\x8e\xa6/a", ""))))
	for name, want := range map[string]bool{"Acme/evil/._x": true, "Acme/._y": false, "%95%5C%8E%A6/a": false, "absent": false} {
		if got := z.StoredWithBackslash(name); got != want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
