package ui

import (
	"crypto/x509"
	"encoding/json"
	"fmt"
	"net/http"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/identity/service/artifact"
	fake "github.com/fontseal/fontseal/app/internal/identity/service/servicetest"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// serviceUser has three fonts open and no identity. They are signed in to Azure
// as soon as their browser opens.
type serviceUser struct {
	*harness
	world *fake.World
	entra *fake.Entra
	fonts []string
}

func newServiceUser(h *harness) *serviceUser {
	world := fake.Isolate(h.T)
	u := &serviceUser{harness: h, world: world, entra: world.Entra()}
	u.entra.Browser(true)
	u.stampAt(serveStamps(h.T))
	for i, font := range [][]byte{goregular.TTF, gobold.TTF, goitalic.TTF} {
		u.fonts = append(u.fonts, u.write(fmt.Sprint(i, ".ttf"), font))
	}
	u.drop(u.fonts...)
	return u
}

// picksService starts to sign, and goes as far as a service's form.
func (u *serviceUser) picksService(name string) {
	u.Helper()
	u.press("Sign 3 fonts")
	u.press("Use a signing service")
	choice := find[*widget.Select](u.harness)[0]
	u.do(func() { choice.SetSelected(name) })
}

// reachesTheCount goes on from a form that is filled in.
func (u *serviceUser) reachesTheCount(server *fake.Server) {
	u.Helper()
	u.press("Use it")
	u.lacks("expires")
	u.agreesToWindowsWarning()
	u.sees("This will use up to 3 signatures")
	if server.Signatures.Load() != 0 {
		u.Error("a signature was used before the user agreed")
	}
}

func (u *serviceUser) signs(server *fake.Server) {
	u.Helper()
	u.reachesTheCount(server)
	u.press("Sign")
	u.sees("3 signed")
	u.paidFor(server, u.fonts...)
}

// signsAnotherDay uses the identity as it was stored.
func (u *serviceUser) signsAnotherDay(server *fake.Server) {
	u.Helper()
	u.restart()
	font := u.write("later.ttf", goregular.TTF)
	u.drop(font)
	u.press("Sign 1 font")
	u.agreesToWindowsWarning()
	u.press("Sign")
	u.paidFor(server, font)
}

func (u *serviceUser) paidFor(server *fake.Server, fonts ...string) {
	u.Helper()
	if paid := server.Signatures.Swap(0); paid != int64(len(fonts)) {
		u.Errorf("%d signatures were paid for, want %d", paid, len(fonts))
	}
	kit.SecondOpinion(u, kit.Write(u.TempDir(), "root.pem", root.CertPEM()), true, fonts...)
}

// agreesToWindowsWarning goes past what an ECDSA key draws.
func (u *serviceUser) agreesToWindowsWarning() {
	if strings.Contains(u.text(), "Microsoft's font tools may not accept") {
		u.key(fyne.KeyReturn)
	}
}

func (u *serviceUser) fillsIn(server *fake.Artifact) {
	u.picksService("Azure Artifact Signing")
	u.fill(" "+strings.TrimPrefix(server.URL, "https://")+"/", "acme", "fonts")
}

func TestArtifactSigningSignsAFamilyAcrossAChangeOfKey(t *testing.T) {
	u := newServiceUser(newHarness(t))
	server := u.entra.Artifact(root)
	server.RotateAt = 2
	u.fillsIn(server)
	u.signs(server.Server)
	if grants := u.entra.Grants(); len(grants) != 1 || grants[0] != "organizations authorization_code" {
		t.Errorf("the user signed in by %q", grants)
	}

	// A month later the stored certificate has expired, and none of the keys is left.
	stored := kit.Must(filepath.Glob(filepath.Join(u.profile.Config, "identities", "*.json")))[0]
	var record map[string]json.RawMessage
	kit.Check(json.Unmarshal(kit.Read(stored), &record))
	var chain [][]byte
	for _, cert := range append(server.LastMonths().Certificates, root.Cert()) {
		chain = append(chain, cert.Raw)
	}
	record["certificates"] = kit.Must(json.Marshal(chain))
	kit.Write("", stored, kit.Must(json.Marshal(record)))
	server.Rotate("Acme Type", 1)
	u.restart()
	u.drop(u.fonts[0])
	u.sees("Signed by you")
	u.menu("Sign or Re-sign")
	u.sees("This will use up to 1 signature")
	u.press("Sign")
	u.wantStatus(dsig.Trusted, "0.ttf")

	u.drop(u.write("namesake.ttf", signedBy(server.Rotate("Acme Type", 2), goregular.TTF, dsig.SignOptions{})))
	u.click("namesake.ttf", 0)
	u.lacks("Signed by you")
}

func TestKeyVaultSignsAFamily(t *testing.T) {
	for _, holder := range []kit.Party{acme, rival} {
		t.Run(holder.Cert().PublicKeyAlgorithm.String(), func(t *testing.T) {
			u := newServiceUser(newHarness(t))
			server := u.entra.Vault(holder)
			u.picksService("Azure Key Vault")
			u.fill(server.URL, "fonts", fake.Tenant)
			u.drop(kit.Write(t.TempDir(), "ca.cer", issuer.Cert().Raw))
			u.signs(server.Server)
			u.signsAnotherDay(server.Server)
		})
	}
}

func TestKMSSignsAFamily(t *testing.T) {
	fake.LoopbackOnly(t, func() {
		for _, held := range fake.KMSKeys(acme, rival) {
			t.Run(held.Cert().PublicKeyAlgorithm.String(), func(t *testing.T) {
				u := newServiceUser(newHarness(t))
				server := u.world.Before(u.world.LocalKMS(held))
				u.picksService("AWS KMS")
				u.fill(held.Alias)
				u.press("Use it")
				u.sees("add its certificate's file")
				u.pressAndPick("Add a file", u.fonts[0])
				u.press("Use it")
				u.sees("0.ttf", "The key's, with its intermediates")
				u.pressAndPick("Add a file", kit.Write(t.TempDir(), "acme.pem", held.CertPEM()))
				u.signs(server)
				u.signsAnotherDay(server)
			})
		}
	})
}

func TestAShortLivedCertificateIsAlwaysStamped(t *testing.T) {
	request := kit.Must(plan.RequestFor(plan.Sign, plan.SettingsFor(artifact.Kind, profile.Settings{Timestamp: "never"}), acme.Cert()))
	if server := request.Timestamp; server == nil || server.URL != "http://timestamp.acs.microsoft.com" {
		t.Errorf("the default server is %+v", server)
	}

	u := newServiceUser(newHarness(t))
	refuser := kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) })
	u.do(func() {
		u.w.ChangeSettings(func(s *profile.Settings) { s.Timestamp, s.TimestampURL = "never", refuser })
	})
	server := u.entra.Artifact(root)
	u.fillsIn(server)
	u.reachesTheCount(server.Server)
	u.press("Sign")
	u.lacks("without a time stamp]")
	u.wantStatus(dsig.Unsigned, "0.ttf", "1.ttf", "2.ttf")
}

func TestAServiceThatRefusesOrDawdlesLeavesTheFontsAlone(t *testing.T) {
	u := newServiceUser(newHarness(t))
	server := u.entra.Artifact(root)
	server.Polls = -1
	u.fillsIn(server)
	u.reachesTheCount(server.Server)
	server.Break(fake.Answer(":sign", -1, http.StatusTooManyRequests, `{"error":{"code":"QuotaExceeded"}}`))
	u.press("Sign")
	u.sees("is used up; raise it")
	u.key(fyne.KeyEscape)

	server.Break(nil)
	u.press("Sign 3 fonts")
	u.pressAndGoOn("Sign")
	u.until("a signature to be asked for", func() bool { return server.Signatures.Load() > 0 })
	u.press("Cancel")
	u.lacks("within a minute")
	u.wantStatus(dsig.Unsigned, "0.ttf", "1.ttf", "2.ttf")
}

func TestTourOfServices(t *testing.T)        { tour(t, servicesTour) }
func TestTourOfTheWindowsStore(t *testing.T) { tour(t, windowsStoreTour) }

func servicesTour(h *harness) {
	u := newServiceUser(h)
	server := u.entra.Artifact(root)
	u.picksService("AWS KMS")
	u.shot("service-kms", "Region")
	u.press("Cancel")
	u.picksService("Azure Key Vault")
	u.shot("service-vault", "Vault URI")
	u.press("Cancel")
	u.picksService("Azure Artifact Signing")
	u.shot("service", "uses no signature")
	u.press("Use it")
	u.sees("Fill in “Account URI”")
	u.fill(strings.Replace(server.URL, "https", "http", 1), "acme", "fonts")
	u.press("Use it")
	u.sees("must start with https://")
	u.fill(server.URL, "acme", "another")
	u.press("Use it")
	u.shot("service-refused", "the account's own region")
	u.fill(server.URL, "acme", "fonts")
	u.reachesTheCount(server.Server)
	u.shot("service-count")
}

func windowsStoreTour(h *harness) {
	h.do(func() { h.w.signers.OfferWindowsCertificates(nil, nil, nil) })
	h.sees("plug in the token")
	h.press("Cancel")
	h.do(func() { h.w.signers.OfferWindowsCertificates([]*x509.Certificate{acme.Cert(), rival.Cert()}, nil, nil) })
	h.shot("windows-store", "[Use it]")
	if runtime.GOOS != "windows" { // no test may use the user's own store
		h.press("Use it")
		h.sees("on Windows only")
	}
}
