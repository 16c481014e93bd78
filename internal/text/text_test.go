package text

import (
	"fmt"
	"testing"
)

func TestSentence(t *testing.T) {
	for clause, want := range map[string]string{
		"":                          "",
		"él\x1b\u202E\u2028\xFF":    "Él<U+001B><U+202E><U+2028><FF>.",
		"می\u200Cخواهم":             "می\u200Cخواهم.",
		"key.pfx: it is wrong":      "key.pfx: it is wrong.",
		"not signed. Not sound.":    "Not signed. Not sound.",
		"cancelled: not yet signed": "Cancelled: not yet signed.",
	} {
		if got := Sentence(clause); got != want {
			t.Errorf("%q gives %q, want %q", clause, got, want)
		}
	}
}

func TestWhatCannotBeSeenIsSpelledOut(t *testing.T) {
	for _, r := range "\u200B\u200C\u200D\u2060\u00AD\u034F\u115F\u17B4\u180B\u200A\u2800\u3164\uFE0F\uFFA0\U000E0041\U000E0100" {
		if got, want := Visible("Ac"+string(r)+"me"), fmt.Sprintf("Ac<%U>me", r); got != want {
			t.Errorf("got %+q, want %q", got, want)
		}
	}
	for _, name := range []string{"क्\u200Dष", "葛\U000E0100飾", "❤\uFE0F\u200D🔥", "9.41\u202FAM", "写研\u3000書体", "Cafe\u0301"} {
		if got := Visible(name); got != name {
			t.Errorf("%+q gives %+q", name, got)
		}
	}
}

func TestDecode(t *testing.T) {
	for _, saved := range []string{"aé", "\uFEFFaé", "\xFF\xFEa\x00\xE9\x00", "\xFE\xFF\x00a\x00\xE9"} {
		if got := string(Decode([]byte(saved))); got != "aé" {
			t.Errorf("%q gives %q", saved, got)
		}
	}
}
