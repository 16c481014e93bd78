package dialogs

import (
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/ui/shell"
)

// ShowPageDialog is Publish for a window that keeps no CheckPage.
func ShowPageDialog(sh *shell.Shell, known []*identity.Identity, _ *identity.Identity) {
	signers := &Signers{Shell: sh}
	signers.Known = known
	(&CheckPage{Shell: sh, Signers: signers, Written: func() {}, Changed: func() {}}).Publish()
}
