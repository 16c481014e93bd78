package dialogs

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

const zipExtension = ".zip"

// copiesDialog asks where copies go. It offers a new folder, which the folder
// dialog on macOS can't make. The folder is made when the first copy is written.
type copiesDialog struct {
	*shell.Shell
	title   string
	place   string            // the folder that the new folder or zip goes into
	folder  string            // the name suggested for a new folder
	zip     string            // the name suggested for a zip; empty if there can be none
	portion fyne.CanvasObject // says which files the copy gets; may be nil
	record  *widget.Check     // whether a zip goes into the catalogue; nil for copies that get no seal
	chosen  func(path string)

	mayExist bool // the folder need not be new

	asZip bool
	name  *widgets.Entry
}

// AskWhereCopiesGo calls chosen with a folder. first suggests the place.
func AskWhereCopiesGo(sh *shell.Shell, title string, first source.Input, chosen func(folder string)) {
	d := &copiesDialog{Shell: sh, title: title, chosen: chosen}
	d.place, d.folder = suggestFolder(first)
	d.show()
}

// AskWhereSealedCopyGoes calls chosen with a folder, or with a zip if the release
// is a folder and the user wants it zipped.
func AskWhereSealedCopyGoes(sh *shell.Shell, release *judge.Release, choice PortionChoice, record *widget.Check, chosen func(path string)) {
	d := &copiesDialog{Shell: sh, title: "Save a sealed copy", portion: choice.Field, record: record, chosen: chosen}
	d.place, d.folder = suggestBeside(release.Path, "sealed")
	if !release.Zip && d.place != release.Path {
		d.zip = plan.ZipNameFor(release)
	}
	d.show()
}

// AskWhereZipsGo calls chosen with a folder for several releases' zips.
func AskWhereZipsGo(sh *shell.Shell, suggested string, choice PortionChoice, record *widget.Check, chosen func(folder string)) {
	d := &copiesDialog{Shell: sh, title: "Save a sealed zip of each release", portion: choice.Field, record: record, chosen: chosen}
	d.place, d.folder = filepath.Dir(suggested), filepath.Base(suggested)
	d.mayExist = true
	d.show()
}

func (d *copiesDialog) show() {
	d.name = d.Entry("", "")
	d.chooseForm(d.zip != "")
	fields := widgets.Stack(8, widgets.Field("Where", d.placeChoice()))
	switch {
	case d.mayExist:
		fields.Add(widgets.Field("Folder", widgets.Flush(d.name)))
	case d.zip == "":
		fields.Add(widgets.Field("New folder", widgets.Flush(d.name)))
	default:
		form := widgets.Dropdown([]string{"A zip, ready to ship", "A new folder"}, 0)
		form.OnChanged = func(string) { d.chooseForm(form.SelectedIndex() == 0) }
		fields.Add(widgets.Field("Save as", widgets.Flush(form)))
		fields.Add(widgets.Field("Name", widgets.Flush(d.name)))
	}
	if d.portion != nil {
		fields.Add(d.portion)
	}
	if d.record != nil {
		fields.Add(widgets.Field("", widgets.Flush(d.record)))
	}
	s := d.NewSheet(d.title, "Cancel", fields, widgets.Muted("The originals stay as they are."))
	s.WithMain("Save", func() { d.save(s) }).Show(d.name)
}

func (d *copiesDialog) placeChoice() fyne.CanvasObject {
	const room = 44 // characters
	shown := widgets.OneLine(widgets.Paragraph(widgets.Shorten(d.place, room)))
	choose := d.Button("Choose…", func() {
		d.Choose(shell.Pick{Kind: shell.PickFolder, Title: d.title}, func(folder string) {
			d.place = folder
			widgets.SetText(shown, widgets.Shorten(folder, room))
		})
	})
	return container.NewBorder(nil, nil, nil, widgets.Flush(choose), shown)
}

func (d *copiesDialog) chooseForm(asZip bool) {
	d.asZip = asZip
	if d.zip != "" {
		d.record.Hidden = !asZip
	}
	if asZip {
		d.name.PlaceHolder = ""
		d.name.Text = d.zip
	} else {
		d.name.PlaceHolder = "None: save straight into the folder above"
		d.name.Text = d.folder
	}
	d.name.CursorColumn = utf8.RuneCountInString(d.name.Text)
	d.name.Refresh()
}

func (d *copiesDialog) save(s *widgets.Sheet) {
	name := strings.TrimSpace(d.name.Text)
	check := d.checkFolder
	if d.asZip {
		check = checkZip
		if !source.HasExtension(name, zipExtension) {
			name += zipExtension
		}
	}
	path := filepath.Join(d.place, name)
	s.Attempt("Looking at the folder…", func() error { return check(name, path) }, func() { d.chosen(path) })
}

// suggestFolder keeps the copies out of a folder that was opened, which would
// otherwise hold both.
func suggestFolder(in source.Input) (place, name string) {
	if !in.InFolder {
		return filepath.Dir(in.Path), "Signed"
	}
	return suggestBeside(filepath.Clean(strings.TrimSuffix(in.Path, in.Relative)), "signed")
}

// suggestBeside names a folder beside a folder or a zip, as in "Acme signed".
func suggestBeside(opened, word string) (place, name string) {
	if opened == filepath.Dir(opened) { // the top of a disk
		return opened, "Signed"
	}
	return filepath.Dir(opened), strings.TrimSuffix(filepath.Base(opened), zipExtension) + " " + word
}

// checkName holds a name to the rules of every system, since the copy is likely to
// be sent on.
func checkName(name string) error {
	switch {
	case strings.ContainsAny(name, `/\:*?"<>|`) || strings.ContainsFunc(name, unicode.IsControl):
		return errors.New(`a name can't hold any of / \ : * ? " < > |`)
	case strings.HasSuffix(name, ".") || !filepath.IsLocal(name):
		return errors.New("the copy can't have that name")
	}
	return nil
}

func (d *copiesDialog) checkFolder(name, folder string) error {
	if name == "" {
		return nil
	}
	if err := checkName(name); err != nil {
		return err
	}
	if _, err := os.Lstat(folder); err == nil && !d.mayExist {
		return errors.New("that name is taken; type another, or choose that folder and leave the name empty")
	}
	if source.HasExtension(name, zipExtension) {
		return errors.New("a new folder's name can't end in " + zipExtension)
	}
	return nil
}

// checkZip leaves it to the plan whether a file of that name may be replaced.
func checkZip(name, path string) error {
	if strings.EqualFold(name, zipExtension) {
		return errors.New("the zip needs a name")
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return errors.New("that name is taken by a folder; type another")
	}
	return checkName(name)
}
