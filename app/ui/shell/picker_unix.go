//go:build unix

package shell

import "github.com/sqweek/dialog"

func chooseFolder(title string) (string, error) { return dialog.Directory().Title(title).Browse() }
