package dialogs

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2/container"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// copiesDialog asks where copies go. It offers a new folder, which the folder
// dialog on macOS can't make. The folder is made when the first copy is written.
type copiesDialog struct {
	*shell.Shell
	title  string
	first  source.Input // suggests the place
	chosen func(folder string)
}

// AskWhereCopiesGo calls chosen with a folder. first suggests the place.
func AskWhereCopiesGo(sh *shell.Shell, title string, first source.Input, chosen func(folder string)) {
	copiesDialog{sh, title, first, chosen}.show()
}

func (d copiesDialog) show() {
	place, suggestion := suggestFolder(d.first)
	name, shown := d.Entry("None: save straight into the folder above", suggestion), widgets.Paragraph(widgets.Shorten(place, 44))
	name.CursorColumn = utf8.RuneCountInString(suggestion)
	choose := d.Button("Choose…", func() {
		d.Choose(shell.Pick{Kind: shell.PickFolder, Title: d.title}, func(folder string) {
			place = folder
			widgets.SetText(shown, widgets.Shorten(place, 44))
		})
	})
	s := d.NewSheet(d.title, "Cancel",
		widgets.Stack(8, widgets.Field("Where", container.NewBorder(nil, nil, nil, widgets.Flush(choose), widgets.OneLine(shown))), widgets.Field("New folder", widgets.Flush(name))),
		widgets.Muted("The originals stay as they are."))
	s.WithMain("Save", func() {
		typed := strings.TrimSpace(name.Text)
		folder := filepath.Join(place, typed)
		s.Attempt("Looking at the folder…", func() error { return checkNewFolder(typed, folder) }, func() { d.chosen(folder) })
	}).Show(name)
}

// suggestFolder keeps the copies out of a folder that was opened, which would
// otherwise hold both.
func suggestFolder(in source.Input) (place, name string) {
	if !in.InFolder {
		return filepath.Dir(in.Path), "Signed"
	}
	opened := filepath.Clean(strings.TrimSuffix(in.Path, in.Relative))
	if opened == filepath.Dir(opened) { // the top of a disk
		return opened, "Signed"
	}
	return filepath.Dir(opened), strings.TrimSuffix(filepath.Base(opened), ".zip") + " signed"
}

// checkNewFolder holds a name to the rules of every system, since the folder is
// likely to be sent on.
func checkNewFolder(name, folder string) error {
	switch {
	case name == "":
		return nil
	case strings.ContainsAny(name, `/\:*?"<>|`) || strings.ContainsFunc(name, unicode.IsControl):
		return errors.New(`a folder's name can't hold any of / \ : * ? " < > |`)
	case strings.HasSuffix(name, ".") || !filepath.IsLocal(name):
		return errors.New("a folder can't have that name")
	}
	if _, err := os.Lstat(folder); err == nil {
		return errors.New("that name is taken; type another, or choose that folder and leave the name empty")
	}
	return nil
}
