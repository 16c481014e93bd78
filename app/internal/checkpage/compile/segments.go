package main

import (
	"encoding/binary"
	"errors"
	"slices"
)

// The parts of a WebAssembly module that joinSegments must know.
const (
	moduleHeader     = "\x00asm\x01\x00\x00\x00"
	dataSection      = 11
	dataCountSection = 12
	segmentStart     = "\x00\x41" // it fills memory 0, from the constant that follows
	constantEnd      = "\x0b"
)

var errModule = errors.New("the WebAssembly module is not laid out as expected")

// joinSegments returns a module that fills its memory the same, from one segment.
// Go's linker leaves out runs of zeros by cutting the data into 100,000 segments.
// Zeros compress far better than the segments' addresses do: by over 100 KB.
func joinSegments(module []byte) ([]byte, error) {
	in := &reader{rest: module}
	in.expect(moduleHeader)
	out := []byte(moduleHeader)
	for len(in.rest) > 0 && !in.failed {
		id := in.number()
		body := in.bytes(in.number())
		switch id {
		case dataCountSection: // the code would refer to segments by number
			return nil, errModule
		case dataSection:
			memory, err := memoryOf(body)
			if err != nil {
				return nil, err
			}
			const oneSegment, atZero = "\x01", "\x00"
			body = []byte(oneSegment + segmentStart + atZero + constantEnd)
			body = appendVector(body, memory)
		}
		out = appendVector(append(out, byte(id)), body)
	}
	if in.failed {
		return nil, errModule
	}
	return out, nil
}

// memoryOf returns the memory that a data section leaves, from address 0.
func memoryOf(section []byte) ([]byte, error) {
	in := &reader{rest: section}
	var memory []byte
	for range in.number() {
		in.expect(segmentStart)
		address := in.number() // signed, but never negative
		in.expect(constantEnd)
		data := in.bytes(in.number())
		if in.failed {
			return nil, errModule
		}
		if lacking := address + len(data) - len(memory); lacking > 0 {
			memory = append(memory, make([]byte, lacking)...)
		}
		copy(memory[address:], data)
	}
	return memory, nil
}

func appendVector(to, data []byte) []byte {
	return slices.Concat(binary.AppendUvarint(to, uint64(len(data))), data)
}

// A reader takes things from the start of some bytes, and remembers a failure.
type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) number() int {
	n, length := binary.Uvarint(r.rest)
	if length <= 0 {
		r.failed = true
		return 0
	}
	r.rest = r.rest[length:]
	return int(n)
}

func (r *reader) bytes(length int) []byte {
	if length > len(r.rest) {
		r.failed = true
		return nil
	}
	data := r.rest[:length]
	r.rest = r.rest[length:]
	return data
}

func (r *reader) expect(want string) {
	if string(r.bytes(len(want))) != want {
		r.failed = true
	}
}
