package ui

import (
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/workspace"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// historyCommand is Undo or Redo.
type historyCommand struct {
	*shell.Shell
	workspace *workspace.Workspace

	verb, participle string // as in "Undo" and "undone"
	result           string // what each file is afterwards, as in "as it was before"

	next    func() *backup.Record
	reverse func(*backup.Record, func([]backup.Restored, error))
}

func newUndo(sh *shell.Shell, ws *workspace.Workspace) *historyCommand {
	return &historyCommand{
		Shell: sh, workspace: ws,
		verb: "Undo", participle: "undone", result: "as it was before",
		next:    func() *backup.Record { return ws.History.Undo },
		reverse: ws.Undo,
	}
}

func newRedo(sh *shell.Shell, ws *workspace.Workspace) *historyCommand {
	return &historyCommand{
		Shell: sh, workspace: ws,
		verb: "Redo", participle: "redone", result: "as it was before you undid this",
		next:    func() *backup.Record { return ws.History.Redo },
		reverse: ws.Redo,
	}
}

// actionTitle is as in “Seal Acme Sans.zip”, with the quotation marks.
func actionTitle(action *backup.Record) string {
	return "“" + widgets.Shorten(action.Name, 20) + " " + widgets.Shorten(workspace.Subject(action), 32) + "”"
}

func (c *historyCommand) label() string {
	if c.next() == nil {
		return c.verb
	}
	return c.verb + " " + actionTitle(c.next())
}

func (c *historyCommand) enabled() bool { return c.next() != nil && !c.Jobs.Busy() }

// run asks first if the user would not see the files change.
func (c *historyCommand) run() {
	if !c.enabled() {
		return
	}
	action := c.next()
	if c.workspace.Shows(action) {
		c.carryOut(action)
		return
	}
	const question = "This changes files that you don't have open."
	facts := []report.Fact{
		{Name: "Where", Value: action.Place()},
		{Name: "First done", Value: action.Time.Local().Format(text.Date + ", 15:04")},
	}
	s := c.NewSheet(c.label()+"?", "Cancel", widgets.Marked(report.Caution, widgets.Paragraph(question)), widgets.FactList(facts))
	s.WithMain(c.verb, s.Closing(func() { c.carryOut(action) })).Show(nil)
}

func (c *historyCommand) carryOut(action *backup.Record) {
	c.reverse(action, func(results []backup.Restored, err error) {
		if c.Failed("Nothing was "+c.participle, err) {
			return
		}
		rows, restored := c.rows(results)
		summary := actionTitle(action) + " was " + c.participle
		partly := restored < len(action.Paths) || restored < len(results)
		if partly {
			summary += fmt.Sprintf(" for %d of %s", restored, text.Count(max(len(action.Paths), len(results)), "file"))
		}
		details := func() { dialogs.NewOutcomeSheet(c.Shell, summary, rows).Show(nil) }
		c.Status.Say(summary, details)
		if restored < len(results) {
			details()
		}
	})
}

func (c *historyCommand) rows(results []backup.Restored) (rows []dialogs.OutcomeRow, restored int) {
	for _, r := range results {
		row := dialogs.OutcomeRow{Tone: report.Good, Name: filepath.Base(r.Path), What: text.Sentence(c.result)}
		if r.Err == nil {
			restored++
		} else {
			row.Tone = report.Caution
			row.What = text.Sentence(r.Err.Error())
		}
		rows = append(rows, row)
	}
	return rows, restored
}

// historyItem is a menu item that names what it would act on. In a text field it
// goes to the text, as inField.
func (m *menuBar) historyItem(c *historyCommand, shortcut, inField fyne.Shortcut) *fyne.MenuItem {
	item := m.command(c.label(), shortcut, c.enabled, c.run)
	m.commands[len(m.commands)-1].label = c.label
	onFiles := item.Action
	item.Action = func() {
		if field, typing := m.shell.Canvas().Focused().(fyne.Shortcutable); typing {
			field.TypedShortcut(inField)
		} else {
			onFiles()
		}
	}
	return item
}
