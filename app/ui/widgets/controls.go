package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Button also answers Return, and passes Escape on. Fyne's takes Space alone and
// swallows the rest.
type Button struct {
	widget.Button
	host *Host
}

// Button returns a button of ordinary importance.
func (h *Host) Button(label string, tapped func()) *Button {
	b := &Button{host: h}
	b.Text, b.OnTapped = label, tapped
	b.ExtendBaseWidget(b)
	return b
}

// With sets the look, and returns the button. icon may be nil.
func (b *Button) With(importance widget.Importance, icon fyne.Resource) *Button {
	b.Importance, b.Icon = importance, icon
	return b
}

func (b *Button) TypedKey(event *fyne.KeyEvent) {
	switch event.Name {
	case fyne.KeyReturn, fyne.KeyEnter, fyne.KeySpace:
		b.Tapped(nil)
	default:
		b.host.TypedKey(event)
	}
}

// Enable enables or disables a control.
func Enable(d fyne.Disableable, enabled bool) {
	if enabled {
		d.Enable()
	} else {
		d.Disable()
	}
}

// Entry passes Escape on to the window, and Return too unless it has an OnSubmitted.
type Entry struct {
	widget.Entry
	host *Host
}

// Entry returns a field of one line.
func (h *Host) Entry(placeholder, value string) *Entry {
	e := &Entry{host: h}
	e.PlaceHolder = placeholder
	e.Text = value
	e.Scroll = fyne.ScrollHorizontalOnly
	e.Wrapping = fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

// PasswordEntry returns a field that hides what is typed.
func (h *Host) PasswordEntry(placeholder string) *Entry {
	e := h.Entry(placeholder, "")
	e.Password = true
	return e
}

func (e *Entry) TypedKey(event *fyne.KeyEvent) {
	if event.Name == fyne.KeyEscape || isReturn(event) && e.OnSubmitted == nil {
		e.host.TypedKey(event)
		return
	}
	e.Entry.TypedKey(event)
}

func isReturn(event *fyne.KeyEvent) bool {
	return event.Name == fyne.KeyReturn || event.Name == fyne.KeyEnter
}

// Checkbox returns one with no OnChanged.
func Checkbox(label string, checked bool) *widget.Check {
	c := widget.NewCheck(Ordered(label), nil)
	c.Checked = checked
	return c
}

// Dropdown selects the first option if selected is negative.
func Dropdown(options []string, selected int) *widget.Select {
	s := widget.NewSelect(nil, nil)
	for _, option := range options {
		s.Options = append(s.Options, Ordered(option))
	}
	s.Selected = s.Options[max(selected, 0)]
	return s
}
