package ui

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

const (
	// Room, in points.
	instancesWidth = 170
	axesHeight     = 16

	axesInLine = 3 // the others are a click away

	// A menu or a sheet makes a widget for every item.
	maxInstances = 500
	maxAxes      = 100
)

// variationsView is the specimen's part for a variable font: a choice of its named
// instances, and a line that lists its axes.
type variationsView struct {
	*shell.Shell
	instances *widget.Select
	axes      *fyne.Container

	location font.Location   // the one chosen, or nil for the default
	offered  []font.Instance // by the options of instances
}

func newVariationsView(sh *shell.Shell, chosen func()) *variationsView {
	v := &variationsView{Shell: sh, axes: widgets.Stack(0)}
	v.instances = widget.NewSelect(nil, func(string) {
		v.location = v.offered[v.instances.SelectedIndex()].Location
		chosen()
	})
	v.instances.PlaceHolder = "Instance"
	return v
}

// clear is for another font, whose design space is not yet known.
func (v *variationsView) clear() {
	v.location = nil
	v.show(font.DesignSpace{})
}

func (v *variationsView) show(space font.DesignSpace) {
	v.offered = offeredInstances(space)
	at := slices.IndexFunc(v.offered, func(i font.Instance) bool { return slices.Equal(i.Location, v.location) })
	if at < 0 {
		v.location = nil
		at = slices.IndexFunc(v.offered, func(i font.Instance) bool { return slices.Equal(i.Location, space.Default()) })
	}
	v.instances.Options = optionsFor(v.offered)
	v.instances.Selected = ""
	v.axes.Objects = nil
	if at >= 0 {
		v.instances.Selected = v.instances.Options[at]
		v.axes.Add(v.axesLine(axisFacts(space.Axes, v.offered[at].Location)))
	}
	v.instances.Refresh()
}

// offeredInstances starts with the default, if the designer did not name it.
func offeredInstances(space font.DesignSpace) []font.Instance {
	if len(space.Axes) == 0 {
		return nil
	}
	named := space.Instances[:min(len(space.Instances), maxInstances)]
	home := space.Default()
	if slices.ContainsFunc(named, func(i font.Instance) bool { return slices.Equal(i.Location, home) }) {
		return named
	}
	return slices.Concat([]font.Instance{{Name: "Default", Location: home}}, named)
}

// optionsFor numbers a name that is used again, since Fyne knows an option by its text.
func optionsFor(instances []font.Instance) []string {
	var options []string
	for i, instance := range instances {
		name := widgets.Shorten(instance.Name, 40)
		if slices.Contains(options, widgets.Ordered(name)) {
			name += fmt.Sprintf(" (%d)", i+1)
		}
		options = append(options, widgets.Ordered(name))
	}
	return options
}

// axisFacts gives each axis's value and range, as in "400 (100 to 900)".
func axisFacts(axes []font.Axis, location font.Location) []report.Fact {
	number := func(value float32) string { return strconv.FormatFloat(float64(value), 'g', 5, 32) }
	var facts []report.Fact
	for i, axis := range axes[:min(len(axes), maxAxes)] {
		value := number(location[i])
		if axis.Minimum != axis.Maximum {
			value += fmt.Sprintf(" (%s to %s)", number(axis.Minimum), number(axis.Maximum))
		}
		facts = append(facts, report.Fact{Name: widgets.Shorten(axis.Name, 24), Value: value})
	}
	return facts
}

func (v *variationsView) axesLine(facts []report.Fact) fyne.CanvasObject {
	var first []string
	for _, fact := range facts[:min(len(facts), axesInLine)] {
		first = append(first, fact.Name+" "+fact.Value)
	}
	caption := widget.RichTextStyle{SizeName: theme.SizeNameCaptionText, ColorName: widgets.ColorMuted}
	listed := widgets.OneLine(widgets.Styled(strings.Join(first, "  ·  "), caption))
	more := widgets.NewLink("", nil)
	if len(facts) > axesInLine {
		more = widgets.NewLink(fmt.Sprintf("All %d axes…", len(facts)), func() {
			v.NewSheet("The font’s axes", "Close", widgets.FactList(facts)).Show(nil)
		})
	}
	return widgets.Placed(axesHeight, func(size fyne.Size) {
		left := size.Width - theme.InnerPadding() - more.MinSize().Width
		centre(listed, 0, 0, left, axesHeight)
		centre(more, left, 0, more.MinSize().Width, axesHeight)
	}, listed, more)
}
