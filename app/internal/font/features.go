package font

import (
	"cmp"
	"slices"
	"strings"
)

// Features returns the tags of the features in GSUB and GPOS, sorted.
func (t Tables) Features() (tags []string, err error) {
	const featureListAt, recordSize = 6, 6
	for _, name := range []string{"GSUB", "GPOS"} {
		if !t.Has(name) {
			continue
		}
		table := t.Read(name)
		list := table.Uint16(featureListAt)
		for i := 0; list != 0 && i < table.Uint16(list) && table.OK(); i++ {
			tags = append(tags, strings.TrimSpace(string(table.Bytes(list+2+i*recordSize, 4))))
		}
		err = cmp.Or(err, table.Err())
	}
	slices.Sort(tags)
	return slices.Compact(tags), err
}
