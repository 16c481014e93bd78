package archive

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func headers(data []byte) []*zip.File {
	return kit.Must(zip.NewReader(bytes.NewReader(data), int64(len(data)))).File
}

func TestRewriteKeepsAllButTheContent(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		var items []item
		changed := map[string]string{"Acme/SHA256SUMS": "sums"}
		for n := range 1 + random.IntN(6) {
			i := file(fmt.Sprint("Acme/", random.Int()), strings.Repeat("old", random.IntN(99))).mode(fs.FileMode(random.IntN(0o1000)))
			i.Comment, i.Modified = fmt.Sprint("comment ", n), time.Unix(1e9+random.Int64N(1e8), 0).UTC()
			items = append(items, []item{i, i.stored(), i.raw(packedOf(i.data))}[random.IntN(3)])
			if random.IntN(2) == 0 {
				changed[i.Name] = strings.Repeat("new", random.IntN(99))
			}
		}
		before := build(items...)
		after := kit.Must(rewrite(before, changed))
		want := mustHold(t, before)
		maps.Copy(want, changed)
		if got := mustHold(t, after); !maps.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
		z, now := kit.Must(open(before)), headers(after)
		for i, was := range headers(before) {
			is := now[i]
			if is.Name != was.Name || is.Mode() != was.Mode() || !is.Modified.Equal(was.Modified) ||
				is.Comment != was.Comment || !bytes.Equal(is.Extra, was.Extra) {
				t.Fatalf("%+v became %+v", was.FileHeader, is.FileHeader)
			}
			if _, ok := changed[was.Name]; !ok && !bytes.Contains(after, before[z.entries[i].offset:z.entries[i].next]) {
				t.Fatalf("%s was not copied as it was", was.Name)
			}
		}
		if last := now[len(now)-1]; last.Name != "Acme/SHA256SUMS" || last.Mode() != 0o644 {
			t.Fatalf("the last entry is %+v", last.FileHeader)
		}
	}
}

func TestNewNamesAreSpeltAsTheirNeighbours(t *testing.T) {
	for _, c := range []struct {
		neighbour item
		name, raw string
	}{
		{file("Caf\x82/a", ""), "Caf%82/SHA256SUMS", "Caf\x82/SHA256SUMS"},
		{file("Caf\x82.woff2", ""), "Caf%82.woff2.label", "Caf\x82.woff2.label"},
		{file(`Acme\OTF\a`, ""), "Acme/SHA256SUMS", `Acme\SHA256SUMS`},
		{file("./Acme/a", ""), "Acme/SHA256SUMS", "./Acme/SHA256SUMS"},
		{file("\x95\x5c\x8e\xa6/a", ""), "%95%5C%8E%A6/b", "\x95\x5c\x8e\xa6/b"},
		{file("Lodz/a", "").unicodePath("Łódź/a"), "Łódź/b", "Lodz/b"},
		{file("Acme/a", ""), "Acme/é", "Acme/é"},
	} {
		after := kit.Must(rewrite(build(c.neighbour), map[string]string{c.name: "new"}))
		if raw := headers(after)[1].Name; raw != c.raw || mustHold(t, after)[c.name] != "new" {
			t.Errorf("%s is spelt %q, want %q", c.name, raw, c.raw)
		}
	}
}

func TestRewriteRefusesWhatWouldNotOpen(t *testing.T) {
	for name, cause := range map[string]string{
		"Acme/LICENCE.txt": "duplicate",
		"Acme/empty/below": "both a file and a folder",
		"Acme/OTF":         "not a file",
		"../up":            "can't be a name",
		`a\b`:              "can't be a name",
	} {
		out, err := rewrite(sample, map[string]string{name: ""})
		wantError(t, err, cause)
		if len(out) > 0 {
			t.Errorf("%s: something was written", name)
		}
	}
}

func TestSpooledEntriesAreReadBack(t *testing.T) {
	spool := kit.Must(os.Create(filepath.Join(t.TempDir(), "spool")))
	defer func() { _ = spool.Close() }()
	files := map[string]string{"a": strings.Repeat("packs well", 99), "b": "short", "c": ""}
	changed, offset := map[string]Entry{}, int64(0)
	for name, content := range files {
		changed[name] = kit.Must(kit.Must(Pack([]byte(content))).Spool(spool, offset))
		offset += changed[name].PackedSize()
	}
	var out bytes.Buffer
	z := kit.Must(open(build(file("a", "old"))))
	kit.Check(z.Rewrite(&out, changed))
	if got := mustHold(t, out.Bytes()); !maps.Equal(got, files) {
		t.Errorf("got %q", got)
	}
	kit.Check(spool.Truncate(offset - 1))
	wantError(t, z.Rewrite(io.Discard, changed), "cut off")
}

func TestRewriteReportsAFailedWrite(t *testing.T) {
	r, w := io.Pipe()
	kit.Check(r.Close())
	if err := kit.Must(open(sample)).Rewrite(w, nil); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestRewriteTurnsToZip64ForManyEntries(t *testing.T) {
	changed := map[string]Entry{}
	for i := range math.MaxUint16 {
		changed[fmt.Sprint(i)] = Entry{}
	}
	var out bytes.Buffer
	kit.Check(kit.Must(open(sample)).Rewrite(&out, changed))
	want := len(headers(sample)) + len(changed)
	if ours, theirs := len(kit.Must(open(out.Bytes())).entries), len(headers(out.Bytes())); ours != want || theirs != want {
		t.Errorf("we find %d entries and archive/zip %d, want %d", ours, theirs, want)
	}
	kit.Run(t, "", "unzip", "-tq", kit.Write(t.TempDir(), "many.zip", out.Bytes()))
}
