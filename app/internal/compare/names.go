package compare

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	face "github.com/fontseal/fontseal/app/internal/font"
)

// maxNameText bounds the bytes decoded from one name table, whose records can all
// point at one long text. Real tables have less than 64 KB.
const maxNameText = 1 << 20

// The platforms of a name record.
const (
	unicodePlatform = 0
	macintosh       = 1
	windows         = 3
)

// nameKey tells the records of a name table apart.
type nameKey struct{ id, platform, encoding, language int }

// compareNameKeys puts Windows's American English first within an ID.
func compareNameKeys(a, b nameKey) int {
	const americanEnglish = 0x409
	return cmp.Or(a.id-b.id, b.platform-a.platform, (a.language^americanEnglish)-(b.language^americanEnglish), a.encoding-b.encoding)
}

// readNames returns the texts that can be decoded. A change in another shows in
// the list of tables.
func readNames(tables face.Tables) map[nameKey]string {
	const headerSize, recordSize = 6, 12
	table := tables.Read("name")
	storage := table.Uint16(4)
	utf16 := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	names, decoded := map[nameKey]string{}, 0
	for i := 0; i < table.Uint16(2) && decoded < maxNameText; i++ {
		record := headerSize + i*recordSize
		key := nameKey{platform: table.Uint16(record), encoding: table.Uint16(record + 2), language: table.Uint16(record + 4), id: table.Uint16(record + 6)}
		data := table.Bytes(storage+table.Uint16(record+10), table.Uint16(record+8))
		decoded += len(data)
		var text []byte // both decoders replace what they can't read
		switch {
		case key.platform == windows || key.platform == unicodePlatform:
			text, _ = utf16.Bytes(data)
		case key.platform == macintosh && key.encoding == 0:
			text, _ = charmap.Macintosh.NewDecoder().Bytes(data)
		}
		if len(text) > 0 {
			names[key] = strings.ReplaceAll(string(text), "\r\n", "\n")
		}
	}
	return names
}

// changedNames gives each change once, though most fonts hold each text for two
// platforms. A text that only lost or gained such a copy has not changed.
func changedNames(oldTables, newTables face.Tables) (changes []NameChange) {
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
		onlyACopy := change.Old == "" && knownToOld[text{key.id, change.New}] || change.New == "" && knownToNew[text{key.id, change.Old}]
		if change.Old == change.New || onlyACopy || told[change] {
			continue
		}
		changes = append(changes, NameChange{key.id, key.platform, key.language, change.Old, change.New})
		told[change] = true
		told[NameChange{ID: key.id, Old: change.Old}] = true
		told[NameChange{ID: key.id, New: change.New}] = true
	}
	return changes
}
