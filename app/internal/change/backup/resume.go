package backup

import (
	"path/filepath"
	"strconv"
	"strings"
)

// Resume goes on with an action that has ended, so that one Undo reverses it together
// with what follows from it. Take the record from Last. End the action again.
func (s Store) Resume(earlier *Record) (*Action, error) {
	action, err := s.Begin(earlier.Name)
	if err != nil {
		return nil, err
	}
	action.folder = earlier.folder
	for _, path := range entriesIn(earlier.folder) {
		number, _ := strconv.ParseInt(strings.TrimSuffix(filepath.Base(path), entryExt), 10, 64)
		action.count.Store(max(action.count.Load(), number))
	}
	return action, nil
}
