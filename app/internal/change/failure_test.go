package change_test

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/safefile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// countdown says yes to its nth question, and if it lasts, to every later one.
type countdown struct {
	n, asked atomic.Int32
	lasts    bool
}

func (c *countdown) fails() bool {
	asked := c.asked.Add(1)
	return c.n.Load() > 0 && (asked == c.n.Load() || c.lasts && asked > c.n.Load())
}

// start arms it, or for 0 disarms it.
func (c *countdown) start(n int32) {
	c.asked.Store(0)
	c.n.Store(n)
}

func (c *countdown) hasFailed() bool { return c.asked.Load() >= c.n.Load() }

// failEachInTurn makes the first thing fail that the countdown is asked about, then
// the second, until a run gets through. Each time, a seal that held must hold, and
// the same order must then finish the job.
func failEachInTurn(t *testing.T, failing *countdown, again func(out string) order) {
	failures := 0
	for _, c := range routes {
		for _, sealedBefore := range []bool{false, true} {
			for n := int32(1); ; n++ {
				inRelease(t, shipped())
				failing.start(0)
				if sealedBefore {
					does(t, by(acme, plan.Seal, c.out), c.path)
				}
				before := kit.FilesIn(".")

				failing.start(n)
				p, done := attempt(t.Context(), again(c.out), c.path)
				if !failing.hasFailed() {
					break
				}
				failures++
				after := kit.FilesIn(".")
				if sealedBefore && !isSealed(c.result) || done.Sealed && !isSealed(c.result) {
					t.Fatalf("%+v, failure %d: the seal is %s\n%s", c, n, releaseAt(c.result).Status(), words(p, done))
				}
				if changed := kit.Differing(before, after); sealedBefore && !done.Sealed && changed != nil {
					t.Fatalf("%+v, failure %d: %q changed", c, n, changed)
				}
				if slices.ContainsFunc(slices.Collect(maps.Keys(after)), func(name string) bool { return strings.Contains(name, ".fontseal-") }) {
					t.Fatalf("%+v, failure %d: a draft was left", c, n)
				}

				failing.start(0)
				does(t, again(c.out), c.path)
				if !isSealed(c.result) || !planFor(again(""), c.result).Finished() {
					t.Fatalf("%+v, failure %d: a second run did not finish", c, n)
				}
			}
		}
	}
	if failures < 4*len(routes) {
		t.Errorf("only %d failures were tried", failures)
	}
}

func TestWhicheverWriteFailsASealHoldsAndASecondRunFinishes(t *testing.T) {
	var failing countdown
	failEachInTurn(t, &failing, func(out string) order {
		o := by(acme, plan.Seal, out)
		o.Description = "Version 2" // so that every font is signed anew
		o.BeforeWrite(func() error {
			if failing.fails() {
				return errors.New("the disk is full")
			}
			return nil
		})
		return o
	})
}

func TestWhicheverRequestFailsASealHoldsAndASecondRunFinishes(t *testing.T) {
	failing := countdown{lasts: true}
	server := stampServer(t, failing.fails)
	failEachInTurn(t, &failing, func(out string) order { return by(acme, plan.Seal, out).stampedBy(server) })
}

func TestAFailedRunOfAnotherActionLeavesASealStanding(t *testing.T) {
	inTree(t, shipped())
	does(t, by(acme, plan.Seal, ""), "Acme")
	failing := countdown{lasts: true}
	failing.start(2)
	told := said(by(acme, plan.Sign, "").breakingSeals().stampedBy(stampServer(t, failing.fails)), "Acme/OTF")
	if !isSealed("Acme") || !strings.Contains(told, "no time stamp") {
		t.Error(told)
	}
}

func TestAFailedSealLeavesTheSealsInsideItStanding(t *testing.T) {
	inTree(t, shipped())
	does(t, by(acme, plan.Seal, ""), "Acme/OTF")
	failing := countdown{lasts: true}
	failing.start(3) // the list's
	told := said(by(acme, plan.Seal, "").breakingSeals().stampedBy(stampServer(t, failing.fails)), "Acme")
	if !isSealed("Acme/OTF") || !strings.Contains(told, "1 inner seal will no longer hold") {
		t.Error(told)
	}

	does(t, by(acme, plan.Seal, ""), "Acme")
	if !isSealed("Acme") || !isSealed("Acme/OTF") {
		t.Error("sealing round a finished seal spoilt one of the two")
	}
}

func TestWithNoSealToProtectNoSignatureIsPaidForTwice(t *testing.T) {
	for _, out := range []string{"", "out"} {
		inTree(t, shipped())
		failing := countdown{lasts: true}
		failing.start(3) // the list's
		o := by(acme, plan.Seal, out).stampedBy(stampServer(t, failing.fails))
		said(o, "Acme")
		if left := planFor(o, "Acme").Signatures(); left != 1 {
			t.Errorf("with the output %q, %d signatures are left to make", out, left)
		}
	}
}

// A kill can come between any two renames, and leaves drafts and no chance to tidy.
func TestTheSameOrderFinishesAfterAKillBetweenAnyTwoRenames(t *testing.T) {
	renames := []string{"OTF/Bold.otf", "OTF/Light.otf", "SHA256SUMS", "SHA256SUMS.label"}
	for _, c := range routes[:2] {
		for _, sealedBefore := range []bool{false, true} {
			for done := range renames {
				inTree(t, shipped())
				if sealedBefore {
					does(t, by(acme, plan.Seal, c.out), c.path)
				}
				before := kit.FilesIn(".")
				o := by(acme, plan.Seal, c.out)
				o.Description = "Version 2"
				does(t, o, c.path)
				for _, name := range renames[done:] {
					path := c.result + "/" + name
					kit.Check(os.Rename(path, strings.TrimSuffix(path, name)+".fontseal-1-ABCDEFGHIJ-1.tmp"))
					if old, existed := before[path]; existed {
						kit.Write("", path, old)
					}
				}
				kit.Write("", c.result+"/web/.fontseal-1-ABCDEFGHIJ-2.tmp", plain)

				o.used.Store(0)
				does(t, o, c.path)
				if want := int32(1 + max(0, 2-done)); !isSealed(c.result) || o.used.Load() != want {
					t.Errorf("%+v, killed after %d renames: %s, with %d signatures", c, done, releaseAt(c.result).Status(), o.used.Load())
				}
			}
		}
	}
}

func TestNothingLiesInASealedReleaseWhileTheKeyIsAwaited(t *testing.T) {
	inTree(t, shipped())
	does(t, by(acme, plan.Seal, ""), "Acme")
	o := hookedBy(acme, plan.Seal, "", func() {
		if !isSealed("Acme") {
			t.Error("a kill now would leave the seal broken")
		}
	})
	does(t, o.replacing(), "Acme")
}

func TestAnotherRunsDraftStopsASealBeforeTheKeyIsUsed(t *testing.T) {
	inTree(t, shipped())
	live := kit.Must(safefile.NewDraft("Acme/new.txt", safefile.Shared))
	defer live.Discard()
	refuses(t, "another run", by(acme, plan.Seal, ""), "Acme")
}

func TestAFileThatCannotBePutBackIsNotCalledUnchanged(t *testing.T) {
	kit.NeedUnix(t, "removing a file that is open")
	inTree(t, shipped())
	does(t, by(acme, plan.Seal, ""), "Acme")
	before := kit.FilesIn(".")
	o := by(acme, plan.Seal, "").replacing()
	o.BeforeWrite(func() error {
		changed := slices.DeleteFunc(kit.Differing(before, kit.FilesIn(".")), func(name string) bool { return before[name] == nil })
		if len(changed) == 0 {
			return nil
		}
		for name := range kit.FilesIn(".") {
			if _, known := before[name]; !known {
				kit.Check(os.Remove(name)) // the drafts, those of the originals among them
			}
		}
		return errors.New("the disk is failing")
	})
	p, report := attempt(t.Context(), o, "Acme")
	var told []string
	for _, outcome := range report.Outcomes {
		if outcome.Result == change.Done {
			told = append(told, filepath.ToSlash(outcome.Destination))
		}
	}
	if len(told) != 1 || !strings.Contains(words(p, report), "could not be put back") {
		t.Error(words(p, report))
	}
	same(t, told, kit.Differing(before, kit.FilesIn("."))...)
}
