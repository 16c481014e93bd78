package ui

import (
	"testing"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestWhereNoBackupCanBeKeptALossNeedsATick(t *testing.T) {
	h := newHarness(t)
	kit.Write(h.profile.Data, "backups", []byte("a file in the folder's place"))
	h.asAcme()
	h.drop(h.write("theirs.otf", signedBy(rival, plain, dsig.SignOptions{})))
	h.menu("Remove Signature or Placeholder")
	h.sees("no backup can be kept")
	h.lacks("You can undo this")
	h.wantStatus(dsig.Trusted, "theirs.otf")
	h.tick("Go on without a backup", true)
	h.press("Remove DSIG")
	h.wantStatus(dsig.Unsigned, "theirs.otf")
}
