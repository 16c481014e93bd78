package ui

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/internal/text"
)

// identityDialog shows one identity, and what can be done with it.
type identityDialog struct {
	*signers
	who *identity.Identity
}

func (p *signers) manageIdentities() {
	if i := p.identity(); i != nil {
		p.assess(i.Kind, i.Known(), identityDialog{p, i}.show)
	} else {
		p.addIdentity(nil)
	}
}

func (d identityDialog) show(advice identity.Advice) {
	var names []string
	i, all := d.who, d.Known
	for _, known := range all {
		names = append(names, shorten(known.Name, 60))
	}
	choice := dropdown(names, slices.IndexFunc(all, func(o *identity.Identity) bool { return o.ID == i.ID }))
	s := d.newSheet("Your identities", "Close", field("Signing as", flush(choice)), factList([]report.Fact{
		{Name: "Kind", Value: text.Sentence(i.Origin())},
		{Name: "Certificate", Value: text.Sentence(i.Validity())},
	}))
	choice.OnChanged = func(string) {
		s.close()
		d.useIdentity(all[choice.SelectedIndex()])
		d.manageIdentities()
	}
	addAdvice(s, advice)
	offer := func(label, explanation string, action func()) {
		s.body.Add(container.New(columns{230, 0}, flush(d.button(label, action)), muted(explanation)))
	}
	if advice.NeedsIssuer != nil {
		offer("Complete the chain…", "From a file, or by a download.", s.closing(func() { chainDialog{signers: d.signers, who: i}.show(advice, false) }))
	}
	offer("View the certificate", "Its dates, usages and fingerprints.", func() { d.showCertificate(i.Certificate()) })
	offer("Export the certificate…", "The public part, for others to trust.", func() { d.exportCertificates(i.Certificates...) })
	if i.CanBackUp() == nil {
		offer("Back up the key…", "A copy under its password, to keep safe.", s.closing(d.backUp))
	}
	if !i.Kind.ShortLived {
		offer("Make a certificate request…", "To send to a certificate authority.", s.closing(d.request))
	}
	if i.Remembered() {
		offer("Forget the "+i.Kind.Secret, "Takes it out of the keychain.", func() {
			s.attempt("Forgetting…", func() error { return d.store().Forget(i) }, func() { d.reloadIdentities(d.manageIdentities) })
		})
	}
	s.withExtra("Add an identity…", s.closing(func() { d.addIdentity(nil) }))
	s.withExtra("Delete…", s.closing(d.delete))
	s.show(nil)
}

func addAdvice(s *sheet, advice identity.Advice) {
	if addWarnings(s, advice.Warnings); advice.Note != "" {
		s.body.Add(muted(text.Sentence(advice.Note)))
	}
}

func (d identityDialog) backUp() {
	password := d.passwordEntry("")
	s := d.newSheet(fmt.Sprintf("Back up “%s”", d.who.Name), "Cancel",
		paragraph("The backup opens with the identity's own password. Type it now, to be sure you know it."), field("Password", flush(password)))
	s.withMain("Save…", func() {
		var backup keyfile.Backup
		typed := password.Text
		s.attempt("Unlocking…", func() (err error) {
			backup, err = d.who.Backup(typed)
			return err
		}, func() {
			d.export("Save the backup", report.FileName(d.who.Name, ".p12"), func(path string) (change.Export, error) {
				return change.Export{Path: path, Data: backup.Data, Earlier: backup.Replaces, Private: true}, nil
			})
		})
	}).show(password)
}

func (d identityDialog) request() {
	d.unlock(d.who, func(key keys.Unlocked) {
		d.jobs.Start("Signing the request", func(j *jobs.Job) func() {
			data, err := identity.Request(keys.WithNotices(j.Context(), j.Notice), key)
			cancelled := j.Context().Err() != nil
			return func() {
				if err != nil {
					d.Lock(d.who)
				}
				if !cancelled && !d.failed("No request could be made", err) {
					d.save("Save the certificate request", report.FileName(d.who.Name, ".csr"), data, safefile.Shared)
				}
			}
		})
	})
}

func (d identityDialog) delete() {
	s := d.newSheet("Delete an identity", "Cancel", marked(report.Caution, paragraph(d.who.DeleteQuestion())))
	s.withMain("Delete", func() {
		s.attempt("Deleting…", func() error { return d.store().Delete(d.who) }, func() {
			d.Lock(d.who)
			d.reloadIdentities(func() { d.status.say(fmt.Sprintf("Deleted “%s”", d.who.Name), nil) })
		})
	})
	s.main.Importance = widget.DangerImportance
	s.show(nil)
}
