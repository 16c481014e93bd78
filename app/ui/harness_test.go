package ui

import (
	"context"
	"crypto/x509"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/internal/specimen"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

const password = "sécret"

var (
	root   = kit.NewRoot("Example Root Authority")
	issuer = root.Issue("Example Code Signing CA", kit.CA)
	acme   = issuer.IssueTo(kit.RSAKey(), "Acme Type", func(c *x509.Certificate) {
		c.Subject.Organization, c.Subject.Locality, c.Subject.Country = []string{"Acme Type Ltd"}, []string{"Leeds"}, []string{"GB"}
	})
	stamper = root.Issue("Example Time Stamps", kit.Stamping)
	rival   = issuer.Issue("Other Foundry")

	// screenshots is a folder for pictures of the real window, which the tour then
	// drives in place of Fyne's test driver.
	screenshots = os.Getenv("FONTSEAL_SCREENSHOTS")
)

func TestMain(m *testing.M) {
	specimen.ServeIfChild()
	for _, name := range []string{"DBUS_SESSION_BUS_ADDRESS", "XDG_RUNTIME_DIR"} { // no test may reach the user's keychain
		kit.Check(os.Unsetenv(name))
	}
	// The default servers are public. Go sends all but loopback through a proxy,
	// so a test that forgets to replace one ends here.
	fence := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		log.Fatalf("a test tried to reach %s", r.Host)
	}))
	for name, value := range map[string]string{"HTTP_PROXY": fence.URL, "HTTPS_PROXY": fence.URL, "NO_PROXY": "localhost"} {
		kit.Check(os.Setenv(name, value))
	}
	if screenshots == "" {
		os.Exit(m.Run())
	}
	a := newApp()
	a.Lifecycle().SetOnStarted(func() { go func() { os.Exit(m.Run()) }() })
	a.NewWindow("keeps the driver running")
	a.Run()
}

// harness drives a window as a user would. The test's goroutine is the UI
// thread, unless the window is real.
type harness struct {
	testing.TB
	T       *testing.T // the same, for helpers that need one; nil in a benchmark
	w       *window
	profile profile.Profile
	dir     string
	suffix  string // of the pictures' names
	queue   chan func()
	picks   chan string
	shown   chan string // the paths that the file manager was asked to show
}

func newHarness(t testing.TB) *harness {
	home := t.TempDir()
	h := &harness{TB: t, profile: profile.Profile{Config: home, Data: home}, dir: t.TempDir(), picks: make(chan string, 4)}
	h.T, _ = t.(*testing.T)
	h.shown = make(chan string, 4)
	h.restart()
	return h
}

// restart opens a new window on the same profile.
func (h *harness) restart() {
	queue, a := make(chan func(), 1000), fyne.CurrentApp()
	post := fyne.Do
	if screenshots == "" {
		a, post = test.NewApp(), func(f func()) { queue <- f }
	}
	h.queue = queue
	h.do(func() {
		h.w = newWindow(a, h.profile, post, func(shell.Pick) (string, error) { return <-h.picks, nil })
		h.w.FileManager = func(path string) error {
			h.shown <- path
			return nil
		}
		h.w.appear()
		h.w.start(nil)
	})
	w := h.w
	h.Cleanup(func() { h.onUI(w.quit) })
}

func (h *harness) onUI(f func()) {
	if screenshots != "" {
		fyne.DoAndWait(f)
	} else {
		f()
	}
}

// until keeps the window running until a condition holds.
func (h *harness) until(what string, condition func() bool) {
	h.Helper()
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); {
		var holds bool
		h.onUI(func() { holds = condition() })
		if holds {
			return
		}
		select {
		case f := <-h.queue:
			f()
		case <-time.After(10 * time.Millisecond):
		}
	}
	h.Fatalf("gave up waiting for %s; the window says:\n%s", what, h.text())
}

// do acts, and waits for all that follows from it.
func (h *harness) do(f func()) {
	h.Helper()
	h.onUI(f)
	h.until("background work", func() bool { return h.w.Jobs.Idle() })
}

func walk(o fyne.CanvasObject, visit func(fyne.CanvasObject)) {
	if !o.Visible() {
		return
	}
	visit(o)
	switch o := o.(type) {
	case *fyne.Container:
		for _, child := range o.Objects {
			walk(child, visit)
		}
	case *container.Scroll:
		walk(o.Content, visit)
	}
}

// top is what the user can reach: the top dialog, or else the window.
func (h *harness) top() fyne.CanvasObject {
	if s := h.w.TopSheet(); s != nil {
		return s.Popup.Content
	}
	return h.w.Content()
}

func find[T fyne.CanvasObject](h *harness) (found []T) {
	h.onUI(func() {
		walk(h.top(), func(o fyne.CanvasObject) {
			if match, ok := o.(T); ok {
				found = append(found, match)
			}
		})
	})
	return found
}

func (h *harness) text() string {
	var all []string
	for _, o := range find[fyne.CanvasObject](h) {
		switch o := o.(type) {
		case *widget.RichText:
			all = append(all, o.String())
		case *canvas.Text:
			all = append(all, o.Text)
		case *widget.Check:
			all = append(all, o.Text)
		case *widgets.Link:
			all = append(all, "<"+o.Label.Text+">")
		case *widgets.Button:
			all = append(all, "["+o.Text+"]")
		}
	}
	return strings.Join(all, "\n")
}

func (h *harness) sees(texts ...string) {
	h.Helper()
	for _, s := range texts {
		if all := h.text(); !strings.Contains(all, s) {
			h.Fatalf("%q is not on show:\n%s", s, all)
		}
	}
}

func (h *harness) lacks(s string) {
	h.Helper()
	if all := h.text(); strings.Contains(all, s) {
		h.Fatalf("%q is on show:\n%s", s, all)
	}
}

func (h *harness) buttonFor(label string) *widgets.Button {
	h.Helper()
	for _, b := range find[*widgets.Button](h) {
		if strings.HasPrefix(b.Text, label) && !b.Disabled() {
			return b
		}
	}
	h.Fatalf("there is no button %q:\n%s", label, h.text())
	return nil
}

func (h *harness) press(label string) {
	h.Helper()
	b := h.buttonFor(label)
	h.do(func() { b.Tapped(nil) })
}

// pressAndGoOn does not wait for the job that a button starts.
func (h *harness) pressAndGoOn(label string) {
	h.Helper()
	b := h.buttonFor(label)
	h.onUI(func() { b.Tapped(nil) })
}

// pressAndPick answers the file dialog that a button opens.
func (h *harness) pressAndPick(label, path string) {
	h.Helper()
	h.picks <- path
	h.press(label)
}

func (h *harness) fill(values ...string) {
	entries := find[*widgets.Entry](h)
	h.do(func() {
		for i, value := range values {
			entries[i].SetText(value)
		}
	})
}

func (h *harness) key(name fyne.KeyName) {
	h.do(func() {
		if focused := h.w.Canvas().Focused(); focused != nil {
			focused.TypedKey(&fyne.KeyEvent{Name: name})
		} else {
			h.w.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: name})
		}
	})
}

func (h *harness) menu(label string) {
	h.Helper()
	for _, c := range h.w.menus.commands {
		if strings.HasPrefix(c.item.Label, label) && !c.item.Disabled {
			h.do(c.item.Action)
			return
		}
	}
	h.Fatalf("there is no menu item %q", label)
}

func (h *harness) drop(paths ...string) { h.do(func() { h.w.dropped(paths) }) }

// click clicks the first row with a name, or else the format of a style that has a
// file with that name. It opens headings if it must.
func (h *harness) click(name string, modifier fyne.KeyModifier) {
	h.Helper()
	rows := h.w.workspace.Rows()
	if at := slices.IndexFunc(rows, func(row listing.Row) bool { return strings.Contains(row.Name, name) }); at >= 0 {
		h.do(func() { h.w.files.clicked(at, modifier) })
		return
	}
	for at, row := range rows {
		found := slices.IndexFunc(row.Files, func(f *judge.File) bool { return strings.Contains(f.Relative, name) })
		switch {
		case found < 0 || row.Open || row.Kind == listing.FileRow:
			continue
		case row.Kind == listing.StyleRow:
			h.do(func() { h.w.files.clickedFormat(row.Files[found:found+1], modifier) })
		default:
			h.do(func() { h.w.workspace.Fold(at, true) })
			h.click(name, modifier)
		}
		return
	}
	h.Fatalf("%s is not in the list", name)
}

func (h *harness) write(name string, data []byte) string { return kit.Write(h.dir, name, data) }

// status judges a file on disk under the test root.
func (h *harness) status(name string) dsig.Status {
	pool := new(trust.Pool)
	kit.Check(pool.Add(root.Cert().Raw))
	return dsig.Verify(kit.Must(sfnt.Parse(kit.Read(h.dir, name))), dsig.VerifyOptions{Roots: pool}).Status
}

func (h *harness) wantStatus(status dsig.Status, names ...string) {
	h.Helper()
	for _, name := range names {
		if got := h.status(name); got != status {
			h.Fatalf("%s is %s, want %s", filepath.Base(name), got, status)
		}
	}
}

// signAs gives the window an unlocked identity, and keeps its time stamps off the network.
func (h *harness) signAs(p kit.Party) {
	key := keys.InMemory(dsig.Signer(p))
	i := kit.Must(identity.Store{Profile: h.profile}.Keep("", key, password))
	h.do(func() {
		h.w.ChangeSettings(func(s *profile.Settings) { s.Timestamp = "never" })
		h.w.signers.Hold(i, key)
		h.w.signers.ReloadIdentities(func() { h.w.signers.UseIdentity(i) })
	})
}

func (h *harness) trustRoot() {
	kit.Must(roots.Store{Profile: h.profile}.Add(roots.FromFile("example-root.pem"), root.Cert()))
	h.do(h.w.recheck)
}

// asAcme signs under a trusted root.
func (h *harness) asAcme() {
	h.signAs(acme)
	h.trustRoot()
}

func (h *harness) stampAt(address string) {
	h.do(func() {
		h.w.ChangeSettings(func(s *profile.Settings) { s.Timestamp, s.TimestampURL = "", address })
	})
}

func serveStamps(t testing.TB) string { return kit.Serve(t, kit.NewTSA(t, stamper).Handle) }

func signedBy(p kit.Party, font []byte, options dsig.SignOptions) []byte {
	return kit.Must(dsig.Sign(context.Background(), kit.Must(sfnt.Parse(font)), dsig.Signer(p), options)).Bytes()
}
