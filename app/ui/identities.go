package ui

import (
	"crypto/x509"
	"errors"
	"fmt"
	"slices"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// identity returns the one to sign with, or nil if there is none.
func (w *window) identity() *identity.Identity {
	if len(w.known) == 0 {
		return nil
	}
	return w.known[max(slices.IndexFunc(w.known, func(i *identity.Identity) bool { return i.ID == w.settings.Identity }), 0)]
}

func (w *window) certificate() *x509.Certificate {
	if chosen := w.identity(); chosen != nil {
		return chosen.Certificate()
	}
	return nil
}

func (w *window) useIdentity(i *identity.Identity) {
	w.changeSettings(func(s *profile.Settings) { s.Identity = i.ID })
	w.refresh()
}

// reloadIdentities reads the store again after a change to it.
func (w *window) reloadIdentities(then func()) {
	w.background(func() func() {
		known, _ := w.identities.List() // start has reported those that can't be read
		return func() {
			w.known = known
			w.refresh()
			then()
		}
	})
}

func secretName(i *identity.Identity) string {
	if i.OnToken() {
		return "PIN"
	}
	return "Password"
}

func rememberBox() *widget.Check {
	box := checkbox("Remember it in the system keychain", false)
	box.Hidden = !identity.HasKeychain()
	return box
}

// remember runs off the UI thread. A keychain's refusal costs only convenience.
func (w *window) remember(i *identity.Identity, secret string) {
	if err := w.identities.Remember(i, secret); err != nil {
		w.post(func() { w.failed("The keychain can't be used", err) })
	}
}

// unlock gets an identity's signer: the one in hand, by the keychain, or by
// asking. A wrong PIN is shown, and only the user tries again.
func (w *window) unlock(i *identity.Identity, then func(dsig.Signer)) {
	if signer, ok := w.unlocked[i.ID]; ok {
		then(signer)
		return
	}
	var signer dsig.Signer
	opened := func() {
		w.unlocked[i.ID] = signer
		w.reloadIdentities(func() { then(signer) })
	}
	w.startJob("Unlocking", func(*job, judge.Bench) func() {
		var err error
		if signer, err = w.identities.UnlockRemembered(i); err == nil {
			return opened
		}
		return func() {
			secret, remember := w.passwordEntry(""), rememberBox()
			s := w.newSheet(fmt.Sprintf("Unlock “%s”", i.Name), "Cancel",
				muted("It stays unlocked until you close FontSeal."), field(secretName(i), flush(secret, remember)))
			s.withMain("Unlock", func() {
				typed, keep := secret.Text, remember.Checked
				secret.SetText("") // so that a second Return can't spend another of a token's tries
				s.attempt("Unlocking…", func() (err error) {
					if signer, err = i.Unlock(typed); err == nil && keep {
						w.remember(i, typed)
					}
					return err
				}, opened)
			}).show(secret)
			if !errors.Is(err, identity.ErrPasswordNeeded) {
				s.fail(err)
			}
		}
	})
}

func (w *window) lock(i *identity.Identity) {
	if signer, ok := w.unlocked[i.ID]; ok {
		delete(w.unlocked, i.ID)
		identity.Release(signer)
	}
}

func (w *window) manageIdentities() {
	i := w.identity()
	if i == nil {
		w.addIdentity(nil)
		return
	}
	var names []string
	for _, known := range w.known {
		names = append(names, shorten(known.Name, 60))
	}
	choice := dropdown(names, slices.Index(w.known, i))
	s := w.newSheet("Your identities", "Close", field("Signing as", flush(choice)), factList([]report.Fact{
		{Name: "Kind", Value: text.Sentence(i.Kind())},
		{Name: "Valid until", Value: i.Certificate().NotAfter.Format(text.Date)},
	}))
	choice.OnChanged = func(string) {
		s.close()
		w.useIdentity(w.known[choice.SelectedIndex()])
		w.manageIdentities()
	}
	for _, warning := range identity.Warnings(i.Certificate()) {
		s.body.Add(marked(report.Caution, paragraph(text.Sentence(warning))))
	}
	offer := func(label, explanation string, action func()) {
		s.body.Add(container.New(columns{230, 0}, flush(w.button(label, action)), muted(explanation)))
	}
	offer("View the certificate", "Its dates, usages and fingerprints.", func() { w.showCertificate(i.Certificate()) })
	offer("Export the certificate…", "The public part, for others to trust.", func() { w.exportCertificates(i.Certificates...) })
	if !i.OnToken() {
		offer("Back up the key…", "A copy under its password, to keep safe.", s.closing(func() { w.backUpIdentity(i) }))
	}
	offer("Make a certificate request…", "To send to a certificate authority.", s.closing(func() { w.requestCertificate(i) }))
	if i.Remembered() {
		offer("Forget the "+secretName(i), "Takes it out of the keychain.", func() {
			s.attempt("Forgetting…", func() error { return w.identities.Forget(i) }, func() { w.reloadIdentities(w.manageIdentities) })
		})
	}
	s.withExtra("Add an identity…", s.closing(func() { w.addIdentity(nil) }))
	s.withExtra("Delete…", s.closing(func() { w.deleteIdentity(i) }))
	s.show(nil)
}

func (w *window) backUpIdentity(i *identity.Identity) {
	password := w.passwordEntry("")
	s := w.newSheet(fmt.Sprintf("Back up “%s”", i.Name), "Cancel",
		paragraph("The backup opens with the identity's own password. Type it now, to be sure you know it."), field("Password", flush(password)))
	s.withMain("Save…", func() {
		var data []byte
		typed := password.Text
		s.attempt("Unlocking…", func() (err error) {
			data, err = i.Backup(typed)
			return err
		}, func() { w.save("Save the backup", report.FileName(i.Name, ".p12"), data, safefile.Private) })
	}).show(password)
}

func (w *window) requestCertificate(i *identity.Identity) {
	w.unlock(i, func(signer dsig.Signer) {
		w.background(func() func() {
			data, err := identity.Request(signer)
			return func() {
				if !w.failed("No request could be made", err) {
					w.save("Save the certificate request", report.FileName(i.Name, ".csr"), data, safefile.Shared)
				}
			}
		})
	})
}

func (w *window) deleteIdentity(i *identity.Identity) {
	s := w.newSheet("Delete an identity", "Cancel", marked(report.Caution, paragraph(i.DeleteQuestion())))
	s.withMain("Delete", func() {
		s.attempt("Deleting…", func() error { return w.identities.Delete(i) }, func() {
			w.lock(i)
			w.reloadIdentities(func() { w.status.say(fmt.Sprintf("Deleted “%s”", i.Name), nil) })
		})
	})
	s.main.Importance = widget.DangerImportance
	s.show(nil)
}
