package secrets_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/base64"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"unicode/utf16"

	"github.com/fontseal/fontseal/app/internal/secrets"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

const password = `quill & "ïnk" $2`

var (
	acme   = kit.NewRoot("Root").Issue("Acme Type")
	search = secrets.New([]string{password, "short"}, [][]byte{[]byte("1234\n"), nil})
)

func find(t *testing.T, name string, data []byte) secrets.Finding {
	t.Helper()
	return kit.Must(search.In(t.Context(), name, bytes.NewReader(data), 1<<30))
}

func join(parts ...string) []byte {
	var all []byte
	for _, part := range parts {
		all = append(all, part...)
	}
	return all
}

func noise(random *rand.Rand, size int) []byte {
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(random.Uint32())
	}
	return data
}

func compressed[W io.WriteCloser](start func(io.Writer) W, data []byte) []byte {
	var out bytes.Buffer
	w := start(&out)
	kit.Must(w.Write(data))
	kit.Check(w.Close())
	return out.Bytes()
}

func gzipped(data []byte) []byte { return compressed(gzip.NewWriter, data) }
func zlibbed(data []byte) []byte { return compressed(zlib.NewWriter, data) }

// tarred puts a file between two others.
func tarred(name string, data []byte) []byte {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for i, content := range [][]byte{[]byte("first"), data, []byte("last")} {
		kit.Check(w.WriteHeader(&tar.Header{Name: []string{"a", name, "z"}[i], Size: int64(len(content))}))
		kit.Must(w.Write(content))
	}
	kit.Check(w.Close())
	return out.Bytes()
}

// zipped puts a file between two others. Each has its size only after its data.
func zipped(header zip.FileHeader, data []byte) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	kit.Must(kit.Must(w.Create("a")).Write([]byte("first")))
	kit.Must(kit.Must(w.CreateHeader(&header)).Write(data))
	kit.Must(kit.Must(w.Create("z")).Write([]byte("last")))
	kit.Check(w.Close())
	return out.Bytes()
}

// rawZip has one entry, whose header is written as it is.
func rawZip(header zip.FileHeader, packed []byte) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	header.CompressedSize64 = uint64(len(packed))
	kit.Must(kit.Must(w.CreateRaw(&header)).Write(packed))
	kit.Check(w.Close())
	return out.Bytes()
}

func inBase64(data []byte) string { return base64.StdEncoding.EncodeToString(data) }

func inLines(data []byte) []byte {
	return bytes.Join(slices.Collect(slices.Chunk([]byte(inBase64(data)), 76)), []byte("\r\n"))
}

func inUTF16(text []byte) []byte {
	var wide []byte
	for _, unit := range utf16.Encode([]rune(string(text))) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	return wide
}
