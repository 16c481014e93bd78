package archive

import (
	"bytes"
	"fmt"
	"math"
	"slices"
)

// An ending is all that follows the directory: the zip64 end record and its
// locator if there are any, the end record, the comment and any padding.
type ending struct {
	data   []byte
	record int // where in data the end record is; 0 without zip64
	// The directory's.
	count, length, offset int64
}

// totals are the numbers that both kinds of end record hold.
type totals struct{ disk, directoryDisk, countHere, count, length, offset field }

func (e ending) narrow() totals {
	r := field(e.data[e.record:])
	return totals{r[4:6], r[6:8], r[8:10], r[10:12], r[12:16], r[16:20]}
}

// widest returns the zip64 totals, or else the only ones.
func (e ending) widest() totals {
	if e.record == 0 {
		return e.narrow()
	}
	r := field(e.data)
	return totals{r[16:20], r[20:24], r[24:32], r[32:40], r[40:48], r[48:56]}
}

func (e ending) comment() []byte {
	r := e.data[e.record:]
	return r[endLength:][:le.Uint16(r[20:])]
}

func (t totals) all() []field {
	return []field{t.disk, t.directoryDisk, t.countHere, t.count, t.length, t.offset}
}

func (z *Zip) readEnding(size int64) error {
	start := max(0, size-(end64Length+locatorLength+endLength+math.MaxUint16))
	tail, err := z.bytesAt(start, max(0, size-start))
	if err != nil {
		return err
	}
	at := bytes.LastIndex(tail, []byte(endMark))
	if at < 0 || at+endLength > len(tail) || at+endLength+int(le.Uint16(tail[at+20:])) > len(tail) {
		if first, _ := z.bytesAt(0, markLength); !Sniff(first) {
			return ErrNotZip
		}
		return errCutOff
	}
	for _, mark := range []string{localMark, centralMark, end64Mark, locatorMark} {
		if bytes.Contains(tail[at+endLength:], []byte(mark)) {
			return ambiguous("part of another zip follows its end")
		}
	}
	for _, mark := range []string{rarMark, sevenZipMark} {
		if bytes.Contains(tail[at+endLength:], []byte(mark)) {
			return ambiguous("another archive follows its end")
		}
	}

	e := ending{}
	if at >= locatorLength && string(tail[at-locatorLength:][:markLength]) == locatorMark {
		locator := field(tail[at-locatorLength : at])
		if locator[4:8].get() != 0 || locator[16:20].get() > 1 {
			return errSplit
		}
		// Some programs count 0 disks. bsdtar then ignores zip64, and looks for the
		// directory in the wrong place if the other end record gives it one.
		narrow := ending{data: tail[at:]}.narrow()
		if locator[16:20].get() == 0 && (!narrow.length.full() || !narrow.offset.full()) {
			return ambiguous("it is unclear which of its two end records counts")
		}
		e.record = end64Length + locatorLength
		at -= e.record
		if at < 0 || locator[8:16].get() != start+int64(at) || string(tail[at:][:markLength]) != end64Mark ||
			field(tail[at+4:at+12]).get() != end64Length-12 {
			return damaged("its zip64 end record is not where it should be")
		}
	}
	e.data = slices.Clone(tail[at:])
	wide := e.widest()
	for i, f := range e.narrow().all() {
		if !f.full() && f.get() != wide.all()[i].get() {
			return ambiguous("its two end records disagree")
		}
	}
	e.count = wide.count.get()
	e.length = wide.length.get()
	e.offset = wide.offset.get()

	here := start + int64(at)
	switch {
	case wide.disk.get() != 0 || wide.directoryDisk.get() != 0:
		return errSplit
	case e.count > MaxEntries:
		return errEntries
	case e.offset+e.length > here || wide.countHere.get() != e.count:
		return damaged("its directory is not as its end record says")
	case e.offset+e.length < here:
		if first, _ := z.bytesAt(0, markLength); !Sniff(first) {
			return errPrefix
		}
		return ambiguous("it holds data that its directory leaves out")
	case e.length > MaxDirectory:
		return fmt.Errorf("the zip's directory is larger than %d MiB", MaxDirectory>>20)
	}
	z.end = e
	return nil
}

// describing returns the ending as it must be for another directory.
func (e ending) describing(count, length, offset int64) []byte {
	e.data = slices.Clone(e.data)
	if e.record == 0 && count > math.MaxUint16 {
		e.record = end64Length + locatorLength
		e.data = append(make([]byte, e.record), e.data...)
		copy(e.data, end64Mark+"\x2c\x00\x00\x00\x00\x00\x00\x00"+"\x2d\x00\x2d\x00") // 44 more bytes; version 4.5
		copy(e.data[end64Length:], locatorMark)
		field(e.data[end64Length+16 : e.record]).set(1) // disks in all
	}
	if e.record > 0 {
		field(e.data[end64Length+8:][:8]).set(offset + length)
	}
	narrow, wide := e.narrow().all(), e.widest().all()
	for i, n := range []int64{0, 0, count, count, length, offset} {
		if !narrow[i].full() {
			narrow[i].set(min(n, 1<<(8*len(narrow[i]))-1))
		}
		wide[i].set(n)
	}
	return e.data
}
