package archive

import (
	"archive/tar"
	"bytes"
	"fmt"
	"hash/crc32"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

var unpackers = []string{
	`unzip -qo "$0"`,
	`bsdtar -xf "$0"`,
	`cat "$0" | bsdtar -xf -`,
	`python3 -m zipfile -e "$0" .`,
}

func needUnpackers(t *testing.T) {
	kit.NeedLinux(t, "Debian's unzip and bsdtar")
	kit.Need(t, "unzip", "bsdtar", "python3")
}

// unpackWith returns the files that a program makes, even if it then fails.
func unpackWith(t *testing.T, program string, data []byte) map[string]string {
	to := t.TempDir()
	kit.Run(t, to, "sh", "-c", "export LC_ALL=C.UTF-8; "+program+" || true", kit.Write(t.TempDir(), "test.zip", data))
	return kit.Must(filesOf(os.DirFS(to)))
}

func (i item) extra(id uint16, data []byte) item {
	i.Extra = appendExtra(slices.Clone(i.Extra), id, data)
	return i
}

// pathFor adds a Unicode path that has the CRC of any name.
func (i item) pathFor(of, name string) item {
	return i.extra(extraUnicodePath, append(le.AppendUint32([]byte{1}, crc32.ChecksumIEEE([]byte(of))), name...))
}

// onlyIn leaves a zip's one Unicode path only in the header with a mark.
func onlyIn(mark string, data []byte) []byte {
	const id = "up"
	at := bytes.Index(data, []byte(id))
	if mark == localMark {
		at = bytes.LastIndex(data, []byte(id))
	}
	data[at] = 0xCA
	return data
}

const unknownExtra = 0xCAFE

// overlaid returns a zip whose bytes from an offset on are another archive's.
// They lie in an extra field, so the zip's files are as they were.
func overlaid(other []byte, from int) []byte {
	data := build(file("Licence.txt", "one user").extra(unknownExtra, make([]byte, len(other))))
	copy(data[from:], other[from:])
	return data
}

// alsoTar returns a zip whose own header is the name in a tar header.
func alsoTar(format tar.Format, signed bool) []byte {
	var other bytes.Buffer
	w := tar.NewWriter(&other)
	kit.Check(w.WriteHeader(&tar.Header{Name: "first", Format: format}))
	kit.Check(w.WriteHeader(&tar.Header{Name: "Licence.txt", Mode: 0o644, Size: 3, Format: format}))
	kit.Must(w.Write([]byte("all")))
	kit.Check(w.Close())
	data := overlaid(other.Bytes(), 100)
	if signed {
		clear(data[257:265]) // and without a mark, as the oldest tars
	}
	copy(data[148:], "        ")
	sum := 0
	for _, b := range data[:tarBlock] {
		sum += int(b)
		if signed && b >= 0x80 {
			sum -= 0x100
		}
	}
	copy(data[148:], fmt.Sprintf("%06o\x00", sum))
	return data
}

func alsoISO(t *testing.T) []byte {
	folder := t.TempDir()
	kit.Write(folder, "Licence.txt", []byte("all"))
	kit.Run(t, folder, "bsdtar", "--format", "iso9660", "--options", "!pad,!joliet", "-cf", "disc.iso", "Licence.txt")
	return overlaid(kit.Read(folder, "disc.iso"), 100)
}

// withZip64End gives a zip both end records, with a count of disks.
func withZip64End(data []byte, disks byte) []byte {
	end := kit.Must(open(data)).end
	wide := ending{data: end.data}.describing(1<<16, end.length, end.offset)
	copy(wide[end64Length+locatorLength:], end.data)
	wide = ending{data: wide, record: end64Length + locatorLength}.describing(end.count, end.length, end.offset)
	wide[end64Length+16] = disks
	return slices.Concat(data[:end.offset+end.length], wide)
}

// cutFromFirst takes bytes out of the end of the first of two entries.
func cutFromFirst(data []byte, fromEnd, length int64) []byte {
	z := kit.Must(open(data))
	second := z.entries[1]
	_, _, offset, _ := numbers(second.central)
	offset.set(second.offset - length)
	start := second.offset - fromEnd
	return slices.Concat(data[:start], data[start+length:z.end.offset], z.entries[0].central, second.central,
		z.end.describing(2, z.end.length, z.end.offset-length))
}

// Each zip here must be refused, and the programs must show why: they make
// different files of it.
func TestAZipThatUnpackersDisagreeOnIsRefused(t *testing.T) {
	needUnpackers(t)
	licence, bold := file("Licence.txt", "one user"), file("Bold.otf", "bold")
	utf8Flag := func(i *item) { i.NonUTF8 = false }
	for _, c := range []struct {
		name  string
		zip   []byte
		cause string
	}{
		{"a tar", alsoTar(tar.FormatUSTAR, false), "also a tar"},
		{"a GNU tar", alsoTar(tar.FormatGNU, false), "also a tar"},
		{"an old tar", alsoTar(tar.FormatUSTAR, true), "also a tar"},
		{"a disc", alsoISO(t), "also a disk image"},
		{"a Unicode path", build(bold.unicodePath("Light.otf")), "also named"},
		{"one in the header alone", onlyIn(localMark, build(bold.unicodePath("Light.otf"))), "also named"},
		{"one in the directory alone", onlyIn(centralMark, build(bold.unicodePath("Light.otf"))), "also named"},
		{"a word for a letter", build(file("Lightre.otf", "").unicodePath("Légère.otf")), "also named"},
		{"a word for another script", build(file("Evil.otf", "").unicodePath("ゴシック.otf")), "also named"},
		{"two names in UTF-8", build(file("太字.otf", "").unicodePath("細字.otf")), "also named"},
		{"swapped in a code page", build(file("\x82", "1").unicodePath("è"), file("\x8a", "2").unicodePath("é")), "also named"},
		{"a path for a path", build(bold.unicodePath("Bold.otf").pathFor("Bold.otf", "Light.otf")), "also named"},
		{"a path for a Unicode path", build(file("Cafe", "").unicodePath("Café").pathFor("Café", "Evil")), "also named"},
		{"a path for the composed name", build(file("Cafe\u0301", "").with(utf8Flag).pathFor("Caf\u00e9", "Evil")), "also named"},
		{"a folder by its path", onlyIn(localMark, build(bold.unicodePath("Bold.otf/"))), "also named"},
		{"an empty path", build(bold.unicodePath("")), "also named"},
		{"another name in the header", patch(build(bold), localMark, localLength, 'G'), "also named"},
		{"an extra field past its end", patch(build(licence, bold.extra(unknownExtra, nil)), localMark, localLength+len(bold.Name)+2, 9), "cut short"},
		{"an empty field of times", build(licence, bold.extra(extraTimes, nil)), "cut short"},
		{"stored data with no mark after it", cutFromFirst(build(licence.stored(), bold), 16, markLength), "unclear where"},
		{"narrow sizes after a zip64 header", build(licence.extra(extraZip64, make([]byte, 16)), bold), "unclear where"},
		{"zip64 on no disk", withZip64End(build(licence, bold, file("Light.otf", "light")), 0), "two end records"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			_, err := contents(c.zip)
			wantError(t, err, c.cause)
			first := unpackWith(t, unpackers[0], c.zip)
			differs := func(program string) bool { return !maps.Equal(unpackWith(t, program, c.zip), first) }
			if !slices.ContainsFunc(unpackers[1:], differs) {
				t.Errorf("all the programs make %q", first)
			}
		})
	}
}

func TestOddZipsThatUnpackersAgreeOnAreRead(t *testing.T) {
	needUnpackers(t)
	licence, bold := file("Licence.txt", "one user"), file("Bold.otf", "bold")
	disc := alsoISO(t)
	for name, data := range map[string][]byte{
		"a stored tar":            build(file("inner.tar", string(alsoTar(tar.FormatUSTAR, false))).stored()),
		"a stored disc":           build(file("inner.iso", string(disc)).raw(disc).stored()),
		"a renamed entry":         build(bold.pathFor("Old.otf", "Öld.otf")),
		"padding, as by zipalign": build(bold.with(func(i *item) { i.Extra = make([]byte, 7) })),
		"zip64 with no need":      withZip64End(build(licence, bold), 1),
		"a bare descriptor":       cutFromFirst(build(licence, bold), 16, markLength),
		"a long comment":          append(patch(build(bold), endMark, 20, 0, 0x80), strings.Repeat("x", 0x8000)...),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			want := mustHold(t, data)
			for _, program := range unpackers {
				if got := unpackWith(t, program, data); !maps.Equal(got, want) {
					t.Errorf("%s: got %.20q, want %.20q", program, got, want)
				}
			}
		})
	}
}

func TestOtherDisguisesAreRefused(t *testing.T) {
	commented := func(comment string) []byte {
		comment += strings.Repeat("\x00", imageTrailer-len(comment))
		return append(patch(build(file("a", "")), endMark, 20, 0, 2), comment...)
	}
	for comment, cause := range map[string]string{
		"koly\x00\x00\x00\x04\x00\x00\x02\x00": "also a disk image",
		"conectix":                             "also a disk image",
		"see " + rarMark:                       "another archive",
		sevenZipMark:                           "another archive",
	} {
		_, err := open(commented(comment))
		wantError(t, err, cause)
	}
}
