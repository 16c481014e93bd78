package report

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// Release words the verdict on a folder or a zip.
func (p Page) Release(release *judge.Release) PageResult {
	r := p.verdictOn(release)
	unconfirmed := release.Status() != dsig.Trusted && !release.Differs() && len(release.Failing) == 0
	if p.Catalogue != nil && release.Zip && release.Problem == nil && unconfirmed {
		if shipped := p.Catalogue.Zip(release); shipped.Found() {
			p.vouch(&r, shipped)
			return r
		}
	}
	p.addDetails(&r, release)
	return r
}

// addDetails adds the warnings, the remarks and the rows for files.
func (p Page) addDetails(r *PageResult, release *judge.Release) {
	if release.Problem != nil {
		return
	}
	r.add(innerArchives(release)...)
	r.add(groupedWarnings(release)...)
	r.add(ReleaseRemarks(release)...)
	p.listFiles(r, release)
}

// verdictOn gives the verdict of a release's seal, and says whether the release is current.
func (p Page) verdictOn(release *judge.Release) PageResult {
	recorded := p.recordOf(release) // first, since it answers for the fonts too
	r := p.bySeal(release)
	p.placeRelease(&r, release, recorded)
	return r
}

func (p Page) bySeal(release *judge.Release) PageResult {
	r := PageResult{Name: text.Visible(release.Path), Status: release.Status(), Headline: ReleaseHeadline(release)}
	if release.Path == "." {
		r.Name = "Your files"
	}
	r.Ours = p.signed(release.Seal)
	r.setBadge(ReleaseBadge(release))
	switch {
	case release.Problem != nil:
		r.Headline = "This can't be checked."
		r.add(ReleaseReasons(release)...)
		r.add(p.downloadAgain(nil))
	case len(release.Parts) > 0:
		p.parts(&r, release)
	case release.Seal == nil:
		p.unsealed(&r, release)
	case release.Status() == dsig.Trusted:
		p.trusted(&r, release.Seal.Verdict())
		r.add("It holds " + ReleaseContents(release) + ". " + nothingDiffers(release))
	case release.Seal.Status() == dsig.Untrusted:
		// Whose seal it is comes before what differs from it.
		p.untrusted(&r, release.Seal.Verdict())
		if release.Differs() {
			r.setBadge(ReleaseBadge(release))
			r.Headline = ReleaseHeadline(release)
			r.add(releaseCauses(release)...)
		}
	case !release.Seal.Status().Intact() && p.onlyStrangers(release.Seal.Verdict()):
		p.strangers(&r, release.Seal.Verdict().Signatures)
		r.add("Besides, the seal is broken.")
	case release.Seal.Status() == dsig.Trusted && !release.Differs():
		r.add(p.sentence("The list of files is from %s, but these don't pass by themselves."))
	default:
		r.add(ReleaseReasons(release)...)
		r.add(p.downloadAgain(release.Seal))
	}
	return r
}

// innerArchives says what to do with the archives that no seal covers, such as a
// foundry's zip inside a shop's.
func innerArchives(release *judge.Release) []string {
	var names []string
	for _, passed := range release.Passed {
		name := filepath.ToSlash(passed.Relative)
		_, uncovered := slices.BinarySearch(release.Uncovered, name)
		if passed.Why == source.InnerArchive && (len(release.Seals) == 0 || uncovered) {
			names = append(names, "“"+name+"”")
		}
	}
	switch {
	case names == nil:
		return nil
	case release.Zip:
		return []string{"This zip holds another archive. Unpack it, and then choose " + someOf(names) + "."}
	}
	return []string{"An archive inside a folder is not opened. Choose " + someOf(names) + " directly."}
}

// groupedWarnings has the command line's warnings, each once, after the files that it is for.
func groupedWarnings(release *judge.Release) (sentences []string) {
	var order []string
	names := map[string][]string{}
	for _, sealed := range append([]*judge.Release{release}, release.Parts...) {
		for _, warning := range ReleaseWarnings(sealed) {
			if names[warning.Sentence] == nil {
				order = append(order, warning.Sentence)
			}
			names[warning.Sentence] = append(names[warning.Sentence], warning.Name)
		}
	}
	for _, warning := range order {
		sentences = append(sentences, someOf(names[warning])+": "+warning)
	}
	return sentences
}

// parts gives each sealed folder's verdict. The whole is as bad as the worst.
func (p Page) parts(r *PageResult, release *judge.Release) {
	for _, part := range release.Parts {
		verdict := p.verdictOn(part)
		r.add("“" + PartName(part) + "”: " + verdict.Headline)
		r.add(releaseCauses(part)...)
		r.add(verdict.standing...)
		if verdict.Status == Withdrawn && r.Status == dsig.Unsigned {
			r.Status = Withdrawn
		}
		if verdict.Tone == toneNames[Bad] {
			r.Tone = toneNames[Bad]
		}
	}
	r.add(ReleaseReasons(release)...)
}

// unsealed never gives good news alone: taking the seal away is all that it
// takes to swap a licence.
func (p Page) unsealed(r *PageResult, release *judge.Release) {
	fonts := release.Fonts()
	trusted := 0
	for _, f := range release.Files {
		row := p.File(f)
		genuine := row.Status == dsig.Trusted || row.Status == Withdrawn
		switch {
		case genuine && !f.Foreign():
			trusted++
		case row.Tone == toneNames[Bad]:
			r.Tone = toneNames[Bad]
		}
	}
	whole := len(release.Passed) == 0
	switch {
	case len(release.Files)+len(release.Others) == 0 && whole:
		r.Headline = "It is empty."
		r.add("If it came that way, download it again.")
		return
	case len(fonts) == 0 && whole && !release.HasOldFonts():
		r.Headline = "There are no fonts in it."
		return
	case len(fonts) == 0:
		r.Headline = "No font in it could be checked."
		return
	case trusted == len(fonts) && whole:
		r.Headline = "Not sealed, but every font is from " + p.name() + ", and unchanged."
	case trusted == len(fonts):
		r.Headline = "Not sealed, and not all of it could be checked."
		r.add(fmt.Sprintf("Confirmed as from %s, and unchanged: %s.", p.name(), text.Count(trusted, "font")))
	case trusted == 0:
		r.Headline = p.sentence("Not sealed, and no font is confirmed as from %s.")
	default:
		r.Headline = fmt.Sprintf("Not sealed, and only %d of %d fonts can be confirmed.", trusted, len(fonts))
	}
	if trusted > 0 && r.Tone != toneNames[Bad] {
		r.Tone = toneNames[Caution]
	}
	r.add("Without a seal, nothing shows whether files were added or taken away, or whether the licence was changed.")
	if !release.Zip {
		r.add("If this folder is only a part of your download, choose the whole folder or the zip.")
	}
}

var (
	differenceBadges = map[string]Badge{"changed": {"Changed", Bad}, "missing": {"Missing", Bad}, "added": {"Added", Bad}}
	uncoveredBadge   = Badge{"Not covered", Caution}
	passedBadge      = Badge{"Not checked", Caution}
)

func (r *PageResult) addFault(name string, status dsig.Status, badge Badge, reasons ...string) {
	row := PageResult{Name: name, Status: status, Reasons: reasons}
	row.setBadge(badge)
	r.Faults = append(r.Faults, row)
}

func (p Page) listFiles(r *PageResult, release *judge.Release) {
	named := map[string]bool{}
	for _, d := range Differences(release) {
		r.addFault(d.Name, dsig.Modified, differenceBadges[d.How], d.Reasons...)
		named[d.Name] = true
	}
	for _, name := range release.Uncovered {
		r.addFault(text.Visible(name), dsig.Unsigned, uncoveredBadge)
		named[text.Visible(name)] = true
	}
	failing := map[*judge.File]bool{}
	for _, f := range release.Failing {
		failing[f] = true
	}
	noSeal := len(release.Seals) == 0
	for _, f := range release.Files {
		row := p.File(f)
		row.Name = text.Visible(f.Place())
		row.Reasons = nil
		switch {
		case named[row.Name] || f.IsList() || f.Gone():
		case row.Status == Withdrawn && r.Status != Withdrawn:
			r.Tone = toneNames[Bad]
			row.Reasons = row.standing
			r.Faults = append(r.Faults, row)
		case row.Status == Recognised:
			row.Reasons = append([]string{row.Headline}, row.standing...)
			r.Faults = append(r.Faults, row)
		case failing[f], noSeal && row.Status != dsig.Trusted && row.Status != Withdrawn:
			if judge.IsSigned(f.Status()) || f.Damage != nil { // or else the badge says it all
				row.Reasons = []string{row.Headline}
			}
			r.Faults = append(r.Faults, row)
		default:
			r.Files = append(r.Files, row)
		}
	}
	if noSeal {
		for _, passed := range release.Passed {
			r.addFault(text.Visible(filepath.ToSlash(passed.Relative)), dsig.Unsigned, passedBadge, text.Sentence("it is "+passed.What))
		}
	}
	r.titleFiles()
}

func (r *PageResult) titleFiles() {
	noun := "file"
	if len(r.Faults) > 0 {
		noun = "other file"
	}
	r.FilesTitle = "Show " + text.Count(len(r.Files), noun)
}

// nothingDiffers does not speak for a repository, into which nobody has looked.
func nothingDiffers(release *judge.Release) string {
	if len(release.PassedRepositories()) > 0 {
		return "None of them is changed or missing."
	}
	return "Nothing is changed, missing or added."
}
