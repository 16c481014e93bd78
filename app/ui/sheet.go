package ui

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

const (
	sheetWidth  = 590
	sheetMargin = 36 // left free above and below the tallest sheet
)

// sheet is a modal dialog that is as tall as its content and scrolls past the
// window's height. Return presses its main button, and Escape closes it.
type sheet struct {
	shell   *shell
	popup   *widget.PopUp
	title   *widget.RichText
	body    *fyne.Container
	problem *fyne.Container
	buttons *fyne.Container
	dismiss *button
	main    *button
	working bool

	// dropped, if set, takes the files that are dropped while the sheet is on top.
	dropped func(paths []string)
}

// newSheet returns a sheet with one button, which closes it.
func (sh *shell) newSheet(title, dismiss string, body ...fyne.CanvasObject) *sheet {
	s := &sheet{shell: sh, title: heading(title), body: stack(2, body...), problem: stack(0)}
	s.dismiss = sh.button(dismiss, s.close)
	s.buttons = container.NewHBox(layout.NewSpacer(), atLeast(84, 0, s.dismiss))
	return s
}

// withMain adds the button that Return presses.
func (s *sheet) withMain(label string, tapped func()) *sheet {
	s.main = s.shell.button(label, tapped).with(widget.HighImportance, nil)
	s.buttons.Add(atLeast(84, 0, s.main))
	return s
}

// withExtra adds a button at the left.
func (s *sheet) withExtra(label string, tapped func()) {
	at := slices.IndexFunc(s.buttons.Objects, func(o fyne.CanvasObject) bool { _, ok := o.(*layout.Spacer); return ok })
	s.buttons.Objects = slices.Insert(s.buttons.Objects, at, fyne.CanvasObject(s.shell.button(label, tapped)))
}

// closing returns an action that first closes the sheet.
func (s *sheet) closing(action func()) func() {
	return func() {
		s.close()
		action()
	}
}

func (s *sheet) show(focus fyne.Focusable) {
	foot := stack(2, s.problem, inset(6, theme.InnerPadding(), s.buttons))
	s.popup = widget.NewModalPopUp(inset(6, 10, container.NewBorder(s.title, foot, nil, nil, container.NewVScroll(s.body))), s.shell.Canvas())
	s.shell.sheets = append(s.shell.sheets, s)
	s.popup.Show()
	s.fit()
	if focus != nil {
		s.shell.Canvas().Focus(focus)
	}
}

func (s *sheet) fit() {
	const frame = 48 // padding around and between the parts
	width := float32(sheetWidth - 28)
	height := settle(s.title, width) + settle(s.body, width) + settle(s.problem, width) + s.buttons.MinSize().Height + frame
	s.popup.Resize(fyne.NewSize(sheetWidth, min(height, s.shell.Canvas().Size().Height-2*sheetMargin)))
	s.popup.Refresh()
}

// close also closes the sheets above this one, as Fyne does.
func (s *sheet) close() {
	if at := slices.Index(s.shell.sheets, s); at >= 0 && !s.working {
		s.shell.sheets = s.shell.sheets[:at]
		s.popup.Hide()
	}
}

func (s *sheet) say(tone report.Tone, sentence string) {
	s.problem.Objects = []fyne.CanvasObject{marked(tone, paragraph(sentence))}
	s.fit()
}

func (s *sheet) fail(err error) { s.say(report.Bad, text.Sentence(err.Error())) }

// attempt runs work off the UI thread while the sheet waits. On an error the
// sheet stays open and shows it; otherwise it closes and done is called.
func (s *sheet) attempt(waiting string, work func() error, done func()) {
	if s.working {
		return
	}
	s.setWorking(true)
	s.say(report.Neutral, waiting)
	s.shell.background(func() func() {
		err := work()
		return func() {
			if s.setWorking(false); err != nil {
				s.fail(err)
				return
			}
			s.close()
			done()
		}
	})
}

func (s *sheet) setWorking(working bool) {
	s.working = working
	enable(s.dismiss, !working)
	if s.main != nil {
		enable(s.main, !working)
	}
}

func (sh *shell) topSheet() *sheet {
	if len(sh.sheets) == 0 {
		return nil
	}
	return sh.sheets[len(sh.sheets)-1]
}

// typedKey takes the keys that no widget has a use for.
func (sh *shell) typedKey(event *fyne.KeyEvent) {
	s, enter := sh.topSheet(), event.Name == fyne.KeyReturn || event.Name == fyne.KeyEnter
	switch {
	case s == nil && event.Name == fyne.KeyEscape:
		sh.jobs.Cancel()
	case s == nil:
		sh.spareKey(event)
	case enter && s.main != nil && s.main.Importance != widget.DangerImportance:
		s.main.Tapped(nil)
	case event.Name == fyne.KeyEscape || enter && s.main == nil:
		s.close()
	}
}

// failed shows an error, if there is one.
func (sh *shell) failed(title string, err error) bool {
	if err != nil {
		sh.newSheet(title, "Close", marked(report.Bad, paragraph(text.Sentence(err.Error())))).show(nil)
	}
	return err != nil
}
