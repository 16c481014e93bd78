package dialogs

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
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// identityDialog shows one identity, and what can be done with it.
type identityDialog struct {
	*Signers
	who *identity.Identity
}

// ManageIdentities shows the chosen identity, or offers to add the first.
func (p *Signers) ManageIdentities() {
	if i := p.Identity(); i != nil {
		p.Assess(i.Kind, i.Known(), identityDialog{p, i}.show)
	} else {
		p.AddIdentity(nil)
	}
}

func (d identityDialog) show(advice identity.Advice) {
	var names []string
	i, all := d.who, d.Known
	for _, known := range all {
		names = append(names, widgets.Shorten(known.Name, 60))
	}
	choice := widgets.Dropdown(names, slices.IndexFunc(all, func(o *identity.Identity) bool { return o.ID == i.ID }))
	s := d.NewSheet("Your identities", "Close", widgets.Field("Signing as", widgets.Flush(choice)), widgets.FactList([]report.Fact{
		{Name: "Kind", Value: text.Sentence(i.Origin())},
		{Name: "Certificate", Value: text.Sentence(i.Validity())},
	}))
	choice.OnChanged = func(string) {
		s.Close()
		d.UseIdentity(all[choice.SelectedIndex()])
		d.ManageIdentities()
	}
	addAdvice(s, advice)
	offer := func(label, explanation string, action func()) {
		s.Body.Add(container.New(widgets.Columns{230, 0}, widgets.Flush(d.Button(label, action)), widgets.Muted(explanation)))
	}
	if advice.NeedsIssuer != nil {
		offer("Complete the chain…", "From a file, or by a download.", s.Closing(func() { chainDialog{Signers: d.Signers, who: i}.show(advice, false) }))
	}
	offer("View the certificate", "Its dates, usages and fingerprints.", func() {
		d.ShowCertificate(i.Certificate(), report.OwnStanding(i.Certificate(), i.Kind.ShortLived))
	})
	offer("Export the certificate…", "The public part, for others to trust.", func() { d.ExportCertificates(i.Certificates...) })
	if i.CanBackUp() == nil {
		offer("Back up the key…", "A copy under its password, to keep safe.", s.Closing(d.backUp))
	}
	if !i.Kind.ShortLived {
		offer("Make a certificate request…", "To send to a certificate authority.", s.Closing(d.request))
	}
	if i.Remembered() {
		offer("Forget the "+i.Kind.Secret, "Takes it out of the keychain.", func() {
			s.Attempt("Forgetting…", func() error { return d.Store().Forget(i) }, func() { d.ReloadIdentities(d.ManageIdentities) })
		})
	}
	s.WithExtra("Add an identity…", s.Closing(func() { d.AddIdentity(nil) }))
	s.WithExtra("Delete…", s.Closing(d.delete))
	s.Show(nil)
}

func addAdvice(s *widgets.Sheet, advice identity.Advice) {
	addWarnings(s, advice.Warnings)
	if advice.Note != "" {
		s.Body.Add(widgets.Muted(text.Sentence(advice.Note)))
	}
}

func (d identityDialog) backUp() {
	password := d.PasswordEntry("")
	s := d.NewSheet(fmt.Sprintf("Back up “%s”", d.who.Name), "Cancel",
		widgets.Paragraph("The backup opens with the identity's own password. Type it now, to be sure you know it."), widgets.Field("Password", widgets.Flush(password)))
	s.WithMain("Save…", func() {
		var backup keyfile.Backup
		typed := password.Text
		s.Attempt("Unlocking…", func() (err error) {
			backup, err = d.who.Backup(typed)
			return err
		}, func() {
			d.Export("Save the backup", report.FileName(d.who.Name, ".p12"), func(path string) (change.Export, error) {
				return change.Export{Path: path, Data: backup.Data, Earlier: backup.Replaces, Private: true}, nil
			})
		})
	}).Show(password)
}

func (d identityDialog) request() {
	d.Unlock(d.who, func(key keys.Unlocked) {
		d.Jobs.Start("Signing the request", func(j *jobs.Job) func() {
			data, err := identity.Request(keys.WithNotices(j.Context(), j.Notice), key)
			cancelled := j.Context().Err() != nil
			return func() {
				if err != nil {
					d.Lock(d.who)
				}
				if !cancelled && !d.Failed("No request could be made", err) {
					d.Save("Save the certificate request", report.FileName(d.who.Name, ".csr"), data, safefile.Shared)
				}
			}
		})
	})
}

func (d identityDialog) delete() {
	s := d.NewSheet("Delete an identity", "Cancel", widgets.Marked(report.Caution, widgets.Paragraph(d.who.DeleteQuestion())))
	s.WithMain("Delete", func() {
		s.Attempt("Deleting…", func() error { return d.Store().Delete(d.who) }, func() {
			d.Lock(d.who)
			d.ReloadIdentities(func() { d.Status.Say(fmt.Sprintf("Deleted “%s”", d.who.Name), nil) })
		})
	})
	s.Main.Importance = widget.DangerImportance
	s.Show(nil)
}
