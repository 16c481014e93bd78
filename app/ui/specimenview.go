package ui

import (
	"cmp"
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/ui/internal/specimen"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// footHeight is the room, in points, for the line beneath the sample.
const footHeight = 34

// specimenView is the head of the file pane: a font's name and a sample of text, each
// set in the font. Its height is fixed before anything is drawn.
type specimenView struct {
	typesetter
	title, sample *fyne.Container
	foot          *widgets.FittedText // which file this is, or what the font lacks
	editButton    *widgets.Button
	editor        *sampleEditor // takes the title's place while it is open
	variations    *variationsView

	file    *judge.File
	member  int
	content *fyne.Container
}

func newSpecimenView(sh *shell.Shell) *specimenView {
	v := &specimenView{
		typesetter: typesetter{Shell: sh},
		title:      container.NewStack(),
		sample:     container.NewStack(),
		foot:       widgets.NewFittedText(widgets.Small("", widgets.ColorMuted)),
	}
	v.foot.KeepsEnd = true
	v.editButton = sh.Button("", v.toggleEditor).With(widget.LowImportance, theme.DocumentCreateIcon())
	v.editor = newSampleEditor(v.redraw, v.closeEditor)
	v.variations = newVariationsView(sh, v.redraw)
	return v
}

// of returns the specimen of a member of a file. chose gets the user's choice of
// another member.
func (v *specimenView) of(f *judge.File, member int, chose func(member int)) fyne.CanvasObject {
	sameFont := v.file != nil && v.file.RealPath == f.RealPath && v.member == member
	v.file = f
	v.member = member
	v.restart()
	if len(f.Members) == 0 {
		v.file = nil
		return v.typesetter.title(nil, 0, filepath.Base(f.Path))
	}
	// After a seal or a new verdict, the pictures stay until the new ones come.
	if !sameFont {
		v.closeEditor()
		fill(v.title, plainTitle(v.name()))
		v.sample.Objects = nil
		v.showLacking("")
		v.variations.clear()
	}
	v.content = v.build()
	v.redraw()
	if len(f.Members) == 1 {
		return v.content
	}
	return widgets.Stack(2, v.content, widgets.Flush(memberChoice(f, member, chose)))
}

func (v *specimenView) name() string {
	return cmp.Or(v.file.Members[v.member].Name, filepath.Base(v.file.Path))
}

func (v *specimenView) isVariable() bool {
	traits := v.file.Members[v.member].Traits
	return traits != nil && traits.Variable
}

func (v *specimenView) build() *fyne.Container {
	objects := []fyne.CanvasObject{v.title, v.editor, v.sample, v.foot.Text, v.editButton}
	height := v.sizes.titleHeight() + v.sizes.sampleHeight + footHeight
	if !v.isVariable() {
		return widgets.Placed(height, func(size fyne.Size) { v.place(size.Width, 0) }, objects...)
	}
	return widgets.Placed(height+axesHeight, func(size fyne.Size) {
		v.place(size.Width, instancesWidth)
		widgets.Put(v.variations.axes, 0, height, size.Width, axesHeight)
	}, append(objects, v.variations.instances, v.variations.axes)...)
}

// place takes the width of the menu of instances, which is 0 where there is none.
func (v *specimenView) place(width, menuWidth float32) {
	margin := theme.InnerPadding()
	titleHeight := v.sizes.titleHeight()
	widgets.Put(v.title, 0, 0, width, titleHeight)
	centre(v.editor, margin, 0, width-2*margin, titleHeight)
	widgets.Put(v.sample, 0, titleHeight, width, v.sizes.sampleHeight)

	top := titleHeight + v.sizes.sampleHeight
	right := width - margin - v.editButton.MinSize().Width
	centre(v.editButton, right, top, v.editButton.MinSize().Width, footHeight)
	right -= theme.Padding() + menuWidth
	centre(v.variations.instances, right, top, menuWidth, footHeight)
	v.foot.Put(margin, top, right-2*margin, footHeight)
}

// centre puts an object, at its own height, half way down a row.
func centre(o fyne.CanvasObject, x, rowTop, width, rowHeight float32) {
	height := o.MinSize().Height
	widgets.Put(o, x, rowTop+float32(int((rowHeight-height)/2)), width, height)
}

func (v *specimenView) redraw() {
	if v.file == nil {
		return
	}
	v.restart()
	v.draw(v.file, specimen.Request{
		Member:       v.member,
		Location:     v.variations.location,
		Name:         v.name(),
		NameSize:     v.sizes.title,
		NameInstance: true,
		Text:         v.editor.Text,
		Height:       v.sizes.sampleHeight,
	}, v.showDrawn)
}

func (v *specimenView) showDrawn(drawn specimen.Specimen, err error) {
	if err != nil {
		drawn = specimen.Specimen{Title: v.name(), NoSample: err.Error()}
	}
	if drawn.Name != nil {
		fill(v.title, v.picture(drawn.Name, false))
	} else {
		fill(v.title, plainTitle(drawn.Title))
	}
	if drawn.Sample != nil {
		fill(v.sample, v.picture(drawn.Sample, drawn.RightToLeft))
	} else {
		const fitsThreeLines = 200
		fill(v.sample, widgets.Muted("No specimen: "+widgets.Shorten(drawn.NoSample, fitsThreeLines)+"."))
	}
	v.showLacking(drawn.Lacking)
	v.variations.show(drawn.Space)
	v.content.Refresh()
}

// showLacking names the file instead, if the font lacks nothing.
func (v *specimenView) showLacking(characters string) {
	v.foot.Whole = v.file.Place()
	v.foot.Color = theme.Color(widgets.ColorMuted)
	if characters != "" {
		v.foot.Whole = "Not in the font: " + widgets.Shorten(characters, 24)
		v.foot.Color = theme.Color(theme.ColorNameWarning)
	}
}

func (v *specimenView) toggleEditor() {
	if v.editor.Visible() {
		v.closeEditor()
		return
	}
	v.title.Hide()
	v.editor.Show()
	v.Canvas().Focus(v.editor)
}

func (v *specimenView) closeEditor() {
	if v.Canvas().Focused() == v.editor {
		v.Canvas().Unfocus()
	}
	v.editor.Hide()
	v.title.Show()
}

// sampleEditor holds the user's own sample text, which stays from font to font.
type sampleEditor struct {
	widget.Entry
	done func()
}

func newSampleEditor(changed, done func()) *sampleEditor {
	e := &sampleEditor{done: done}
	e.PlaceHolder = "Type your own text, or leave this empty for the font’s sample"
	e.Scroll = fyne.ScrollHorizontalOnly
	e.Wrapping = fyne.TextWrap(fyne.TextTruncateClip)
	e.Hidden = true
	e.OnChanged = func(string) { changed() }
	e.ExtendBaseWidget(e)
	return e
}

// TypedKey keeps Return and Escape from the window, where they would act on files.
func (e *sampleEditor) TypedKey(event *fyne.KeyEvent) {
	switch event.Name {
	case fyne.KeyReturn, fyne.KeyEnter, fyne.KeyEscape:
		e.done()
	default:
		e.Entry.TypedKey(event)
	}
}

// memberChoice offers the fonts of a collection.
func memberChoice(f *judge.File, current int, chose func(member int)) fyne.CanvasObject {
	// A menu makes a widget for every item, so thousands are offered by the page.
	const page = 100
	from := max(current-page/2, 0)
	var names []string
	for i := from; i < min(from+page, len(f.Members)); i++ {
		names = append(names, fmt.Sprintf("Font %d of %d   %s", i+1, len(f.Members), widgets.Shorten(f.Members[i].Name, 60)))
	}
	choice := widgets.Dropdown(names, current-from)
	choice.OnChanged = func(string) { chose(from + choice.SelectedIndex()) }
	return choice
}
