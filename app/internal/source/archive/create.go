package archive

import (
	"archive/zip"
	"io"
	"io/fs"
	"math"
	"time"

	"github.com/fontseal/fontseal/internal/deflate"
)

// A Header describes a file or a folder of a new zip.
type Header struct {
	Name     string      // a path with slashes, and none at its end
	Mode     fs.FileMode // only the permissions are kept
	Modified time.Time
}

// A Writer writes a new zip, one entry after another, and keeps no content in
// memory. It refuses an entry that [Open] would refuse. The same calls give the
// same bytes, in any time zone. After an error, discard what it wrote.
type Writer struct {
	zip   *zip.Writer
	rules *rules
}

// NewWriter starts a zip.
func NewWriter(to io.Writer) *Writer {
	w := &Writer{zip: zip.NewWriter(to), rules: newRules()}
	deflater := deflate.NewWriter(usualLevel)
	w.zip.RegisterCompressor(zip.Deflate, func(entry io.Writer) (io.WriteCloser, error) {
		deflater.Reset(entry)
		return deflater, nil
	})
	return w
}

// AddPacked adds a file whose content is from [Pack].
func (w *Writer) AddPacked(h Header, content Entry) error {
	if err := w.admit(File{Name: h.Name, Size: content.size}); err != nil {
		return err
	}
	header := h.forZip()
	header.Method = uint16(content.method)
	header.CRC32 = content.crc
	header.UncompressedSize64 = uint64(content.size)
	header.CompressedSize64 = uint64(content.PackedSize())
	data, err := w.zip.CreateRaw(header)
	if err != nil {
		return err
	}
	return copyRange(data, content.from, content.start, content.end)
}

// Add adds a file, which it compresses as it reads.
func (w *Writer) Add(h Header, content io.Reader) error {
	if err := w.admit(File{Name: h.Name}); err != nil {
		return err
	}
	header := h.forZip()
	header.Method = zip.Deflate
	data, err := w.zip.CreateHeader(header)
	if err != nil {
		return err
	}
	size, err := io.Copy(data, io.LimitReader(content, MaxUnpacked-w.rules.unpacked+1))
	if err != nil {
		return err
	}
	w.rules.unpacked += size
	if w.rules.unpacked > MaxUnpacked {
		return Problem{Name: h.Name, Reason: TooLarge}
	}
	return nil
}

// Close writes the zip's directory. It does not close what it writes to.
func (w *Writer) Close() error { return w.zip.Close() }

func (w *Writer) admit(f File) error {
	for _, problem := range w.rules.add(f) {
		if problem.Reason.Refused() {
			return problem
		}
	}
	return nil
}

// writtenExtra is the length of the extra field that forZip gives an entry.
const writtenExtra = 9

// forZip fills in the flag and the times itself, as CreateRaw does not.
func (h Header) forZip() *zip.FileHeader {
	header := &zip.FileHeader{Name: h.Name, CreatorVersion: deflateVersion, ReaderVersion: deflateVersion}
	header.SetMode(h.Mode.Perm())
	if !isASCII([]byte(h.Name)) {
		header.Flags = flagUTF8
	}

	// Both of the zip's kinds of time can hold the years from 1980 to 2038.
	earliest := time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC).Unix()
	seconds := min(max(h.Modified.Unix(), earliest), math.MaxInt32)
	const hasModified = 1
	header.Extra = appendExtra(nil, extraTimes, le.AppendUint32([]byte{hasModified}, uint32(seconds)))
	header.ModifiedDate, header.ModifiedTime = dosTime(time.Unix(seconds, 0).UTC()) //nolint:staticcheck // CreateRaw reads no other
	return header
}
