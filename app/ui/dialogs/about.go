package dialogs

import (
	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// ShowAbout says what a signature proves, where backups are, and when the network is used.
func ShowAbout(sh *shell.Shell, backups backup.Store) {
	sh.NewSheet("FontSeal "+report.Version, "Close",
		widgets.Lines(widgets.Strong("What a signature proves"), widgets.Paragraph("That the font is, byte for byte, the one that was signed, and, when the verdict is “Signed”, "+
			"who signed it. It does not prove that the signer drew the font or may license it, nor that the font is free of faults.")),
		widgets.Lines(widgets.Strong("Undo"), widgets.Paragraph("Fonts are signed in place, and each original is put by first. "+BackupLimits), widgets.Muted(backups.Folder())),
		widgets.Lines(widgets.Strong("The network"), widgets.Paragraph("FontSeal uses it only for time stamps, for a signing service that you chose, and when you ask for "+
			"Microsoft's roots, a missing certificate or a revocation check.")),
	).Show(nil)
}
