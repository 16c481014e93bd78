package ui

import (
	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/sfnt"
)

// integrityView lists the ten checks, the failing ones first.
func integrityView(f *judge.File) fyne.CanvasObject {
	if !f.HoldsDSIG() {
		return widgets.Muted("The ten checks apply only to files that can carry a DSIG.")
	}
	failing := widgets.Lines()
	passing := widgets.Lines()
	for _, check := range sfnt.Checks() {
		faults := widgets.Lines(widgets.Strong("Fails the check “" + check.Description() + "”"))
		for _, finding := range f.Findings {
			if finding.Check == check {
				faults.Add(widgets.Muted(report.FindingText(finding)))
			}
		}
		if len(faults.Objects) == 1 {
			passing.Add(widgets.Marked(report.Good, widgets.Paragraph(check.Description())))
			continue
		}
		if check == sfnt.TableChecksums && f.Repairable() {
			faults.Add(widgets.Paragraph(report.ChecksumCaution))
		}
		failing.Add(widgets.Marked(report.Bad, faults))
	}
	return widgets.Lines(append(failing.Objects, passing.Objects...)...)
}
