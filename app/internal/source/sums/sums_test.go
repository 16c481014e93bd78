package sums

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"path"
	"slices"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

var hash = strings.Repeat("ab", 32)

func TestSha256sumReadsWhatWeWriteAndWeWhatItWrites(t *testing.T) {
	kit.NeedLinux(t, "GNU sha256sum, and names with line breaks")
	dir := t.TempDir()
	var entries []Entry
	for _, name := range []string{" space", "*star", "-", "OTF/Bóld Italic.otf", "back\\slash", "line\nbreak", "not\xFFutf8", "return\r"} {
		kit.Write(dir, name, []byte(name))
		entries = append(entries, Entry{name, fmt.Sprintf("%x", sha256.Sum256([]byte(name)))})
	}
	kit.Write(dir, Name, kit.Must(Format(entries)))
	if out := kit.Run(t, dir, "sha256sum", "--strict", "-c", Name); bytes.Count(out, []byte(": OK")) != len(entries) {
		t.Errorf("sha256sum says:\n%s", out)
	}
	for _, mode := range []string{"--text", "--binary"} {
		args := []string{mode}
		for _, e := range entries {
			args = append(args, "./"+e.Name)
		}
		if got, err := Parse(kit.Run(t, dir, "sha256sum", args...)); !slices.Equal(got, entries) {
			t.Errorf("%s gives %q, %v", mode, got, err)
		}
	}
}

func TestAListAsWindowsSavesItIsTheSame(t *testing.T) {
	for _, saved := range []string{hash + "  é\n", "\uFEFF" + strings.ToUpper(hash) + "  é\r\n\r\n", "# Acme\n" + hash + " *é"} {
		if got, err := Parse([]byte(saved)); !slices.Equal(got, []Entry{{"é", hash}}) {
			t.Errorf("%q gives %q, %v", saved, got, err)
		}
	}
}

func TestBadListsAreRefusedWithTheCause(t *testing.T) {
	for names, want := range map[string]string{
		"../a": "outside", "a/../../b": "outside", "/etc/passwd": "outside", `..\a`: "outside", `C:\a`: "outside", "a//b": "outside",
		"a|a": "twice", "a|./a": "twice", "\u00E9|e\u0301": "twice", "": "line 1 is not",
	} {
		var list string
		for name := range strings.SplitSeq(names, "|") {
			list += hash + "  " + name + "\n"
		}
		if _, err := Parse([]byte(list)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", names, err, want)
		}
	}
}

func FuzzSums(f *testing.F) {
	f.Add([]byte(hash + "  a/b\n\\" + hash + " *c\\nd\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		entries, _ := Parse(data)
		for _, e := range entries {
			if path.Clean("top/"+e.Name) != "top/"+e.Name {
				t.Errorf("%q is accepted", e.Name)
			}
		}
		if len(entries) == 0 {
			return
		}
		written, err := Format(entries)
		again, _ := Parse(written)
		slices.SortFunc(entries, func(a, b Entry) int { return strings.Compare(a.Name, b.Name) })
		if err != nil || !slices.Equal(again, entries) {
			t.Errorf("%q is written as %q, %v", entries, written, err)
		}
	})
}
