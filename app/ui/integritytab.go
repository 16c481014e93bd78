package ui

import (
	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/sfnt"
)

// integrityView lists the ten checks, the failing ones first.
func integrityView(f *judge.File) fyne.CanvasObject {
	if !f.HoldsDSIG() {
		return muted("The ten checks apply only to files that can carry a DSIG.")
	}
	failing, passing := lines(), lines()
	for _, check := range sfnt.Checks() {
		faults := lines(strong("Fails the check “" + check.Description() + "”"))
		for _, finding := range f.Findings {
			if finding.Check == check {
				faults.Add(muted(report.FindingText(finding)))
			}
		}
		if len(faults.Objects) == 1 {
			passing.Add(marked(report.Good, paragraph(check.Description())))
			continue
		}
		if check == sfnt.TableChecksums && f.Repairable() {
			faults.Add(paragraph(report.ChecksumCaution))
		}
		failing.Add(marked(report.Bad, faults))
	}
	return lines(append(failing.Objects, passing.Objects...)...)
}
