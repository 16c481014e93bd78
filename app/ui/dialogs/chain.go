package dialogs

import (
	"context"
	"errors"
	"slices"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// chainDialog says where customers would see less than "signed", and lets the user
// mend a chain by a drop, a file or a download.
type chainDialog struct {
	*Signers
	who     *identity.Identity
	windows []string // warnings that come of the way of signing
	verb    string
	proceed func() // nil if no signing waits
}

// BeforeSigning is the step before the click. With nothing to say that the user has
// not heard, it proceeds at once. unusual are the plan's own warnings.
func (p *Signers) BeforeSigning(verb string, unusual []string, proceed func()) {
	i := p.Identity()
	d := chainDialog{Signers: p, who: i, windows: unusual, verb: verb, proceed: proceed}
	p.Assess(i.Kind, i.Known(), func(advice identity.Advice) {
		if p.HasHeard(i, slices.Concat(advice.Warnings, d.windows)) {
			proceed()
		} else if !p.ShowsSheet(beforeYouSign) { // a double click
			d.show(advice, false)
		}
	})
}

// showGap says so if an identity's chain is not whole.
func (p *Signers) showGap(i *identity.Identity) {
	p.Assess(i.Kind, i.Known(), func(advice identity.Advice) {
		if advice.NeedsIssuer != nil {
			chainDialog{Signers: p, who: i}.show(advice, false)
		}
	})
}

const beforeYouSign = "Before you sign"

func (d chainDialog) show(advice identity.Advice, mended bool) {
	warnings := slices.Concat(advice.Warnings, d.windows)
	s := d.NewSheet(beforeYouSign, "Cancel")
	if d.proceed == nil {
		s.Dismiss.SetText("Close")
	}
	if mended && advice.NeedsIssuer == nil {
		s.Body.Add(widgets.Marked(report.Good, widgets.Paragraph("The chain is complete now, and goes into every new signature.")))
	}
	addWarnings(s, warnings)
	verb := d.verb
	if cert := advice.NeedsIssuer; cert != nil {
		verb += " anyway"
		s.Body.Add(widgets.Muted("An intermediate certificate links yours to a root that customers trust. Your authority sent it with your certificate, and has it on its web site. Drop it here."))
		s.Dropped = func(paths []string) { d.add(s, paths) }
		s.WithExtra("Add its file…", func() {
			d.Choose(shell.Pick{Kind: shell.PickFile, Title: "Choose the intermediate certificate"}, func(path string) { d.add(s, []string{path}) })
		})
		if len(cert.IssuingCertificateURL) > 0 {
			s.WithExtra("Download it", func() { d.download(s) })
		}
	}
	if d.proceed != nil {
		s.WithMain(verb, s.Closing(func() {
			d.Hear(d.who, warnings)
			d.proceed()
		}))
	}
	s.Show(nil)
}

func addWarnings(s *widgets.Sheet, warnings []string) {
	for _, warning := range warnings {
		s.Body.Add(widgets.Marked(report.Caution, widgets.Paragraph(text.Sentence(warning))))
	}
}

func (d chainDialog) add(s *widgets.Sheet, paths []string) {
	var a identity.Attached
	s.Attempt("Reading…", func() error {
		certs, err := keyfile.Certificates(paths...)
		if err != nil {
			return err
		}
		if a, err = d.Store().Complete(d.who, certs); err == nil && len(a.Added) == 0 {
			err = errors.New("that is not the certificate that is needed")
		}
		return err
	}, func() { d.again(a.Identity) })
}

func (d chainDialog) download(s *widgets.Sheet) {
	var a identity.Attached
	trusted := d.Trusted()
	downloader := identity.Downloader{AllowPrivate: d.Settings.AllowPrivate, Proxy: d.Settings.Proxy}
	d.attemptOrCancel(s, "Downloading…", func(ctx context.Context) error {
		found, err := downloader.Missing(ctx, d.who.Known(), trusted)
		if err == nil || len(found) > 0 { // what still lacks is shown next
			a, err = d.Store().Complete(d.who, found)
		}
		return err
	}, func() { d.again(a.Identity) })
}

func (d chainDialog) again(mended *identity.Identity) {
	d.who = mended
	d.ReloadIdentities(func() {
		d.Assess(mended.Kind, mended.Known(), func(advice identity.Advice) { d.show(advice, true) })
	})
}
