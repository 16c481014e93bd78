package compare

import (
	"bytes"
	"maps"
	"slices"
	"strconv"

	face "github.com/fontseal/fontseal/app/internal/font"
)

// differingTables returns the tags of the tables that differ, are new or are gone,
// but for those that differ only as a converter or a signature makes them.
func differingTables(old, new face.Tables) []string {
	tags := slices.Concat(slices.Collect(maps.Keys(old)), slices.Collect(maps.Keys(new)))
	slices.Sort(tags)
	tags = slices.DeleteFunc(slices.Compact(tags), func(tag string) bool {
		return tag == "DSIG" || sameBytes(old, new, tag)
	})
	drop := func(dropped ...string) {
		tags = slices.DeleteFunc(tags, func(tag string) bool { return slices.Contains(dropped, tag) })
	}
	sameOutlines := sameTrueTypeGlyphs(old, new)
	if sameOutlines {
		drop("glyf", "loca")
	}
	if old.Has("head") && new.Has("head") && bytes.Equal(lastingHead(old, sameOutlines), lastingHead(new, sameOutlines)) {
		drop("head")
	}
	if slices.Contains(tags, "post") && samePost(old, new) {
		drop("post")
	}
	return tags
}

func sameBytes(old, new face.Tables, tags ...string) bool {
	return !slices.ContainsFunc(tags, func(tag string) bool {
		return old.Has(tag) != new.Has(tag) || !bytes.Equal(old[tag], new[tag])
	})
}

// Places in head.
const (
	checksumAdjustmentAt = 8
	headFlagsAt          = 16
	datesAt              = 20 // created, then modified
	indexToLocFormatAt   = 50
	headSize             = 54
)

// lastingHead returns head without what changes whenever a font is saved or packed.
// The size of loca's entries is only packing if the glyphs came through it unchanged.
func lastingHead(tables face.Tables, sameOutlines bool) []byte {
	const wasWOFF2 = 0x08 // bit 11 of the flags
	head := slices.Clone(tables["head"])
	if len(head) < headSize {
		return head
	}
	clear(head[checksumAdjustmentAt:][:4])
	clear(head[datesAt:][:16]) // fontTools rewrites a date of creation that looks wrong
	head[headFlagsAt] &^= wasWOFF2
	if sameOutlines {
		clear(head[indexToLocFormatAt:][:2])
	}
	return head
}

// samePost sees through fontTools, which stores the same glyph names in another way
// whenever it saves a font.
func samePost(old, new face.Tables) bool {
	before, after := spelledOutPost(old), spelledOutPost(new)
	return before != nil && slices.Equal(before, after)
}

// spelledOutPost returns the header of a post table that has names, and then each
// glyph's name or standard number. It returns nil for any other.
func spelledOutPost(tables face.Tables) []string {
	const withNames, headerSize, standardNames = 0x00020000, 32, 258
	post := tables.Read("post")
	if post.Uint32(0) != withNames {
		return nil
	}
	count, indexes := post.Uint16(headerSize), headerSize+2
	var stored []string
	for at := indexes + 2*count; at < len(tables["post"]); at += 1 + post.Uint8(at) {
		stored = append(stored, string(post.Bytes(at, 1+post.Uint8(at))))
	}
	parts := []string{string(post.Bytes(0, headerSize))}
	for glyph := range count {
		switch index := post.Uint16(indexes + 2*glyph); {
		case index < standardNames:
			parts = append(parts, "#"+strconv.Itoa(index))
		case index-standardNames < len(stored):
			parts = append(parts, "="+stored[index-standardNames])
		default:
			return nil
		}
	}
	if !post.OK() {
		return nil
	}
	return parts
}
