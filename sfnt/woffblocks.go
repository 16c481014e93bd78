package sfnt

import "slices"

// maxMetadata bounds the metadata that is inflated. Real blocks have a few KB.
const maxMetadata = 1 << 20

// WOFFBlocks is what a WOFF holds beside its font. A block that is absent is empty.
type WOFFBlocks struct {
	// Metadata is XML, which may state a licence.
	Metadata []byte

	// Compressed reports that the metadata is damaged or would pass 1 MB. Metadata is
	// then as it is stored, after the four bytes in which the header gives its size.
	Compressed bool

	Private []byte
}

// WOFFBlocks returns a WOFF's metadata and private data. Other formats have none.
func (f *Font) WOFFBlocks() WOFFBlocks {
	if f.format != WOFF {
		return WOFFBlocks{}
	}
	w := f.woff
	if len(w.metadata) == 0 {
		return WOFFBlocks{Private: w.private}
	}
	sizeField := span{woffMetaOrigLength, 4}.in(w.file)
	if size := be.Uint32(sizeField); size > 0 && size <= maxMetadata {
		metadata := make([]byte, size)
		if decompress(metadata, w.metadata) == nil {
			return WOFFBlocks{Metadata: metadata, Private: w.private}
		}
	}
	return WOFFBlocks{Metadata: slices.Concat(sizeField, w.metadata), Compressed: true, Private: w.private}
}
