package ui

import (
	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/report"
)

func showAbout(sh *shell, backups backup.Store) {
	sh.newSheet(appName+" "+report.Version, "Close",
		lines(strong("What a signature proves"), paragraph("That the font is, byte for byte, the one that was signed, and, when the verdict is “Signed”, "+
			"who signed it. It does not prove that the signer drew the font or may license it, nor that the font is free of faults.")),
		lines(strong("Undo"), paragraph("Fonts are signed in place, and each original is put by first. "+backupLimits), muted(backups.Folder())),
		lines(strong("The network"), paragraph("FontSeal uses it only for time stamps, for a signing service that you chose, and when you ask for "+
			"Microsoft's roots, a missing certificate or a revocation check.")),
	).show(nil)
}
