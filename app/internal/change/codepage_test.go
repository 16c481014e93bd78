package change_test

import (
	"testing"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func sealingIn(codePage string) order {
	o := by(acme, plan.Seal, "")
	o.CodePage = kit.Must(archive.CodePageNamed(codePage))
	return o
}

func TestNoCodePageIsGuessed(t *testing.T) {
	const licence = "Acme/\xa2\xa9\xa6\xef\xad.txt"
	inTree(t, map[string][]byte{"Acme.zip": kit.Zip(map[string][]byte{"Acme/A.ttf": plain, licence: nil})})
	refuses(t, "code page", by(acme, plan.Seal, ""), "Acme.zip")
	refuses(t, "code page", sealingIn("932"), "Acme.zip") // in which those bytes are no text

	does(t, sealingIn("866"), "Acme.zip") // a wrong choice can be put right
	does(t, sealingIn("720"), "Acme.zip")
	does(t, by(acme, plan.Seal, ""), "Acme.zip") // the list now says which it is
	if r := releaseAt("Acme.zip"); !r.Status().Intact() || r.Files[1].Listed != "ترخيص.txt" {
		t.Errorf("it is %s, and lists %q", r.Status(), r.Files[1].Listed)
	}
}

func TestANameThatIsNotSignedNeedsNoCodePage(t *testing.T) {
	inTree(t, map[string][]byte{
		"Top.zip":  kit.Zip(map[string][]byte{"\x95\x5c/A.ttf": plain}),
		"Font.zip": kit.Zip(map[string][]byte{"Caf\x82.ttf": plain, "Caf\x82/A.woff2": kit.WOFF2()}),
		"Web.zip":  kit.Zip(map[string][]byte{"Caf\x82.woff2": kit.WOFF2()}),
	})
	does(t, by(acme, plan.Seal, ""), "Top.zip")
	does(t, by(acme, plan.Sign, ""), "Font.zip")
	refuses(t, "code page", by(acme, plan.Sign, ""), "Web.zip")
}
