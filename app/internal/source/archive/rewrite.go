package archive

import (
	"bufio"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"math"
	"path"
	"slices"
	"strings"
	"time"
	"unicode/utf8"
)

// Rewrite writes the zip with new content for some names. A changed entry keeps
// its place, name, mode, date and comment. Every other entry is copied byte for
// byte, unread. New names come last, sorted and dated now. With no changes, the
// result is the zip itself. The dropped files are left out, with the folders that
// held nothing else.
func (z *Zip) Rewrite(w io.Writer, changed map[string]Entry, dropped ...string) error {
	added, err := z.additions(changed)
	if err != nil {
		return err
	}
	out := &output{to: bufio.NewWriterSize(w, 256<<10)}
	offsets := make(map[*record]int64, len(z.entries)+len(added))

	start := z.end.offset
	if len(z.stored) > 0 {
		start = z.stored[0].offset
	}
	out.copy(z.source, 0, start)
	gone := z.without(dropped)
	for _, r := range z.stored {
		if gone[r] {
			continue
		}
		offsets[r] = out.offset
		content, ok := changed[r.name]
		if !ok {
			out.copy(z.source, r.offset, r.next)
			continue
		}
		local, err := z.readLocal(r)
		if err != nil {
			return err
		}
		out.entry(local, content)
	}
	for _, r := range added {
		offsets[r] = out.offset
		out.entry(slices.Concat([]byte(localMark), r.header, r.rawName, r.extra), changed[r.name])
	}

	directory := out.offset
	for _, r := range slices.Concat(z.entries, added) {
		if gone[r] {
			continue
		}
		central := slices.Clone(r.central)
		size, packed, offset, _ := numbers(central) // Open has read them
		offset.set(offsets[r])
		if content, ok := changed[r.name]; ok {
			content.describe(centralHeader(central), size, packed)
		}
		out.write(central)
	}
	if out.offset >= math.MaxUint32 {
		return errors.New("the zip would be larger than 4 GiB")
	}
	out.write(z.end.describing(int64(len(offsets)), out.offset-directory, directory))
	if out.err != nil {
		return out.err
	}
	return out.to.Flush()
}

// without returns the records of some files, and of the folders that they leave empty.
func (z *Zip) without(files []string) map[*record]bool {
	gone := map[*record]bool{}
	lost := map[*node]int{} // how many of its children
	for _, name := range files {
		for n := z.tree.byPath[name]; n != nil && n != z.tree.root && lost[n] == len(n.children); {
			gone[n.record] = true
			n = z.tree.byPath[path.Dir(n.path)]
			lost[n]++
		}
	}
	return gone
}

// additions returns records for the new names, having made sure that the zip
// will still open with them.
func (z *Zip) additions(changed map[string]Entry) ([]*record, error) {
	var added []*record
	total := z.Unpacked()
	now := time.Now()
	for _, name := range slices.Sorted(maps.Keys(changed)) {
		if !fs.ValidPath(name) || name != clean(name) || escapes(name) || strings.ContainsRune(name, 0) || len(name) > MaxName {
			return nil, fault("%s can't be a name in a zip", name)
		}
		n := z.tree.byPath[name]
		switch {
		case n == nil:
			added = append(added, z.newRecord(name, now))
		case n.Mode().IsRegular():
			total -= n.Size()
		default:
			return nil, fault("%s in the zip is not a file", name)
		}
		total += changed[name].size
	}
	if total > MaxUnpacked {
		return nil, errSize
	}
	if len(z.entries)+len(added) > MaxEntries {
		return nil, errEntries
	}
	_, err := plant(slices.Concat(z.entries, added))
	return added, err
}

// newRecord makes the directory record of a new file, but for its content and
// place. The name is spelt as its neighbours' are, so that a program that reads
// their code page differently still unpacks them into one folder.
func (z *Zip) newRecord(name string, now time.Time) *record {
	raw := []byte(name)
	system := int64(systemUnix)
	var flags int64
	var extra []byte
	model, start, rest := z.neighbour(name)
	if model != nil {
		_, inUnicode := model.unicodeName()
		if isASCII([]byte(rest)) || utf8.Valid(start) && !inUnicode {
			raw = slices.Concat(start, []byte(rest))
			flags = model.flags().get() & flagUTF8
			system = model.madeBy().get()
			if inUnicode && !isASCII([]byte(name)) {
				extra = appendExtra(nil, extraUnicodePath, append(le.AppendUint32([]byte{1}, crc32.ChecksumIEEE(raw)), name...))
			}
		}
	}
	if string(raw) == name && !isASCII([]byte(rest)) {
		flags = flagUTF8
		if isASCII(start) {
			system = systemUnix // unzip garbles UTF-8 names that come from Windows
		}
	}

	central := slices.Concat([]byte(centralMark), make([]byte, centralLength-markLength), raw, extra)
	r := &record{header: centralHeader(central), central: central, rawName: raw, extra: extra, name: name}
	central[4] = 30 // made to version 3.0; unzip takes names from some older makers for other code pages
	if model != nil {
		central[4] = model.central[4]
	}
	r.madeBy().set(system)
	r.attributes().set(dosArchive)
	if r.fromUnix() {
		r.attributes().set((unixFile | 0o644) << 16)
	}
	r.flags().set(flags)
	date, clock := dosTime(now)
	r.date().set(int64(date))
	r.time().set(int64(clock))
	r.nameLength().set(int64(len(raw)))
	r.extraLength().set(int64(len(extra)))
	return r
}

// neighbour finds the entry that shares most of a new name: the file that it
// adds an extension to, or else one in its folder. It returns that entry's bytes
// for what they share, and the rest of the name.
func (z *Zip) neighbour(name string) (model *record, start []byte, rest string) {
	stem := strings.TrimSuffix(name, path.Ext(name))
	if n := z.tree.byPath[stem]; n != nil && !n.IsDir() {
		return n.record, n.record.rawName, name[len(stem):]
	}
	folder := z.tree.nearest(name)
	model = folder.first
	if model == nil {
		return nil, nil, name
	}
	rest = name[len(folder.path)+1:]
	whole := z.decode(model.rawName)
	for i, b := range model.rawName {
		if !isSeparator(rune(b)) {
			continue
		}
		// In Shift JIS, the byte of a backslash also ends some characters.
		above := z.decode(model.rawName[:i+1])
		if strings.HasPrefix(whole, above) && strings.HasSuffix(slashed(above), "/") && clean(above) != "." &&
			strings.Count(clean(above), "/") == strings.Count(folder.path, "/") {
			return model, model.rawName[:i+1], strings.ReplaceAll(rest, "/", string(rune(b)))
		}
	}
	return nil, nil, name
}

// An output counts what is written, and remembers the first error.
type output struct {
	to     *bufio.Writer
	offset int64
	err    error
}

func (o *output) write(data []byte) {
	if o.err == nil {
		_, o.err = o.to.Write(data)
		o.offset += int64(len(data))
	}
}

func (o *output) copy(from io.ReaderAt, start, end int64) {
	if o.err == nil {
		o.err = copyRange(o.to, from, start, end)
		o.offset += end - start
	}
}

func copyRange(to io.Writer, from io.ReaderAt, start, end int64) error {
	_, err := io.CopyN(to, io.NewSectionReader(from, start, end-start), end-start)
	if errors.Is(err, io.EOF) {
		return errCutOff
	}
	return err
}

// entry writes new content after a local header, which it brings up to date.
func (o *output) entry(local []byte, content Entry) {
	h := localHeader(local)
	name, extra := h.split(local[localLength:])
	var kept []byte
	for id, data := range extras(extra) {
		if id != extraZip64 { // which holds the old sizes
			kept = appendExtra(kept, id, data)
		}
	}
	h.extraLength().set(int64(len(kept)))
	content.describe(h, h.size(), h.packed())
	o.write(slices.Concat(local[:localLength], name, kept))
	o.copy(content.from, content.start, content.end)
}
