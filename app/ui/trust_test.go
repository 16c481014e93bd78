package ui

import (
	"crypto/sha1"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httputil"
	"net/url"
	"strings"
	"testing"
	"time"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goitalic"

	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/internal/text"
)

func TestFetchingTheRootsIsOneStepForAllFontsAndCanBeTakenBack(t *testing.T) {
	h := newHarness(t)
	h.w.trust.Source.URL = kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(root.CertPEM()) })
	signed := signedBy(acme, plain, dsig.SignOptions{})
	h.drop(h.write("a.ttf", signed), h.write("b.ttf", signed))
	h.sees("“Example Root Authority” is not among the trusted roots", "“Acme Type” (not confirmed)", "who signed 2 fonts")
	if n := strings.Count(h.text(), "[Get Microsoft's roots"); n != 1 {
		t.Errorf("the fetch is offered %d times", n)
	}
	h.press("Get Microsoft's roots")
	h.sees("2 fonts: 2 signed")
	h.lacks("[Get Microsoft's roots")
	h.menu("Trusted Certificates")
	h.press("Remove all of Microsoft's")
	h.press("Close")
	h.sees("can't be confirmed")
}

func TestTourOfFetchingRoots(t *testing.T) { tour(t, fetchingTour) }

func fetchingTour(h *harness) {
	pinned, absent := kit.NewRoot("List Root"), kit.NewRoot("Absent Root Authority")
	publisher, date := pinned.Issue("Publisher", kit.ListSigning, kit.Valid(-10*kit.Year, kit.Year)), time.Now().UTC().AddDate(-1, 0, 0)
	list := kit.RootList(publisher, kit.UsageListSigning, date, kit.Listed{Cert: pinned.Cert()}, kit.Listed{Cert: root.Cert()}, kit.Listed{Cert: absent.Cert()})
	mirror := kit.NewMirror(h, list, pinned.Cert(), root.Cert())
	target, release := kit.Must(url.Parse(mirror.URL)), make(chan struct{})
	forward := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: target.Scheme, Host: target.Host})
	slow := kit.Serve(h, func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, kit.RootFile(root.Cert())) {
			<-release
		}
		forward.ServeHTTP(w, r)
	})
	h.do(func() {
		h.w.trust.Source = roots.Source{
			URL: slow + target.Path, SHA1: fmt.Sprintf("%x", sha1.Sum(pinned.Cert().Raw)), SHA256: fmt.Sprintf("%x", sha256.Sum256(pinned.Cert().Raw)),
		}
	})

	h.drop(h.write("Go-Bold.ttf", signedBy(acme, gobold.TTF, dsig.SignOptions{})), h.write("Go-Italic.ttf", signedBy(absent.Issue("Faraway Type"), goitalic.TTF, dsig.SignOptions{})))
	h.shot("untrusted", "who signed 2 fonts", "Missing: Example Root Authority")
	h.pressAndGoOn("Get Microsoft's roots")
	h.until("some progress", func() bool { return strings.Contains(h.w.bar.label.String(), "67%") })
	h.shot("fetching", "[Cancel]")
	h.do(func() { close(release) })
	dated := "Microsoft's list is from " + date.Format(text.Date) + ", so there is probably a newer one."
	h.shot("fetched", "Signed by Acme Type.", "1 could not be had", "who signed 1 font", "[Refresh Microsoft's roots]")
	h.press("Details…")
	h.shot("roots-missed", "Some roots could not be had")

	mirror.Put(kit.RootFile(absent.Cert()), absent.Cert().Raw)
	mirror.Asked()
	h.press("Try again")
	h.click("Go-Italic", 0)
	h.sees("Signed by Faraway Type.")
	if len(mirror.Asked()) != 2 {
		h.Error("want the list and the one new root to be asked for")
	}
	h.lacks("Microsoft's roots]")
	h.menu("Trusted Certificates")
	h.shot("trusted-roots", dated, "[Refresh Microsoft's roots]")
}

func TestTheFetchIsNotOfferedForASelfSignedFont(t *testing.T) {
	h := newHarness(t)
	h.drop(h.write("a.ttf", signedBy(kit.Party{}.Issue("Someone"), plain, dsig.SignOptions{})))
	h.sees("can't be confirmed", "[Trust this signer…]")
	h.lacks("Microsoft")
}

func TestAFetchCanBeCancelled(t *testing.T) {
	h := newHarness(t)
	h.w.trust.Source.URL = kit.Serve(t, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	h.drop(h.write("a.ttf", signedBy(acme, plain, dsig.SignOptions{})))
	h.pressAndGoOn("Get Microsoft's roots")
	h.sees("Getting Microsoft's roots…")
	h.press("Cancel")
	h.sees("The trusted roots are as they were", "[Get Microsoft's roots]")
}

func TestAFontSignedWithAHeldKeyIsCalledYoursUntilTheKeyIsDeleted(t *testing.T) {
	h := newHarness(t)
	h.signAs(kit.Party{}.IssueTo(kit.RSAKey(), "Newcomer"))
	h.drop(h.write("a.ttf", plain))
	h.press("Sign 1 font")
	h.sees("Signed by you.", "Customers will see that it is unchanged", "[Publish a check page…]")
	h.lacks("can't be confirmed")
	h.press("Publish a check page")
	h.sees("Publish a check page")
	h.do(h.w.TopSheet().Close)
	h.menu("Identities")
	h.press("Delete…")
	h.press("Delete")
	h.sees("can't be confirmed")
}
