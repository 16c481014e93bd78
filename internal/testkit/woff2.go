package testkit

import "slices"

// PackWOFF2 returns a sound WOFF2 file of the tables, each as it is. Its Brotli
// stream is stored, not compressed. A glyf that has no loca gets an empty one, since
// browsers refuse the one without the other.
func PackWOFF2(tables ...Table) []byte {
	has := func(tag string) bool { return slices.ContainsFunc(tables, func(t Table) bool { return t.Tag == tag }) }
	if has("glyf") && !has("loca") {
		tables = append(slices.Clip(tables), Table{Tag: "loca"})
	}
	var directory, data []byte
	for _, t := range tables {
		flags := byte(0x3F) // the tag follows
		if t.Tag == "glyf" || t.Tag == "loca" {
			flags |= 0xC0 // not transformed
		}
		length := []byte{byte(len(t.Data) & 0x7F)}
		for n := len(t.Data) >> 7; n > 0; n >>= 7 {
			length = slices.Insert(length, 0, byte(n)|0x80)
		}
		directory, data = slices.Concat(directory, []byte{flags}, []byte(t.Tag), length), append(data, t.Data...)
	}
	var stream []byte
	shift := 1 // past the bit that gives the window's size
	for block := range slices.Chunk(data, 1<<16) {
		header := (1<<16 | (len(block) - 1)) << 3 << shift // not the last; four digits of length; stored
		stream, shift = append(append(stream, byte(header), byte(header>>8), byte(header>>16)), block...), 0
	}
	stream = append(stream, 3) // the last block, and empty
	rest := pad(append(directory, stream...))
	return append(words([]byte("wOF2"), 0x10000, 48+len(rest), len(tables)<<16, len(Font(tables...)), len(stream), 0, 0, 0, 0, 0, 0), rest...)
}
