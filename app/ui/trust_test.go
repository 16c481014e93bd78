package ui

import (
	"net/http"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestFetchingTheRootsIsOneStepForAllFontsAndCanBeTakenBack(t *testing.T) {
	h := newHarness(t)
	h.w.trust.microsoftURL = kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(root.CertPEM()) })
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

func TestTheFetchIsNotOfferedForASelfSignedFont(t *testing.T) {
	h := newHarness(t)
	h.drop(h.write("a.ttf", signedBy(kit.Party{}.Issue("Someone"), plain, dsig.SignOptions{})))
	h.sees("can't be confirmed", "[Trust this signer…]")
	h.lacks("Microsoft")
}

func TestAFetchCanBeCancelled(t *testing.T) {
	h := newHarness(t)
	h.w.trust.microsoftURL = kit.Serve(t, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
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
	h.sees("Signed by you.", "Customers will see that it is unchanged", "["+publishStep+"]")
	h.lacks("can't be confirmed")
	h.press(publishStep)
	h.sees(pageTitle)
	h.do(h.w.topSheet().close)
	h.menu("Identities")
	h.press("Delete…")
	h.press("Delete")
	h.sees("can't be confirmed")
}
