package archive

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"testing/iotest"
	"time"
	"unicode/utf8"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

var sample = build(
	file("Acme/", ""),
	file("Acme/OTF/Bold.otf", strings.Repeat("bold ", 40)),
	file("Acme/Licence.txt", "licence").stored(),
	file("Acme/empty", ""),
	file("Acme/plain", "no descriptor").raw(packedOf("no descriptor")),
	file("__MACOSX/Acme/._Licence.txt", "litter"),
)

func TestZipIsAFileSystem(t *testing.T) {
	z := kit.Must(open(sample))
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			if err := fstest.TestFS(z, "Acme/OTF/Bold.otf", "Acme/Licence.txt", "Acme/empty", "__MACOSX/Acme"); err != nil {
				t.Error(err)
			}
		})
	}
	readers.Wait()
	if _, err := z.Open("acme/licence.txt"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a name in another case: %v", err)
	}
}

func TestLinksAreShownAndNeverFollowed(t *testing.T) {
	link := le.AppendUint16(nil, unixLink|0o777)
	extra := func(id uint16, data ...[]byte) item {
		return file("link", "font").with(func(i *item) { i.Extra = appendExtra(nil, id, slices.Concat(data...)) })
	}
	for name, i := range map[string]item{
		"by its mode":             file("link", "font").mode(fs.ModeSymlink),
		"by ASi's field":          extra(extraASi, make([]byte, 4), link),
		"by libarchive's field":   extra(extraLibarchive, []byte{5, 30, systemUnix, 0, 0}, link),
		"by a mode under Windows": file("link", "font").with(func(i *item) { i.ExternalAttrs = unixLink << 16 }),
	} {
		z := kit.Must(open(build(file("font", "secret"), i)))
		if mode := kit.Must(z.Stat("link")).Mode(); mode&fs.ModeSymlink == 0 {
			t.Errorf("%s: the mode is %v", name, mode)
		}
		if data, err := fs.ReadFile(z, "link"); err == nil {
			t.Errorf("%s: read %q", name, data)
		}
	}
}

func TestRefusals(t *testing.T) {
	a, b := file("a", "first"), file("b", "second")
	one, plain := build(a), build(a.raw(packedOf("first")))
	hidden := one[:bytes.Index(one, []byte(centralMark))]
	names := func(names ...string) []byte {
		var items []item
		for _, name := range names {
			items = append(items, file(name, "").stored())
		}
		return build(items...)
	}
	// unlist takes one of two entries out of the directory, and leaves its data.
	unlist := func(keep int) []byte {
		z := kit.Must(open(build(a, b)))
		central := z.entries[keep].central
		return slices.Concat(build(a, b)[:z.end.offset], central, z.end.describing(1, int64(len(central)), z.end.offset))
	}
	descriptor := func(crc uint32, size int) string {
		return string(le.AppendUint32(le.AppendUint32(le.AppendUint32([]byte(descriptorMark), crc), uint32(size)), uint32(size)))
	}
	huge := func(name string) item {
		return file(name, "").raw(make([]byte, 2<<20)).with(func(i *item) { i.UncompressedSize64 = MaxUnpacked/2 + 1 })
	}
	var deep []string
	for i := range MaxEntries/MaxDepth + 1 {
		deep = append(deep, fmt.Sprint(i, strings.Repeat("/a", MaxDepth)))
	}
	var long []string
	for i := range 400 {
		long = append(long, fmt.Sprint(i, strings.Repeat("a", 3000), strings.Repeat("/a", MaxDepth)))
	}

	for _, c := range []struct {
		name  string
		zip   []byte
		cause string
	}{
		{"not a zip", []byte("OTTO and so on"), "not a zip"},
		{"nothing", nil, "not a zip"},
		{"twice", names("a", "a"), "“a” is in it twice"},
		{"by case", names("OTF/Bold", "OTF/bold"), "“OTF/Bold” and “OTF/bold” as one"},
		{"folders by case", names("OTF/a", "otf/b"), "“OTF” and “otf” as one"},
		{"by full case folding", names("Straße", "STRASSE"), "duplicate"},
		{"by accent form", names("Caf\u00e9", "Cafe\u0301"), "accents in two forms"},
		{"by separator", names("a/b", `a\b`), "duplicate"},
		{"by a dot", names("a/b", "./a//b"), "duplicate"},
		{"by a trailing dot", names("a", "a. "), "duplicate"},
		{"by a VMS version", names("a", "a;1"), "duplicate"},
		{"by a control character", names("ab", "a\x01b"), "a<U+0001>b"},
		{"file, then folder", names("a", "a/b"), "both a file and a folder"},
		{"folder, then file", names("a/b", "a"), "both a file and a folder"},
		{"below a link", build(a.mode(fs.ModeSymlink), file("a/b", "")), "both a file and a folder"},
		{"upward", names("a/../../b"), "outside its folder"},
		{"upward on Windows", names(`..\b`), "outside its folder"},
		{"upward once unzip has cleaned it", names(".\x01./b"), "outside its folder"},
		{"absolute", names("/etc/passwd"), "outside its folder"},
		{"a drive", names(`C:\b`), "outside its folder"},
		{"upward by its Unicode path", build(a.unicodePath("../a")), "outside its folder"},
		{"no name", names(""), "not a file's name"},
		{"a zero in the name", names("a\x00b"), "not a file's name"},
		{"a long name", names(strings.Repeat("a", MaxName+1)), "longer than"},
		{"two names", build(a.unicodePath("b")), "also named"},
		{"two names, one accented", build(file("Caf.exe", "").unicodePath("Café.otf")), "also named"},
		{"two Unicode paths", build(file("\x82", "").unicodePath("é").unicodePath("è")), "also named"},
		{"another's name in the code page", build(file("Cafe", ""), file("Cafe", "").unicodePath("Café")), "duplicate"},
		{"encrypted", patch(one, centralMark, 8, 9), "encrypted"},
		{"LZMA", patch(one, centralMark, 10, 14), "LZMA"},
		{"an unknown method", patch(one, centralMark, 10, 77), "method 77"},
		{"a version that unzip skips", patch(one, centralMark, 6, 63), "features"},
		{"a volume label, which unzip skips", patch(one, centralMark, 38, dosVolume), "unclear"},
		{"a folder by its mode alone", build(a.mode(fs.ModeDir)), "unclear"},
		{"a folder with data", bytes.ReplaceAll(build(file("dir_", "data")), []byte("dir_"), []byte("dir/")), "data of its own"},
		{"split", patch(one, endMark, 4, 1), "split"},
		{"too large", build(huge("a"), huge("b")), "more than 4 GB"},
		{"too many folders", names(deep...), "more than 100000"},
		{"too deep", names(strings.Repeat("a/", MaxDepth+1) + "b"), "more than 100 folders deep"},
		{"long paths of implied folders", names(long...), "more than 64 MiB"},
		{"larger than it can be", patch(plain, centralMark, 27, 1), "can't both be right"},
		{"overlapping", patch(build(a, b), centralMark, 42, 0), "overlaps"},
		{"another name in the header", patch(one, localMark, 30, 'b'), "“a” is also named “b”"},
		{"another method in the header", patch(one, localMark, 8, 0), "header of “a” disagrees"},
		{"another size in the header", patch(plain, localMark, 18, 1), "header of “a” disagrees"},
		{"another CRC in the header", patch(plain, localMark, 14, 1), "header of “a” disagrees"},
		{"encrypted by the header", patch(plain, localMark, 6, 1), "header of “a” disagrees"},
		{"another size in the descriptor", patch(one, descriptorMark, 8, 1), "sizes after “a” disagree"},
		{"an unlisted last entry", unlist(0), "leaves out follows “a”"},
		{"an unlisted first entry", unlist(1), "starts with data"},
		{"an uncounted record", patch(build(a, b), endMark, 8, 1, 0, 1), "more in it"},
		{"two zips in one", slices.Concat(build(b), one), "leaves out"},
		{"an entry after the end", slices.Concat(one, hidden), "follows its end"},
		{"a program before it", slices.Concat([]byte("MZ"), one), "self-extracting"},
		{"an entry in compressed data", build(a.raw(slices.Concat(packedOf("first"), hidden))), "hide another file"},
		{"an entry after a fitting CRC", build(file("a", "x"+descriptor(crc32.ChecksumIEEE([]byte("x")), 9)+string(hidden)).stored()), "hide another file"},
		{"an entry after a fitting size", build(file("a", "x"+descriptor(0, 1)+string(hidden)).stored()), "hide another file"},
		{"other data", build(a.raw(packedOf("First"))), "checksum"},
		{"more data", build(a.raw(packedOf("first and more"))), "not the size"},
		{"less data", build(a.raw(packedOf("fir"))), "not the size"},
		{"data in an empty file", build(file("a", "").raw(packedOf("surprise"))), "not the size"},
		{"not Deflate", build(a.raw([]byte{7, 7, 7})), "compressed data"},
	} {
		t.Run(c.name, func(t *testing.T) {
			// Check alone must find it, as for a file that nobody reads.
			z, err := open(c.zip)
			if err == nil {
				err = z.Check()
				_, byReading := filesOf(z)
				wantError(t, byReading, c.cause)
			}
			wantError(t, err, c.cause)
		})
	}
}

func TestEveryCutIsCalledOne(t *testing.T) {
	for length := markLength; length < len(sample); length++ {
		_, err := open(sample[:length])
		wantError(t, err, "cut off")
	}
}

func TestReadingJustTheSizeStillChecks(t *testing.T) {
	f := kit.Must(kit.Must(open(build(file("a", "first").raw(packedOf("First"))))).Open("a"))
	_, err := io.ReadFull(f, make([]byte, len("first")))
	wantError(t, err, "checksum")
}

func TestAStoredZipWithinAZipIsAPlainFile(t *testing.T) {
	z := kit.Must(open(build(file("inner.zip", string(sample)).stored())))
	data, err := io.ReadAll(iotest.OneByteReader(kit.Must(z.Open("inner.zip"))))
	if err != nil || !bytes.Equal(data, sample) {
		t.Errorf("read %d bytes of %d: %v", len(data), len(sample), err)
	}
}

func TestNoChangeOfOneByteGivesOtherFiles(t *testing.T) {
	want := mustHold(t, sample)
	for at := range sample {
		for bit := range 8 {
			changed := slices.Clone(sample)
			changed[at] ^= 1 << bit
			got, err := contents(changed)
			// A changed mode can make a file a link, which is shown as one.
			if err == nil && !maps.Equal(got, want) &&
				!slices.ContainsFunc(kit.Must(open(changed)).entries, func(r *record) bool { return r.mode&^fs.ModeDir&fs.ModeType != 0 }) {
				t.Fatalf("bit %d of byte %d gives %q", bit, at, got)
			}
		}
	}
}

// FuzzZip checks that archive/zip finds the same data in whatever we accept,
// and that it can be rewritten.
func FuzzZip(f *testing.F) {
	f.Add(sample)
	f.Add(build(file("Caf\x82\\a", "x").unicodePath(`Café\a`), file("\x95\x5c/b", "y").mode(fs.ModeSymlink)))
	f.Add(build(file("\x95\x5c/#U00e9?", "z").stored().unicodePath("表/é😀"), file("S\x9bren", "")))
	f.Add(withZip64End(create(false, time.Time{}), 1))
	f.Add(alsoTar(tar.FormatUSTAR, false))
	for _, name := range []string{"zip64.zip", "zip64-2.zip", "time-osx.zip", "winxp.zip", "crc32-not-streamed.zip"} {
		f.Add(goSample(f, name))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		files, err := contents(data)
		if err != nil {
			return
		}
		z := kit.Must(open(data))
		if _, err := tar.NewReader(bytes.NewReader(data)).Next(); err == nil {
			t.Fatal("archive/tar reads it too")
		}
		for _, comment := range z.Comments() {
			if !utf8.ValidString(comment.Text) {
				t.Fatalf("a comment is %q", comment.Text)
			}
		}
		// It may refuse what we accept, such as a malformed date.
		if theirs, err := zip.NewReader(bytes.NewReader(data), int64(len(data))); err == nil {
			if len(theirs.File) != len(z.entries) {
				t.Fatalf("archive/zip finds %d entries, not %d", len(theirs.File), len(z.entries))
			}
			for i, file := range theirs.File {
				if r, err := file.Open(); err == nil && z.entries[i].mode.IsRegular() {
					if got, _ := io.ReadAll(r); string(got) != files[z.entries[i].name] {
						t.Fatalf("archive/zip reads %q in %q", got, file.Name)
					}
				}
			}
		}
		if same := kit.Must(rewrite(data, nil)); !bytes.Equal(same, data) {
			t.Fatal("a rewrite without changes differs")
		}
		changed := map[string]string{}
		for _, name := range slices.Sorted(maps.Keys(files))[:min(1, len(files))] {
			changed[name], changed[name+".label"], changed[name+"-more"] = "new", "label", "more"
		}
		if out, err := rewrite(data, changed); err == nil {
			maps.Copy(files, changed)
			if got := mustHold(t, out); !maps.Equal(got, files) {
				t.Fatalf("got %q, want %q", got, files)
			}
		}
	})
}
