package archive

// A Comment is text in a zip that is part of no file, so that no seal covers it.
type Comment struct {
	Name string // of the entry that it is about, or "" for the zip's own
	Text string // untrusted
}

// Comments returns the zip's own comment, if it has one, and then its entries'.
func (z *Zip) Comments() []Comment {
	var comments []Comment
	if own := z.end.comment(); len(own) > 0 {
		comments = append(comments, Comment{Text: z.decode(own)})
	}
	for _, r := range z.entries {
		if comment := r.comment(); len(comment) > 0 {
			comments = append(comments, Comment{Name: r.name, Text: z.decode(comment)})
		}
	}
	return comments
}

// Envelope returns the names, extra fields and comments in the zip's directory, its
// own comment, and whatever follows that.
func (z *Zip) Envelope() []byte {
	var all []byte
	for _, r := range z.entries {
		all = append(all, r.central[centralLength:]...)
		all = append(all, '\n')
	}
	return append(all, z.end.data...)
}

// StoredWithBackslash reports whether the zip has a backslash in the path of a
// file. We and Windows take it for a slash, but other programs unpack a file
// with the backslash in its name.
func (z *Zip) StoredWithBackslash(name string) bool {
	n := z.tree.byPath[name]
	return n != nil && n.record != nil && n.record.backslash
}
