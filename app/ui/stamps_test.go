package ui

import (
	"bytes"
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestWithoutATimeStampTheFontIsUntouchedUntilTheUserChooses(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.menu("Settings")
	address := kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) })
	h.do(func() {
		find[*widget.Select](h)[1].SetSelectedIndex(0) // the default: stamp with a certificate from an authority
		find[*widget.SelectEntry](h)[0].SetText(address)
	})
	h.fill("", "", "http://me:secret@127.0.0.1:1")
	h.press("Save")
	h.sees("must not hold a user name or password")
	h.fill("", "", "")
	h.press("Save")
	h.drop(h.write("a.ttf", plain))
	h.press("Sign 1 font")
	h.sees("The time-stamp server turned the request down.")
	h.wantStatus(dsig.Unsigned, "a.ttf")
	h.press("Sign without a time stamp")
	h.wantStatus(dsig.Trusted, "a.ttf")
}

func TestTheSecondServerStampsWhenTheFirstRefuses(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.menu("Settings")
	h.do(func() {
		find[*widget.Select](h)[1].SetSelected("Always")
		servers := find[*widget.SelectEntry](h)
		servers[0].SetText(kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) }))
		servers[1].SetText(serveStamps(t))
	})
	h.press("Save")
	h.drop(h.write("a.ttf", plain))
	h.press("Sign 1 font")
	h.sees("Signed by Acme Type", "(RFC 3161)")
}

func TestProgressSaysThatItWaitsAndCancelEndsTheWait(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.stampAt(kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", "10")
		w.WriteHeader(http.StatusTooManyRequests)
	}))
	h.drop(h.write("a.ttf", plain))
	h.pressAndGoOn("Sign 1 font")
	h.until("word of the wait", func() bool { return strings.Contains(h.w.bar.label.String(), "Waiting") })
	h.shot("waiting", "[Cancel]")
	h.press("Cancel")
	h.sees("0 signed, 1 cancelled")
	h.wantStatus(dsig.Unsigned, "a.ttf")
}

func TestAMeteredKeySaysWhatABatchUsesAndAShortLivedOneIsAlwaysStamped(t *testing.T) {
	h := newHarness(t)
	h.asAcme() // who has turned time stamps off
	key := keys.InMemory(dsig.Signer(acme))
	key.Kind = keys.Kind{Place: "at a service", Metered: true, ShortLived: true, StampServer: serveStamps(t)}
	h.do(func() {
		h.w.signers.Identity().Kind = key.Kind
		h.w.signers.Hold(h.w.signers.Identity(), key)
		h.w.ChangeSettings(func(s *profile.Settings) { s.TimestampFallback = profile.NoFallback })
	})
	h.write("a.ttf", plain)
	h.write("b.ttf", plain)
	h.drop(h.dir)
	h.press("Seal release")
	h.shot("metered", "This will use up to 3 signatures")
	h.wantStatus(dsig.Unsigned, "a.ttf", "b.ttf")
	h.press("Seal")
	h.sees("Sealed by Acme Type", "(RFC 3161)")
}

func TestSettingsShowWhatAShortLivedKeyUsesAndKeepTheUsersChoice(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	own := plan.TimestampServers[len(plan.TimestampServers)-1]
	h.do(func() { dialogs.ShowSettings(h.w.Shell, nil, keys.Kind{ShortLived: true, StampServer: own}) })
	h.shot("settings-short-lived")
	stamp, servers := find[*widget.Select](h)[1], find[*widget.SelectEntry](h)
	if !strings.HasPrefix(stamp.Selected, "Always") || servers[0].PlaceHolder != own || servers[1].PlaceHolder != plan.DefaultFallback(own) {
		t.Errorf("stamps are shown as %q, from %s and then %s", stamp.Selected, servers[0].PlaceHolder, servers[1].PlaceHolder)
	}
	h.press("Save")
	if h.w.Settings.Timestamp != "never" {
		t.Errorf("the choice for other identities became %q", h.w.Settings.Timestamp)
	}
}

func TestResigningAsksBeforeItDropsATimeStamp(t *testing.T) {
	h := newHarness(t)
	h.asAcme() // who has turned time stamps off
	h.drop(h.write("a.ttf", signedBy(acme, plain, dsig.SignOptions{Stamper: &dsig.Stamper{Server: dsig.TimestampServer{URL: serveStamps(t)}}})))
	h.press("Re-sign")
	h.sees("Drop the time stamp of 1 file", "It has a time stamp, which would be lost")
}

func TestASealThatLacksItsStampsIsFinishedWithoutThem(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.stampAt(kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) }))
	h.drop(filepath.Join(kit.WriteAll(h.dir, smallRelease()), "Acme"))
	h.press("Seal release")
	h.shot("not-sealed", "No new seal was made", "turned the request down")
	h.press("Seal without a time stamp")
	h.sees("Sealed by Acme Type, and unchanged.")
}

func TestACancelledSealLeavesAZipAsItWas(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	asked := make(chan struct{}, 8)
	h.stampAt(kit.Serve(t, func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body) // until then, the server does not see the client leave
		asked <- struct{}{}
		<-r.Context().Done()
	}))
	zip := kit.Zip(smallRelease())
	h.drop(h.write("Acme.zip", zip))
	h.pressAndGoOn("Seal release")
	h.until("a request for a stamp", func() bool { return len(asked) > 0 })
	h.press("Cancel")
	h.sees("Cancelled: no new seal", "Ready to seal")
	if !bytes.Equal(kit.Read(h.dir, "Acme.zip"), zip) {
		t.Error("the zip was changed")
	}
}
