package ui

import (
	"context"
	"errors"
	"slices"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// chainDialog says where customers would see less than "signed", and lets the user
// mend a chain by a drop, a file or a download.
type chainDialog struct {
	*signers
	who     *identity.Identity
	windows []string // warnings that come of the way of signing
	verb    string
	proceed func() // nil if no signing waits
}

// beforeSigning is the step before the click. With nothing to say that the user has
// not heard, it proceeds at once. signing is nil where no font gets a new signature.
func (p *signers) beforeSigning(verb string, signing *identity.Signing, proceed func()) {
	i := p.identity()
	d := chainDialog{signers: p, who: i, verb: verb, proceed: proceed}
	if signing != nil {
		d.windows = signing.WindowsWarnings(i.Certificate())
	}
	p.assess(i.Kind, i.Known(), func(advice identity.Advice) {
		if p.HasHeard(i, slices.Concat(advice.Warnings, d.windows)) {
			proceed()
		} else if !slices.ContainsFunc(p.sheets, func(s *sheet) bool { return s.title.String() == beforeYouSign }) { // a double click
			d.show(advice, false)
		}
	})
}

// showGap says so if an identity's chain is not whole.
func (p *signers) showGap(i *identity.Identity) {
	p.assess(i.Kind, i.Known(), func(advice identity.Advice) {
		if advice.NeedsIssuer != nil {
			chainDialog{signers: p, who: i}.show(advice, false)
		}
	})
}

const beforeYouSign = "Before you sign"

func (d chainDialog) show(advice identity.Advice, mended bool) {
	warnings := slices.Concat(advice.Warnings, d.windows)
	s := d.newSheet(beforeYouSign, "Cancel")
	if d.proceed == nil {
		s.dismiss.SetText("Close")
	}
	if mended && advice.NeedsIssuer == nil {
		s.body.Add(marked(report.Good, paragraph("The chain is complete now, and goes into every new signature.")))
	}
	addWarnings(s, warnings)
	verb := d.verb
	if cert := advice.NeedsIssuer; cert != nil {
		verb += " anyway"
		s.body.Add(muted("An intermediate certificate links yours to a root that customers trust. Your authority sent it with your certificate, and has it on its web site. Drop it here."))
		s.dropped = func(paths []string) { d.add(s, paths) }
		s.withExtra("Add its file…", func() {
			d.choose(pick{kind: pickFile, title: "Choose the intermediate certificate"}, func(path string) { d.add(s, []string{path}) })
		})
		if len(cert.IssuingCertificateURL) > 0 {
			s.withExtra("Download it", func() { d.download(s) })
		}
	}
	if d.proceed != nil {
		s.withMain(verb, s.closing(func() {
			d.Hear(d.who, warnings)
			d.proceed()
		}))
	}
	s.show(nil)
}

func addWarnings(s *sheet, warnings []string) {
	for _, warning := range warnings {
		s.body.Add(marked(report.Caution, paragraph(text.Sentence(warning))))
	}
}

func (d chainDialog) add(s *sheet, paths []string) {
	var a identity.Attached
	s.attempt("Reading…", func() error {
		certs, err := keyfile.Certificates(paths...)
		if err != nil {
			return err
		}
		if a, err = d.store().Complete(d.who, certs); err == nil && len(a.Added) == 0 {
			err = errors.New("that is not the certificate that is needed")
		}
		return err
	}, func() { d.again(a.Identity) })
}

func (d chainDialog) download(s *sheet) {
	var a identity.Attached
	trusted, downloader := d.trusted(), identity.Downloader{AllowPrivate: d.settings.AllowPrivate, Proxy: d.settings.Proxy}
	attemptOrCancel(s, "Downloading…", func(ctx context.Context) error {
		found, err := downloader.Missing(ctx, d.who.Known(), trusted)
		if err == nil || len(found) > 0 { // what still lacks is shown next
			a, err = d.store().Complete(d.who, found)
		}
		return err
	}, func() { d.again(a.Identity) })
}

func (d chainDialog) again(mended *identity.Identity) {
	d.who = mended
	d.reloadIdentities(func() {
		d.assess(mended.Kind, mended.Known(), func(advice identity.Advice) { d.show(advice, true) })
	})
}
