package dsig

import (
	"bytes"
	"compress/zlib"
	"slices"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

const licence = `<metadata version="1.0"><license><text>One site</text></license></metadata>`

func TestASignatureInAWOFFCoversItsBlocks(t *testing.T) {
	type blocks struct{ metadata, private string }
	huge := strings.Repeat(" ", 1<<20)
	kinds := []blocks{{}, {licence, ""}, {"", "order 1"}, {licence, "order 1"}, {"<a/>", "order 2"}, {huge + "a", ""}, {huge + "b", ""}}
	for i, made := range kinds {
		font := signed(parse(kit.WOFF(plain().Bytes(), made.metadata, made.private)), acme, SignOptions{})
		for j, found := range kinds {
			s := verify(parse(kit.WOFF(font.Unpacked(), found.metadata, found.private))).Signatures[0]
			switch {
			case i == j && s.Status == Trusted && s.CoversWOFF:
			case i == j, s.Status != Modified:
				t.Errorf("signed as %d and found as %d, it is %s", i, j, s.Status)
			case s.Changes.WOFFMetadata != (made.metadata != found.metadata), s.Changes.WOFFPrivate != (made.private != found.private):
				t.Errorf("signed as %d and found as %d, the changes are %+v", i, j, s.Changes)
			}
		}
		unpacked := verify(parse(font.Unpacked()))
		if unpacked.Status != Trusted || (len(unpacked.Notes) == 0) != (made == blocks{}) {
			t.Errorf("signed as %d and unpacked, it is %s with the notes %q", i, unpacked.Status, unpacked.Notes)
		}
	}
}

func TestMetadataCountsAsAReaderWouldSeeIt(t *testing.T) {
	const lengthAt, offsetAt, storedAt, sizeAt = 8, 24, 28, 32
	woff := signed(parse(kit.WOFF(plain().Bytes(), licence, "")), acme, SignOptions{}).Bytes()
	storedAs := func(stored []byte, size int) *Report {
		data := slices.Concat(woff[:be.Uint32(woff[offsetAt:])], stored)
		be.PutUint32(data[lengthAt:], uint32(len(data)))
		be.PutUint32(data[storedAt:], uint32(len(stored)))
		be.PutUint32(data[sizeAt:], uint32(size))
		return verify(parse(data))
	}
	var loose bytes.Buffer
	w := kit.Must(zlib.NewWriterLevel(&loose, zlib.NoCompression))
	kit.Must(w.Write([]byte(licence)))
	kit.Check(w.Close())

	want(t, storedAs(loose.Bytes(), len(licence)), Trusted, "")
	want(t, storedAs(loose.Bytes(), len(licence)+1), Modified, "")
	want(t, storedAs(slices.Concat(loose.Bytes(), []byte("cargo")), len(licence)), Modified, "")
	want(t, storedAs([]byte(licence), len(licence)), Modified, "")
}

func TestASignatureFromBeforeTheWOFFCoversTheFontAlone(t *testing.T) {
	report := verify(parse(kit.WOFF(signed(plain(), acme, SignOptions{}).Bytes(), licence, "")))
	if report.Status != Trusted || report.Signatures[0].CoversWOFF {
		t.Errorf("got %+v", report.Signatures[0])
	}
}
