package dialogs

import (
	"bytes"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/checkpage"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/identified"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

const pageTitle = "Publish a check page"

// pageDialog writes the folder of a check page.
type pageDialog struct {
	*CheckPage
	sheet     *widgets.Sheet
	name, url *widgets.Entry
	list      *fyne.Container
	choices   []pageChoice
	place     string

	ownRoots []rootChoice
}

// rootChoice is a root that the user added, and that is published only if ticked.
type rootChoice struct {
	cert *x509.Certificate
	box  *widget.Check
}

// pageChoice is a certificate that the page may be given.
type pageChoice struct {
	checkpage.Certificate
	box *widget.Check
}

// Publish offers every identity's certificate, ticked: the page would call a release
// from one that is left out "Signed by someone else".
func (p *CheckPage) Publish() {
	if !p.Failed(pageTitle, checkpage.Available()) {
		p.ShowForm()
	}
}

// ShowForm is Publish without its check that this build has a page to publish.
func (p *CheckPage) ShowForm() {
	sh := p.Shell
	d := &pageDialog{CheckPage: p, list: widgets.Stack(0)}
	d.name = sh.Entry("As the first certificate has it", "")
	d.url = sh.Entry("Optional: where customers get your fonts, as https://…", "")
	if signing := p.Signers.Identity(); signing != nil {
		d.name.Text = report.CertificateName(signing.Certificate())
	}
	for _, i := range p.Signers.Known {
		d.offer(checkpage.Signer(i.Certificate(), i.Known()...), i.Name)
	}
	if p.Published != nil {
		d.startFrom(p.Published)
	}

	d.place, _ = os.UserHomeDir()
	folder := sh.Entry("None: write straight into the folder above", "check")
	if sh.Settings.Page != "" {
		d.place = filepath.Dir(sh.Settings.Page)
		folder.Text = filepath.Base(sh.Settings.Page)
	}
	shown := widgets.Paragraph(widgets.Shorten(d.place, 44))
	choose := sh.Button("Choose…", func() {
		sh.Choose(shell.Pick{Kind: shell.PickFolder, Title: pageTitle}, func(place string) {
			d.place = place
			widgets.SetText(shown, widgets.Shorten(place, 44))
		})
	})
	add := sh.Button("Add a certificate file…", func() {
		sh.Choose(shell.Pick{Kind: shell.PickFile, Title: "Add an earlier key's certificate"}, d.addFile)
	})
	d.sheet = sh.NewSheet(pageTitle, "Cancel", widgets.Paragraph(report.PageMeaning), widgets.Stack(8,
		widgets.Field("Your name", widgets.Flush(d.name)),
		widgets.Field("Link to", widgets.Flush(d.url)),
		widgets.Field("Signers", widgets.Flush(d.list, container.NewHBox(add))),
		widgets.Field("", widgets.Muted("Keep your earlier keys ticked, or their releases will read “Signed by someone else”.")),
		widgets.Field("Where", container.NewBorder(nil, nil, nil, widgets.Flush(choose), widgets.OneLine(shown))),
		widgets.Field("Folder", widgets.Flush(folder))))
	d.sheet.WithMain("Write the page", func() {
		to := checkpage.Publication{Folder: filepath.Join(d.place, strings.TrimSpace(folder.Text))}
		to.Profile = d.Profile
		d.publish(to)
	})
	d.sheet.Dropped = func(paths []string) {
		for _, path := range paths {
			d.addFile(path)
		}
	}
	d.sheet.Show(nil)
	d.Background(func() func() {
		_, own, _ := roots.Store{Profile: d.Profile}.ForPage() // publishing reports any error
		stamping := new(checkpage.Foundry).LacksStampRoots(own)
		return func() { d.offerRoots(stamping) }
	})
}

// startFrom fills in what the last page had. An identity that it lacked stays off
// unless it is the one signing: its key may have been stolen.
func (d *pageDialog) startFrom(last *checkpage.Foundry) {
	d.name.Text = last.Name
	d.url.Text = last.URL
	signing := d.Signers.Identity()
	for _, choice := range d.choices {
		isSigning := signing != nil && signing.Certificate().Equal(choice.Parsed())
		choice.box.Checked = isSigning || last.Covers(choice.Certificate)
	}
	for _, c := range last.Certificates {
		d.offer(c, report.CertificateName(c.Parsed()))
	}
}

// offerRoots leaves a root unticked unless it was chosen for the last page, since it
// may name a client or an office.
func (d *pageDialog) offerRoots(own []*x509.Certificate) {
	given := d.Published.GivenRoots()
	wasGiven := func(cert *x509.Certificate) bool { return slices.ContainsFunc(given, cert.Equal) }
	offered := slices.Concat(given, slices.DeleteFunc(own, wasGiven))
	if len(offered) == 0 {
		return
	}
	list := widgets.Stack(0)
	for _, cert := range offered {
		box := widgets.Checkbox(widgets.Shorten(report.CertificateName(cert), 44), wasGiven(cert))
		d.ownRoots = append(d.ownRoots, rootChoice{cert, box})
		list.Add(box)
	}
	const hint = "You added these roots for yourself. " +
		"Tick one only if your time stamps rest on it: anyone can then see it."
	d.sheet.Body.Add(widgets.Field("Time stamps", widgets.Flush(list)))
	d.sheet.Body.Add(widgets.Field("", widgets.Muted(hint)))
	d.sheet.Fit()
}

// offer lists a certificate, ticked. It lists none twice.
func (d *pageDialog) offer(c checkpage.Certificate, name string) {
	if box := d.boxOf(c); box != nil {
		box.SetChecked(true)
		return
	}
	until := c.Parsed().NotAfter.Format(text.Date)
	box := widgets.Checkbox(fmt.Sprintf("%s, until %s", widgets.Shorten(text.Visible(name), 28), until), true)
	d.choices = append(d.choices, pageChoice{c, box})
	d.list.Add(box)
}

// boxOf returns nil for a certificate that is not listed.
func (d *pageDialog) boxOf(c checkpage.Certificate) *widget.Check {
	for _, choice := range d.choices {
		if bytes.Equal(choice.DER, c.DER) {
			return choice.box
		}
	}
	return nil
}

func (d *pageDialog) addFile(path string) {
	d.Background(func() func() {
		bundle, err := roots.ReadFile(path)
		return func() {
			if err != nil {
				d.sheet.Fail(err)
				return
			}
			for _, c := range checkpage.FromFile(bundle.Certificates) {
				d.offer(c, report.CertificateName(c.Parsed()))
			}
			d.sheet.Problem.RemoveAll()
			d.sheet.Fit()
		}
	})
}

func (d *pageDialog) publish(to checkpage.Publication) {
	foundry := &checkpage.Foundry{Name: strings.TrimSpace(d.name.Text), URL: strings.TrimSpace(d.url.Text)}
	for _, choice := range d.choices {
		if choice.box.Checked {
			foundry.Add(choice.Certificate)
		}
	}
	if len(foundry.Certificates) == 0 {
		d.sheet.Fail(errors.New("the page needs a signer: tick one, add a certificate file, or first add an identity"))
		return
	}
	for _, root := range d.ownRoots {
		if root.box.Checked {
			foundry.GiveStampRoot(root.cert)
		}
	}
	to.Foundry = foundry
	catalogue := d.Catalogue()
	var cautions []string
	d.sheet.Attempt("Writing the page…", func() (err error) {
		microsofts, _, unread := roots.Store{Profile: to.Profile}.ForPage()
		foundry.AddStampRoots(microsofts)
		to.Records, err = checkpage.ReadRecords(catalogue)
		if err != nil {
			return err
		}
		cautions, err = to.Publish()
		if unread != nil {
			cautions = append(cautions, text.Sentence("some time stamps may not be confirmed: "+unread.Error()))
		}
		var disowns *checkpage.DisownsError
		if errors.As(err, &disowns) {
			d.Post(func() { d.askAboutLost(disowns, to) })
		}
		return err
	}, func() {
		d.ChangeSettings(func(s *profile.Settings) { s.Page = to.Folder })
		d.Load()
		d.Written()
		d.Status.Say("Wrote the check page", nil)
		d.showPublished(to, cautions)
	})
}

// askAboutLost names each certificate that only the earlier page has, and publishes
// again with those that are ticked.
func (d *pageDialog) askAboutLost(disowns *checkpage.DisownsError, to checkpage.Publication) {
	list := widgets.Stack(0)
	var boxes []*widget.Check
	for _, lost := range disowns.Lost {
		unticked := d.boxOf(lost.Certificate) != nil
		signer := widgets.Shorten(report.PageSigner(lost.Parsed()), 56)
		box := widgets.Checkbox(fmt.Sprintf("Keep %s (%.8s…)", signer, lost.Fingerprint()), !unticked)
		boxes = append(boxes, box)
		list.Add(box)
	}
	s := d.NewSheet("Keep the earlier certificates?", "Cancel", widgets.Paragraph(disowns.Error()), widgets.Flush(list),
		widgets.Muted("Let one go only if its key was stolen, or if it never signed anything that you shipped."))
	s.WithMain("Write the page", s.Closing(func() {
		for i, lost := range disowns.Lost {
			if boxes[i].Checked {
				d.offer(lost.Certificate, report.CertificateName(lost.Parsed()))
			} else {
				to.Drop = append(to.Drop, lost.Fingerprint())
			}
		}
		d.publish(to)
	}))
	s.Show(nil)
}

func (d *pageDialog) showPublished(page checkpage.Publication, cautions []string) {
	ready := widgets.Marked(report.Good, widgets.Paragraph(report.PagePublished(page.Folder)))
	s := d.NewSheet("The check page is ready", "Close", ready)
	for _, caution := range cautions {
		s.Body.Add(widgets.Marked(report.Caution, widgets.Paragraph(caution)))
	}
	if releases := page.Records.Names(); releases != nil {
		s.Body.Add(widgets.Marked(report.Neutral, widgets.Paragraph(report.PageCarries(releases))))
		s.Body.Add(widgets.Beneath(widgets.Muted(identified.WhatPublishingReveals)))
	}
	s.WithMain("Show Folder", s.Closing(func() { d.ShowInFolder(filepath.Join(page.Folder, "index.html")) }))
	s.Show(nil)
}
