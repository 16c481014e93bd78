package compare

import (
	"bytes"
	"maps"
	"slices"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// compareTables fills Tables with the tags of those that differ, are new or are gone, but
// for those that differ only as a converter or a signature makes them.
func (c *Content) compareTables(old, new font.Tables) {
	tags := slices.Concat(slices.Collect(maps.Keys(old)), slices.Collect(maps.Keys(new)))
	slices.Sort(tags)
	sameOutlines := old.Has("glyf") && sameBytes(old, new, "glyf", "loca")
	if !sameOutlines {
		stored := outline.CompareStored(old, new)
		c.Hints, c.OverlapFlags = stored.Hints, stored.OverlapFlags
		sameOutlines = stored == outline.StoredDifference{}
	}
	c.Tables = slices.DeleteFunc(slices.Compact(tags), func(tag string) bool {
		switch {
		case tag == "DSIG" || sameBytes(old, new, tag):
			return true
		case !old.Has(tag) || !new.Has(tag):
			return false
		case tag == "glyf" || tag == "loca":
			return sameOutlines
		case tag == "head":
			return bytes.Equal(old.LastingHead(sameOutlines), new.LastingHead(sameOutlines))
		case tag == "name":
			return sameNames(old, new)
		}
		return tag == "post" && samePost(old, new)
	})
}

func sameBytes(old, new font.Tables, tags ...string) bool {
	return !slices.ContainsFunc(tags, func(tag string) bool {
		return old.Has(tag) != new.Has(tag) || !bytes.Equal(old[tag], new[tag])
	})
}

// samePost sees through fontTools, which stores the same glyph names in another way
// whenever it saves a font.
func samePost(old, new font.Tables) bool {
	const headerSize = 32
	sameHeader := bytes.Equal(old.Read("post").Bytes(0, headerSize), new.Read("post").Bytes(0, headerSize))
	if !sameHeader || old.GlyphCount() != new.GlyphCount() {
		return false
	}
	before := outline.PostNames(old)
	return before != nil && slices.Equal(before, outline.PostNames(new))
}
