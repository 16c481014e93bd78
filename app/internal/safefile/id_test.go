package safefile

import (
	"path/filepath"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func mustID(t *testing.T, path string) ID {
	t.Helper()
	id, ok := IDOf(path)
	if !ok {
		t.Fatalf("%s has no ID", path)
	}
	return id
}

func TestEachFileHasOneIDOfItsOwn(t *testing.T) {
	for name, numbered := range map[string]bool{"with file IDs": true, "without": false} {
		t.Run(name, func(t *testing.T) {
			if !numbered {
				t.Cleanup(SimulateNoFileIDs())
			}
			top := t.TempDir()
			t.Chdir(top)
			kit.Write("", "one/A.ttf", nil)
			kit.Write("", "two/A.ttf", nil)
			spellings := [][]string{
				{"one/A.ttf", "./one//A.ttf", "two/../one/A.ttf", filepath.Join(top, "one", "A.ttf")},
				{"two/A.ttf"},
				{"one", "one/"},
				{"two"},
			}
			if exists("ONE") {
				spellings[0] = append(spellings[0], "ONE/a.TTF")
			} else {
				spellings = append(spellings, []string{kit.Write("", "one/a.ttf", nil)})
			}
			ids := map[ID]bool{}
			for _, paths := range spellings {
				ids[mustID(t, paths[0])] = true
				for _, path := range paths {
					if mustID(t, path) != mustID(t, paths[0]) {
						t.Errorf("%s is not taken for %s", path, paths[0])
					}
				}
			}
			if len(ids) != len(spellings) {
				t.Errorf("%d things have the IDs %v", len(spellings), ids)
			}
			if _, ok := IDOf("one/missing"); ok {
				t.Error("a missing file has an ID")
			}
			kit.Symlink(t, "one", "link")
			if mustID(t, "link/A.ttf") != mustID(t, "one/A.ttf") {
				t.Error("a link hides a file's identity")
			}
		})
	}
}

func TestADriveThatIgnoresCaseHasOneSpelling(t *testing.T) {
	anySpellingExists := func(string) bool { return true }
	top := t.TempDir()
	composed := foldedPath(filepath.Join(top, "Fonts", "L\u00e9ger.ttf"), anySpellingExists)
	decomposed := foldedPath(filepath.Join(top, "FONTS", "LE\u0301GER.TTF"), anySpellingExists)
	if composed != decomposed {
		t.Errorf("%q differs from %q", composed, decomposed)
	}
}
