package compare

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/internal/nametable"
)

// maxNameText bounds the bytes decoded from one name table, whose records can all
// point at one long text. Real tables have less than 64 KB.
const maxNameText = 1 << 20

// nameKey tells the records of a name table apart.
type nameKey struct{ id, platform, encoding, language int }

// compareNameKeys puts Windows's American English first within an ID.
func compareNameKeys(a, b nameKey) int {
	byLanguage := (a.language ^ nametable.AmericanEnglish) - (b.language ^ nametable.AmericanEnglish)
	return cmp.Or(a.id-b.id, b.platform-a.platform, byLanguage, a.encoding-b.encoding)
}

// readNames returns the texts that can be decoded. A change in another shows in
// the list of tables.
func readNames(tables font.Tables) map[nameKey]string {
	names, decoded := map[nameKey]string{}, 0
	for record := range tables.Names() {
		decoded += record.Size()
		if decoded > maxNameText {
			break
		}
		key := nameKey{record.ID, record.Platform, record.Encoding, record.Language}
		names[key] = strings.ReplaceAll(record.Text(), "\r\n", "\n")
	}
	return names
}

// sameNames reports whether two name tables hold the same texts, in whatever order and layout.
func sameNames(old, new font.Tables) bool {
	before, after := readNames(old), readNames(new)
	return len(before) > 0 && old.HasOnlyNames(len(before)) && new.HasOnlyNames(len(after)) && maps.Equal(before, after)
}

// changedNames gives each change once, though most fonts hold each text for two
// platforms. A text that only lost or gained such a copy has not changed.
func changedNames(oldTables, newTables font.Tables) (changes []NameChange) {
	if sameBytes(oldTables, newTables, "name") {
		return nil
	}
	type text struct {
		id   int
		text string
	}
	textsOf := func(names map[nameKey]string) map[text]bool {
		texts := map[text]bool{}
		for key, name := range names {
			texts[text{key.id, name}] = true
		}
		return texts
	}
	old, new := readNames(oldTables), readNames(newTables)
	knownToOld, knownToNew := textsOf(old), textsOf(new)
	keys := slices.Concat(slices.Collect(maps.Keys(old)), slices.Collect(maps.Keys(new)))
	slices.SortFunc(keys, compareNameKeys)
	told := map[NameChange]bool{}
	for _, key := range slices.Compact(keys) {
		change := NameChange{ID: key.id, Old: old[key], New: new[key]}
		gainedACopy := change.Old == "" && knownToOld[text{key.id, change.New}]
		lostACopy := change.New == "" && knownToNew[text{key.id, change.Old}]
		if change.Old == change.New || gainedACopy || lostACopy || told[change] {
			continue
		}
		changes = append(changes, NameChange{key.id, key.platform, key.language, change.Old, change.New})
		told[change] = true
		told[NameChange{ID: key.id, Old: change.Old}] = true
		told[NameChange{ID: key.id, New: change.New}] = true
	}
	return changes
}
