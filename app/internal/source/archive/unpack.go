package archive

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/flate"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"sync"

	"github.com/fontseal/fontseal/internal/deflate"
)

var (
	errCorrupt  = errors.New("its compressed data in the zip is damaged")
	errChecksum = errors.New("it is damaged in the zip: its checksum is wrong")
	errLength   = errors.New("it is damaged in the zip: it is not the size that the directory says")
	errHidden   = errors.New("its data in the zip ends early, and what follows could hide another file")
)

// An inflater is the memory that reading takes, kept from one file to the next.
type inflater struct {
	// Given an io.ByteReader, flate reads nothing past the end of its stream.
	packed *bufio.Reader
	flate  io.Reader
}

var inflaters = sync.Pool{New: func() any {
	packed := bufio.NewReaderSize(nil, 256<<10)
	return &inflater{packed, deflate.NewReader(packed)}
}}

// An unpacker reads and checks one entry's data.
type unpacker struct {
	record   *record
	inflater *inflater
	from     io.Reader
	read     int64
	crc      uint32
	decoy    *decoyFinder
	err      error
}

func (z *Zip) unpack(r *record) *unpacker {
	u := &unpacker{record: r, from: io.NewSectionReader(z.source, r.data, r.packed)}
	switch {
	case r.packed == 0: // some programs call an empty file deflated
	case r.method().get() == deflated:
		u.inflater = inflaters.Get().(*inflater)
		u.inflater.packed.Reset(u.from)
		u.err = u.inflater.flate.(flate.Resetter).Reset(u.inflater.packed, nil)
		u.from = u.inflater.flate
	case r.hasDescriptor():
		u.decoy = &decoyFinder{}
	}
	return u
}

func (u *unpacker) release() {
	if u.inflater != nil {
		u.inflater.packed.Reset(nil)
		inflaters.Put(u.inflater)
	}
	u.inflater = nil
	u.err = cmp.Or(u.err, fs.ErrClosed)
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.err != nil {
		return 0, u.err
	}
	p = p[:min(int64(len(p)), u.record.size-u.read)]
	if len(p) > 0 {
		n, err = u.from.Read(p)
	}
	u.read += int64(n)
	u.crc = crc32.Update(u.crc, crc32.IEEETable, p[:n])
	switch {
	case u.decoy != nil && u.decoy.finds(p[:n]):
		err = errHidden
	case u.read == u.record.size:
		err = u.finish()
	case errors.Is(err, io.EOF):
		err = errLength
	}
	if err == nil {
		return n, nil
	}
	var corrupt flate.CorruptInputError
	if errors.As(err, &corrupt) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errCorrupt
	}
	u.err = err
	u.release()
	if !errors.Is(err, io.EOF) {
		n = 0 // io.ReadFull drops an error that comes with all it asked for
	}
	return n, err
}

// finish returns io.EOF if the data ends here, as it should.
func (u *unpacker) finish() error {
	more, err := u.from.Read(make([]byte, 1))
	if more > 0 {
		return errLength
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	if int64(u.crc) != u.record.crc().get() {
		return errChecksum
	}
	if u.inflater != nil {
		if _, err := u.inflater.packed.Peek(1); !errors.Is(err, io.EOF) {
			return cmp.Or(err, errHidden)
		}
	}
	// A decoy may start in the last bytes, and go on into the real descriptor.
	if u.decoy != nil && u.decoy.finds(append(le.AppendUint32([]byte(descriptorMark), u.crc), 0, 0, 0)) {
		return errHidden
	}
	u.record.sound.Store(true)
	return io.EOF
}

// A decoyFinder watches stored data whose size is told only by the descriptor
// after it. A program that reads a zip from its start takes the first fitting
// descriptor for the end, and what follows for the next entry.
type decoyFinder struct {
	unsearched []byte
	offset     uint32 // of unsearched
	crc        uint32 // of all before it
}

func (d *decoyFinder) finds(more []byte) bool {
	const telling = 12 // the signature, the CRC and the packed size
	data := append(d.unsearched, more...)
	for len(data) >= telling {
		if string(data[:markLength]) == descriptorMark && (le.Uint32(data[4:]) == d.crc || le.Uint32(data[8:]) == d.offset) {
			return true
		}
		skip := len(data) - telling + 1
		if at := bytes.Index(data[1:], []byte(descriptorMark)); at >= 0 {
			skip = min(skip, 1+at)
		}
		d.crc = crc32.Update(d.crc, crc32.IEEETable, data[:skip])
		d.offset += uint32(skip)
		data = data[skip:]
	}
	d.unsearched = bytes.Clone(data)
	return false
}
