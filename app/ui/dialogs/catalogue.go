package dialogs

import (
	"context"
	"errors"
	"strings"

	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/catalogue/store"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/catalogued"
	"github.com/fontseal/fontseal/app/internal/report/identified"
	"github.com/fontseal/fontseal/app/ui/internal/workspace"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// RecordAsShipped is the label of each button and tick that adds a release to the catalogue.
const RecordAsShipped = "Record as shipped"

// Catalogue makes each change to the catalogue, with the questions that it needs.
type Catalogue struct {
	*shell.Shell
	Workspace *workspace.Workspace
}

// recording is some releases on their way into the catalogue, one after another.
type recording struct {
	Catalogue
	waiting  []string
	withSeal bool // see Workspace.Record
	rows     []OutcomeRow
	trouble  bool // a release could not be recorded
	unread   bool // some fonts or inner archives are recorded only as files
	added    []*catalogue.Release
	done     func(added []*catalogue.Release)
}

// Record adds folders and zips as private releases. One that fails does not stop the
// rest, but Cancel does. done, which may be nil, gets those that are now there.
func (c Catalogue) Record(paths []string, done func(added []*catalogue.Release)) {
	(&recording{Catalogue: c, waiting: paths, done: done}).next()
}

// RecordSealed is Record for zips that have just been sealed. Undoing the seal takes
// them out of the catalogue again.
func (c Catalogue) RecordSealed(zips []string) {
	(&recording{Catalogue: c, waiting: zips, withSeal: true}).next()
}

func (r *recording) next() {
	if len(r.waiting) == 0 {
		r.tell()
		return
	}
	path := r.waiting[0]
	r.waiting = r.waiting[1:]
	r.add(store.Addition{Path: path, Name: store.NameOf(path)})
}

func (r *recording) add(addition store.Addition) {
	r.Workspace.Record(addition, r.withSeal, func(added store.Added, err error) {
		switch {
		case errors.Is(err, store.ErrNameTaken):
			r.askForName(addition)
			return
		case errors.Is(err, context.Canceled):
			r.waiting = nil
			r.rows = append(r.rows, OutcomeRow{What: "Cancelled before " + addition.Name + " was recorded."})
		case err != nil:
			r.trouble = true
			r.rows = append(r.rows, OutcomeRow{Tone: report.Bad, Name: addition.Name, What: text.Sentence(err.Error())})
		default:
			r.note(added)
		}
		r.next()
	})
}

func (r *recording) note(added store.Added) {
	r.added = append(r.added, added.Release)
	r.rows = append(r.rows, OutcomeRow{Tone: report.Good, What: catalogued.Added(added.Release, added.Already)})
	for _, err := range added.Unread {
		r.unread = true
		r.rows = append(r.rows, OutcomeRow{Tone: report.Caution, What: catalogued.Unread(err)})
	}
}

// askForName offers no way to replace the earlier release, which customers may have.
func (r *recording) askForName(addition store.Addition) {
	name := r.Entry("", addition.Name)
	why := "The catalogue has a release called “" + addition.Name + "”, with other files. " +
		"If you ship this one too, give it a name of its own. " +
		"If the earlier one was never shipped, remove that from the catalogue first."
	field := widgets.Field("Name", widgets.Flush(name))
	s := r.NewSheet("That name is taken", "Don't record it", widgets.Paragraph(why), field)
	s.Dismissed = func() {
		r.rows = append(r.rows, OutcomeRow{What: addition.Name + " was not recorded, since that name is taken."})
		r.next()
	}
	s.WithMain("Record", func() {
		addition := store.Addition{Path: addition.Path, Name: strings.TrimSpace(name.Text)}
		if err := catalogue.CheckName(addition.Name); err != nil {
			s.Fail(err)
			return
		}
		s.Close()
		r.add(addition)
	}).Show(name)
}

func (r *recording) tell() {
	summary := text.Counted(len(r.added), "release", "is", "are") + " recorded as shipped"
	switch {
	case len(r.rows) == 1 && !r.trouble, len(r.added) == 1 && r.rows[0].Tone == report.Good && !r.trouble:
		summary = r.rows[0].What
	case len(r.added) == 0:
		summary = "Nothing was recorded"
	}
	if r.unread {
		summary = strings.TrimSuffix(summary, ".") + ". Some files are recorded without their outlines."
	}
	details := func() { NewOutcomeSheet(r.Shell, summary, r.rows).Show(nil) }
	switch {
	case r.trouble:
		r.Status.Say(summary, details)
		details()
	case len(r.rows) > 1:
		r.Status.Say(summary, details)
	default:
		r.Status.Say(summary, nil)
	}
	if r.done != nil {
		r.done(r.added)
	}
}

// edit changes a record, and then gives the news.
func (c Catalogue) edit(news string, edit func(store.Store) error) {
	c.Workspace.EditCatalogue(edit, func(err error) {
		if !c.Failed("The catalogue was not changed", err) {
			c.Status.Say(news, nil)
		}
	})
}

func (c Catalogue) ask(verb string, r *catalogue.Release, rest string) *widgets.Sheet {
	var families []string
	for _, family := range catalogue.Families([]*catalogue.Release{r}) {
		families = append(families, catalogued.FamilyName(family))
	}
	const mostFamilies = 12
	title := verb + " “" + widgets.Shorten(r.Name, 36) + "”" + rest + "?"
	return c.NewSheet(title, "Cancel", widgets.Muted("It has fonts of "+text.Some(families, mostFamilies)+"."))
}

// MakePublic first says what that reveals.
func (c Catalogue) MakePublic(r *catalogue.Release) {
	s := c.ask("Make", r, " public")
	s.Body.Add(widgets.Paragraph("Your check page will then recognise its fonts, and copies made from them."))
	s.Body.Add(widgets.Marked(report.Caution, widgets.Paragraph(identified.WhatPublishingReveals)))
	s.WithMain("Make public", s.Closing(func() { c.setPublic(r, true) })).Show(nil)
}

// MakePrivate asks nothing.
func (c Catalogue) MakePrivate(r *catalogue.Release) { c.setPublic(r, false) }

func (c Catalogue) setPublic(r *catalogue.Release, public bool) {
	c.edit(catalogued.Published(r.Name, public), func(s store.Store) error { return s.SetPublic(r.Name, public) })
}

// Withdraw asks for the reason.
func (c Catalogue) Withdraw(r *catalogue.Release) {
	why := c.Entry("As in: The Bold has wrong kerning.", "")
	s := c.ask("Withdraw", r, "")
	s.Body.Add(widgets.Paragraph("FontSeal will say of its fonts that they should no longer be used, and why. " +
		"If the release is public, your check page will show customers this reason."))
	s.Body.Add(widgets.Field("Reason", widgets.Flush(why)))
	s.WithMain("Withdraw", func() {
		reason := strings.TrimSpace(why.Text)
		if err := catalogue.CheckReason(reason); err != nil {
			s.Fail(err)
			return
		}
		s.Close()
		c.edit(catalogued.Withdrawn(r.Name), func(s store.Store) error { return s.Withdraw(r.Name, reason) })
	}).Show(why)
}

// Reinstate takes back a withdrawal.
func (c Catalogue) Reinstate(r *catalogue.Release) {
	c.edit(catalogued.Reinstated(r.Name), func(s store.Store) error { return s.Reinstate(r.Name) })
}

// Remove asks first, since a release that was shipped is better withdrawn.
func (c Catalogue) Remove(r *catalogue.Release) {
	s := c.ask("Remove", r, "")
	s.Body.Add(widgets.Paragraph("FontSeal will no longer recognise its fonts. If customers have this release, " +
		"withdraw it instead. No font is deleted, and you can undo this."))
	s.WithMain("Remove", s.Closing(func() {
		c.edit(catalogued.Removed(r.Name), func(s store.Store) error { return s.Remove(r.Name) })
	}))
	s.Main.Importance = widget.DangerImportance
	s.Show(nil)
}
