//go:build !windows && !darwin

package shell

import (
	"errors"

	"github.com/sqweek/dialog"
)

func showSystemDialog(p Pick) (path string, err error) {
	switch p.Kind {
	case PickFolder:
		path, err = dialog.Directory().Title(p.Title).Browse()
	case PickDestination:
		path, err = dialog.File().Title(p.Title).SetStartFile(p.Name).Save()
	default:
		path, err = dialog.File().Title(p.Title).Load()
	}
	if errors.Is(err, dialog.ErrCancelled) {
		return "", nil
	}
	return path, err
}
