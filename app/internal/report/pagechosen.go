package report

import (
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// A customer often chooses only some files of a download. What was left out is
// then no fault, and these sentences say what else to choose.

const sealName = sums.Name + source.LabelExtension

var (
	incompleteBadge = Badge{"More is needed", Neutral}
	notChosenBadge  = Badge{"Not chosen", Neutral}
)

// Part words the verdict on those files of a release that were chosen with its
// seal. notChosen names the rest.
func (p Page) Part(chosen *judge.Release, notChosen []string) PageResult {
	r := p.bySeal(chosen)
	if chosen.Status() == dsig.Trusted {
		r.Reasons = nil
		p.trusted(&r, chosen.Seal.Verdict())
		r.Headline = "What you chose is from " + p.name() + ", and unchanged."
		p.confirmed(&r, chosen)
	}
	p.placeRelease(&r, chosen, p.recordOf(chosen))
	p.addDetails(&r, chosen)
	if chosen.Problem != nil || !chosen.Seal.Status().Intact() {
		return r // the names come from a list that can't be relied on
	}
	r.add("Not chosen, and so not checked: " + someOf(notChosen) + ".")
	r.add("To check everything, choose the whole folder or the zip.")
	for _, name := range notChosen {
		row := PageResult{Name: text.Visible(name), Status: dsig.Unsigned}
		row.setBadge(notChosenBadge)
		r.Files = append(r.Files, row)
	}
	r.titleFiles()
	return r
}

// confirmed names the chosen files. A seal that came with none confirms nothing.
func (p Page) confirmed(r *PageResult, chosen *judge.Release) {
	var names []string
	for _, f := range chosen.Files {
		names = append(names, f.Place())
	}
	if names != nil {
		r.add("The same as in the sealed list: " + someOf(names) + ".")
		return
	}
	r.Status = dsig.Unsigned
	r.setBadge(incompleteBadge)
	r.Headline = "This is a seal of " + p.name() + ", without the files that it lists."
}

// Twin words a file that is, byte for byte, a trusted file of a sealed release.
func (p Page) Twin(f, sealed *judge.File) PageResult {
	r := p.verdictOnFile(sealed)
	r.Name = text.Visible(f.Path)
	r.add("It is the same as the sealed “" + text.Visible(sealed.Path) + "”.")
	p.consult(&r, f)
	return r
}

// LoneLabel words a label that was chosen without the file that it is for.
func LoneLabel(name, subject string) PageResult {
	r := incomplete(name, "This is a label, which speaks for another file.")
	if subject == sums.Name {
		r.Headline = "This is one half of a seal."
		r.add("Choose it together with " + sums.Name + " and the files to check, or choose the whole zip.")
	} else {
		r.add("Choose it together with “" + text.Visible(subject) + "”, under that very name.")
	}
	return r
}

// LoneList words a release's list that was chosen without its label.
func LoneList(name string) PageResult {
	r := incomplete(name, "This is one half of a seal.")
	r.add("Choose it together with " + sealName + " and the files to check, or choose the whole zip.")
	return r
}

func incomplete(name, headline string) PageResult {
	r := PageResult{Name: text.Visible(name), Status: dsig.Unsigned, Headline: headline}
	r.setBadge(incompleteBadge)
	return r
}
