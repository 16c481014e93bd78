package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// The widths of sheets. A wide one has room for a SHA-256 on one line.
const (
	SheetWidth     = 590
	WideSheetWidth = 800
)

// sheetMargin is left free above and below the tallest sheet.
const sheetMargin = 36

// Sheet is a modal dialog that is as tall as its content and scrolls past the
// window's height. Return presses its main button, and Escape closes it.
type Sheet struct {
	host    *Host
	Width   float32 // SheetWidth, unless changed before Show
	Popup   *widget.PopUp
	title   *widget.RichText
	Body    *fyne.Container
	Problem *fyne.Container
	buttons *fyne.Container
	Dismiss *Button
	Main    *Button
	Working bool

	// Dropped, if set, takes the files that are dropped while the sheet is on top.
	Dropped func(paths []string)

	// Dismissed, if set, is called when the user closes the sheet without acting.
	Dismissed func()
}

// NewSheet returns a sheet with one button, which closes it.
func (h *Host) NewSheet(title, dismiss string, body ...fyne.CanvasObject) *Sheet {
	s := &Sheet{host: h, Width: SheetWidth, title: heading(title), Body: Stack(2, body...), Problem: Stack(0)}
	s.Dismiss = h.Button(dismiss, s.dismiss)
	s.buttons = container.NewHBox(layout.NewSpacer(), AtLeast(84, 0, s.Dismiss))
	return s
}

// WithMain adds the button that Return presses.
func (s *Sheet) WithMain(label string, tapped func()) *Sheet {
	s.Main = s.host.Button(label, tapped).With(widget.HighImportance, nil)
	s.buttons.Add(AtLeast(84, 0, s.Main))
	return s
}

// WithExtra adds a button at the left.
func (s *Sheet) WithExtra(label string, tapped func()) {
	at := slices.IndexFunc(s.buttons.Objects, func(o fyne.CanvasObject) bool { _, ok := o.(*layout.Spacer); return ok })
	s.buttons.Objects = slices.Insert(s.buttons.Objects, at, fyne.CanvasObject(s.host.Button(label, tapped)))
}

// Closing returns an action that first closes the sheet.
func (s *Sheet) Closing(action func()) func() {
	return func() {
		s.Close()
		action()
	}
}

// Show opens the sheet above any other. focus may be nil.
func (s *Sheet) Show(focus fyne.Focusable) {
	foot := Stack(2, s.Problem, Inset(6, theme.InnerPadding(), s.buttons))
	s.Popup = widget.NewModalPopUp(Inset(6, 10, container.NewBorder(s.title, foot, nil, nil, container.NewVScroll(s.Body))), s.host.Canvas())
	s.host.sheets = append(s.host.sheets, s)
	s.Popup.Show()
	s.Fit()
	if focus != nil {
		s.host.Canvas().Focus(focus)
	}
}

// Fit sizes the sheet anew, after a change to its content.
func (s *Sheet) Fit() {
	const frame = 48 // padding around and between the parts
	width := s.Width - 28
	height := Settle(s.title, width) + Settle(s.Body, width) + Settle(s.Problem, width) + s.buttons.MinSize().Height + frame
	s.Popup.Resize(fyne.NewSize(s.Width, min(height, s.host.Canvas().Size().Height-2*sheetMargin)))
	s.Popup.Refresh()
}

// Close also closes the sheets above this one, as Fyne does.
func (s *Sheet) Close() {
	if at := slices.Index(s.host.sheets, s); at >= 0 && !s.Working {
		s.host.sheets = s.host.sheets[:at]
		s.Popup.Hide()
	}
}

func (s *Sheet) dismiss() {
	s.Close()
	if s.Dismissed != nil && !s.Working {
		s.Dismissed()
	}
}

// Say puts a sentence above the buttons, in place of any earlier one.
func (s *Sheet) Say(tone report.Tone, sentence string) {
	s.Problem.Objects = []fyne.CanvasObject{Marked(tone, Paragraph(sentence))}
	s.Fit()
}

// Fail is Say for an error.
func (s *Sheet) Fail(err error) { s.Say(report.Bad, text.Sentence(err.Error())) }

// Attempt runs work off the UI thread while the sheet waits. On an error the
// sheet stays open and shows it; otherwise it closes and done is called.
func (s *Sheet) Attempt(waiting string, work func() error, done func()) {
	if s.Working {
		return
	}
	s.setWorking(true)
	s.Say(report.Neutral, waiting)
	s.host.Background(func() func() {
		err := work()
		return func() {
			s.setWorking(false)
			if err != nil {
				s.Fail(err)
				return
			}
			s.Close()
			done()
		}
	})
}

func (s *Sheet) setWorking(working bool) {
	s.Working = working
	Enable(s.Dismiss, !working)
	if s.Main != nil {
		Enable(s.Main, !working)
	}
}
