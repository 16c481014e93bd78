package secrets

import (
	"bufio"
	"errors"
	"io"
	"sync"
)

const (
	// windowSize is how much of a stream is searched at once.
	windowSize = 256 << 10

	// overlap is how much of each window is searched again with the next, so that a
	// key lies whole in one of them. An RSA key of 8,192 bits, in base64 and then
	// in UTF-16, takes 13 KB.
	overlap = 16 << 10
)

// A stream is a file that is being searched. Given its bufio.Reader, a
// decompressor reads nothing past its own data, so the search can go on from there.
type stream struct {
	*bufio.Reader
	from *counter

	searched   int64 // the offset up to which it was searched for secrets
	hasArchive bool  // the mark of one lies in what was searched last
	isFont     bool
}

var buffers = sync.Pool{New: func() any { return bufio.NewReaderSize(nil, windowSize) }}

func (v *visit) open(content io.Reader) *stream {
	in := &stream{Reader: buffers.Get().(*bufio.Reader), from: &counter{visit: v, from: content}}
	in.Reset(in.from)
	return in
}

func (in *stream) close() {
	in.Reset(nil)
	buffers.Put(in.Reader)
}

// ahead returns what comes next: more than the overlap, or all that is left.
func (in *stream) ahead() []byte {
	size := in.Buffered()
	if size < 2*overlap && !in.ended() {
		size = windowSize
	}
	data, _ := in.Peek(size) // the counter keeps the error
	return data
}

func (in *stream) skip(size int) {
	_, _ = in.Discard(size) // the counter keeps the error
}

func (in *stream) offset() int64 { return in.from.read - int64(in.Buffered()) }

// ended reports whether all that is left of the stream is in its buffer.
func (in *stream) ended() bool { return in.from.err != nil }

// failure returns why the stream ended early, or nil.
func (in *stream) failure() error {
	if errors.Is(in.from.err, io.EOF) {
		return nil
	}
	return in.from.err
}

// A counter counts what is read, and keeps the first error.
type counter struct {
	visit *visit
	from  io.Reader
	read  int64
	err   error
}

func (c *counter) Read(p []byte) (n int, err error) {
	if c.err == nil && c.visit.stopped() {
		c.err = errStopped
	}
	if c.err == nil {
		n, c.err = c.from.Read(p)
		c.read += int64(n)
	}
	return n, c.err
}

// metered spends the budget on what a decompressor gives.
type metered struct {
	visit *visit
	from  io.Reader
}

func (m metered) Read(p []byte) (int, error) {
	if m.visit.stopped() {
		return 0, errStopped
	}
	n, err := m.from.Read(p)
	m.visit.spend(int64(n))
	return n, err
}
