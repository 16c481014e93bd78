package listing

// fold names a heading that the user opened or closed. A filter has folds of its
// own, so that what was closed before can't hide what it finds.
type fold struct {
	key      string
	filtered bool
}

// isOpen reports whether the rows beneath a heading are shown.
func (l *List) isOpen(heading Row, byDefault bool) bool {
	if open, chosen := l.folds[fold{heading.key, l.view.filters()}]; chosen {
		return open
	}
	return byDefault || l.view.filters() && heading.Kind != StyleRow
}

func (l *List) setOpen(key string, open bool) {
	if l.folds == nil {
		l.folds = map[fold]bool{}
	}
	l.folds[fold{key, l.view.filters()}] = open
}

// Parent returns the heading that a row is beneath, or the row itself if there is none.
func (l *List) Parent(row int) int {
	for above := row; above >= 0; above-- {
		if l.rows[above].Depth < l.rows[row].Depth {
			return above
		}
	}
	return row
}

// Fold opens or closes a heading. A file's row stands for the heading above it.
func (l *List) Fold(row int, open bool) {
	if l.rows[row].Kind == FileRow {
		row = l.Parent(row)
	}
	if l.rows[row].Kind == FileRow {
		return
	}
	if !open {
		l.Select(row)
	}
	l.setOpen(l.rows[row].key, open)
	l.arrange()
}

// FoldReleases closes the rows of those at some paths, if not all would show
// at a glance.
func (l *List) FoldReleases(paths []string) {
	if len(l.rows) <= rowsOnScreen {
		return
	}
	for _, path := range paths {
		if r := l.ReleaseAt(path); r != nil {
			l.setOpen(headingKey(r, ""), false)
		}
	}
	l.arrange()
}
