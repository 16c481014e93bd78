package change_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/plan"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func labelSigners(t *testing.T, path string) (names []string) {
	t.Helper()
	f := verdictOn(path)
	if f.Label == nil || !f.Label.Status.Intact() {
		t.Fatalf("%s has no intact label: %+v", path, f.Label)
	}
	for _, s := range f.Label.Signatures {
		names = append(names, s.Certificate.Subject.CommonName)
	}
	return names
}

func TestCopiesTakeTheirLabelsAlong(t *testing.T) {
	for _, action := range []plan.Action{plan.Sign, plan.Repair, plan.Remove, plan.Seal} {
		inTree(t, map[string][]byte{"in/A.ttf": plain, "in/W.woff2": kit.WOFF2()})
		does(t, by(acme, plan.Label, ""), "in")
		does(t, by(acme, action, "out"), "in")
		for _, copy := range []string{"out/A.ttf", "out/W.woff2"} {
			kit.Check(os.RemoveAll("out/SHA256SUMS.label"))
			same(t, labelSigners(t, copy), "Acme Type")
		}
	}
}

func TestAddingToACopyKeepsTheLabelsSignatures(t *testing.T) {
	inTree(t, map[string][]byte{"W.woff2": kit.WOFF2()})
	does(t, by(rival, plan.Sign, ""), "W.woff2")
	r := by(acme, plan.Sign, "out")
	refuses(t, "already signed by “Other Foundry”", r, "W.woff2")
	r.Add = true
	same(t, does(t, r, "W.woff2"), "out/W.woff2", "out/W.woff2.label")
	same(t, labelSigners(t, "out/W.woff2"), "Other Foundry", "Acme Type")
	same(t, does(t, r, "W.woff2"))
}

func TestEachNameOfALinkedFileHasItsLabel(t *testing.T) {
	inTree(t, map[string][]byte{"W.woff2": kit.WOFF2(), "A.ttf": plain})
	kit.Symlink(t, "W.woff2", "latest.woff2")
	kit.Symlink(t, "A.ttf", "latest.ttf")
	does(t, by(acme, plan.Label, ""), "A.ttf", "latest.ttf")
	same(t, does(t, by(acme, plan.Sign, ""), "."), "A.ttf", "A.ttf.label", "W.woff2.label", "latest.ttf.label", "latest.woff2.label")
	for _, name := range []string{"A.ttf", "latest.ttf", "W.woff2", "latest.woff2"} {
		same(t, labelSigners(t, name), "Acme Type")
	}
	if out := said(by(acme, plan.Remove, ""), "latest.ttf"); strings.Count(out, "no longer matches") != 2 {
		t.Errorf("got %s", out)
	}
}

func TestEveryActionThatVoidsALabelRenewsItOrSaysSo(t *testing.T) {
	server := stampServer(t, never)
	for _, action := range []plan.Action{plan.Sign, plan.CounterSign, plan.Timestamp, plan.Placeholder, plan.Remove} {
		for _, out := range []string{"", "out"} {
			for _, owner := range []kit.Party{acme, rival} {
				inTree(t, map[string][]byte{"A.ttf": plain})
				first, r := by(acme, plan.Sign, ""), by(acme, action, out)
				first.Unlocked = true
				if action != plan.Placeholder {
					does(t, first, "A.ttf")
				}
				does(t, by(owner, plan.Label, ""), "A.ttf")
				if action == plan.Timestamp {
					r.Timestamp = server
				}
				sentence, f := said(r, "A.ttf"), verdictOn(filepath.Join(out, "A.ttf"))
				renews := action.NeedsSigner() && owner.Cert().Equal(acme.Cert())
				if intact := f.Label != nil && f.Label.Status.Intact(); intact != renews || !strings.Contains(sentence, map[bool]string{true: "renewed", false: "no longer match"}[renews]) {
					t.Errorf("%s to %q, labelled by %s: %s", action, out, owner.Cert().Subject, sentence)
				}
			}
		}
	}
}

func TestRefusalsAndLossesNameTheirCause(t *testing.T) {
	inTree(t, map[string][]byte{"A.ttf": plain, "W.woff2": kit.WOFF2(), "X.woff2": kit.WOFF2(), "X.woff2.label": []byte("a parcel label")})
	refuses(t, "label beside it can't be read", by(acme, plan.Sign, ""), "X.woff2")

	r := by(acme, plan.Sign, "")
	r.Timestamp = stampServer(t, never)
	for _, name := range []string{"A.ttf", "W.woff2"} {
		does(t, r, name)
		refuses(t, "another key", by(kit.Party{}.Issue("Acme Type"), plan.Sign, ""), name)
		again := by(acme, plan.Sign, "").replacing()
		refuses(t, "has a time stamp, which would be lost", again, name)
		again.DropStamp = true
		if !strings.Contains(said(again, name), "dropping its time stamp") {
			t.Errorf("%s lost its stamp in silence", name)
		}
	}
}
