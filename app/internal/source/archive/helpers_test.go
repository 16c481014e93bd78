package archive

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"hash/crc32"
	"io"
	"io/fs"
	"slices"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// An item is an entry for build, which has archive/zip write it.
type item struct {
	zip.FileHeader
	data   string
	packed []byte // if set, written as it is
}

func file(name, data string) item {
	return item{FileHeader: zip.FileHeader{Name: name, Method: zip.Deflate, NonUTF8: true}, data: data}
}

func (i item) with(change func(*item)) item { change(&i); return i }

func (i item) stored() item { return i.with(func(i *item) { i.Method = zip.Store }) }

func (i item) mode(mode fs.FileMode) item { return i.with(func(i *item) { i.SetMode(mode) }) }

func (i item) raw(packed []byte) item { return i.with(func(i *item) { i.packed = packed }) }

func (i item) unicodePath(name string) item {
	i.Extra = appendExtra(i.Extra, extraUnicodePath, append(le.AppendUint32([]byte{1}, crc32.ChecksumIEEE([]byte(i.Name))), name...))
	return i
}

func build(items ...item) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, i := range items {
		if i.packed == nil {
			kit.Must(io.WriteString(kit.Must(w.CreateHeader(&i.FileHeader)), i.data))
			continue
		}
		i.CRC32, i.CompressedSize64 = crc32.ChecksumIEEE([]byte(i.data)), uint64(len(i.packed))
		i.UncompressedSize64 = max(i.UncompressedSize64, uint64(len(i.data)))
		kit.Must(kit.Must(w.CreateRaw(&i.FileHeader)).Write(i.packed))
	}
	kit.Check(w.Close())
	return out.Bytes()
}

func packedOf(data string) []byte {
	var out bytes.Buffer
	w := kit.Must(flate.NewWriter(&out, flate.BestSpeed))
	kit.Must(io.WriteString(w, data))
	kit.Check(w.Close())
	return out.Bytes()
}

// patch overwrites bytes at a distance from the last of a mark.
func patch(data []byte, mark string, distance int, with ...byte) []byte {
	data = slices.Clone(data)
	copy(data[bytes.LastIndex(data, []byte(mark))+distance:], with)
	return data
}

func open(data []byte) (*Zip, error) { return Open(bytes.NewReader(data), int64(len(data))) }

// contents opens and checks a zip, and returns its files.
func contents(data []byte) (map[string]string, error) {
	z, err := open(data)
	if err != nil {
		return nil, err
	}
	files, err := filesOf(z)
	if err != nil {
		return nil, err
	}
	return files, z.Check()
}

func filesOf(tree fs.FS) (map[string]string, error) {
	files := map[string]string{}
	return files, fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			var data []byte
			data, err = fs.ReadFile(tree, name)
			files[name] = string(data)
		}
		return err
	})
}

func mustHold(t *testing.T, data []byte) map[string]string {
	t.Helper()
	files, err := contents(data)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func rewrite(data []byte, files map[string]string) ([]byte, error) {
	changed := map[string]Entry{}
	for name, content := range files {
		changed[name] = kit.Must(Pack([]byte(content)))
	}
	var out bytes.Buffer
	err := kit.Must(open(data)).Rewrite(&out, changed)
	return out.Bytes(), err
}

func wantError(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want an error with %q", err, cause)
	}
}
