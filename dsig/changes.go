package dsig

import (
	"slices"

	"github.com/fontseal/fontseal/dsig/internal/cms"
)

// Changes says how a font differs from the one that was signed, by the record of
// tables in its signature. Tags come from the file and may hold any bytes. Each
// list is sorted, and none holds "DSIG".
type Changes struct {
	// Tables holds the tags of the tables that differ, are new or are gone. If it
	// is empty, only the packing or a WOFF's blocks differ.
	Tables []string

	// ByMember holds the same for each font in the file, in the file's order.
	ByMember [][]string

	// Unchanged holds the tags of all other tables.
	Unchanged []string

	// WOFFMetadata and WOFFPrivate report whether those blocks differ, are new or
	// are gone, where the signature covers them.
	WOFFMetadata, WOFFPrivate bool

	// Signer is the verdict that the signature would have if the font were
	// intact. The record is its signer's word, and is worth no more.
	Signer Status
}

// changesSince compares the font with the record of a signature whose
// cryptography holds. It returns nil if there is no record that can be read.
func (d *digester) changesSince(signer *cms.Signer, woff woffComparison, verdict Status) *Changes {
	signed, err := parseTableHashes(signer.Attribute(oidTableHashes).Raw)
	if err != nil {
		return nil
	}
	present, err := d.tableHashes()
	if err != nil {
		return nil
	}
	changes := compareTables(signed, present)
	changes.WOFFMetadata = woff.metadataDiffers
	changes.WOFFPrivate = woff.privateDiffers
	changes.Signer = verdict
	return changes
}

// compareTables matches a collection's fonts by their place in it.
func compareTables(signed, present tableHashes) *Changes {
	changes := new(Changes)
	var all []string
	for i := range max(len(signed), len(present)) {
		before := signed.byTag(i)
		after := present.byTag(i)
		tags := tagsOfEither(before, after)
		all = append(all, tags...)
		changed := slices.DeleteFunc(tags, func(tag string) bool { return slices.Equal(before[tag], after[tag]) })
		changes.Tables = append(changes.Tables, changed...)
		if i < len(present) {
			changes.ByMember = append(changes.ByMember, changed)
		}
	}
	changes.Tables = sortedSet(changes.Tables)
	changes.Unchanged = slices.DeleteFunc(sortedSet(all), func(tag string) bool {
		_, changed := slices.BinarySearch(changes.Tables, tag)
		return changed
	})
	return changes
}

func sortedSet(tags []string) []string {
	slices.Sort(tags)
	return slices.Compact(tags)
}

// byTag returns the tables of one font, if the file has so many. It keeps every
// table of a tag, so that a second one can't hide behind the one that was signed.
func (h tableHashes) byTag(member int) map[string][]tableHash {
	tables := map[string][]tableHash{}
	if member < len(h) {
		for _, t := range h[member] {
			tables[t.tag] = append(tables[t.tag], t)
		}
	}
	return tables
}

func tagsOfEither(a, b map[string][]tableHash) []string {
	var tags []string
	for tag := range a {
		tags = append(tags, tag)
	}
	for tag := range b {
		tags = append(tags, tag)
	}
	return sortedSet(tags)
}
