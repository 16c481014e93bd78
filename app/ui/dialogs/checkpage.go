package dialogs

import (
	"bytes"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/checkpage"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

const pageTitle = "Publish a check page"

// pageDialog writes the folder of a check page.
type pageDialog struct {
	*shell.Shell
	sheet   *widgets.Sheet
	name    *widgets.Entry
	list    *fyne.Container
	choices []pageChoice
	place   string

	ownRoots []rootChoice
}

// rootChoice is a root that the user added, and that is published only if ticked.
type rootChoice struct {
	der []byte
	box *widget.Check
}

// pageChoice is a certificate that the page may be given.
type pageChoice struct {
	checkpage.Certificate
	box *widget.Check
}

// ShowPageDialog offers every identity's certificate, ticked: the page would call a
// release from one that is left out "Signed by someone else". signing, which may be
// nil, gives the name to start from.
func ShowPageDialog(sh *shell.Shell, identities []*identity.Identity, signing *identity.Identity) {
	if sh.Failed(pageTitle, checkpage.Available()) {
		return
	}
	ShowPageForm(sh, identities, signing)
}

// ShowPageForm is ShowPageDialog without its check that this build has a page to publish.
func ShowPageForm(sh *shell.Shell, identities []*identity.Identity, signing *identity.Identity) {
	d := &pageDialog{Shell: sh, list: widgets.Stack(0), name: sh.Entry("As the first certificate has it", "")}
	if signing != nil {
		d.name.Text = report.CertificateName(signing.Certificate())
	}
	for _, i := range identities {
		d.offer(checkpage.Signer(i.Certificate(), i.Known()...), i.Name)
	}

	d.place, _ = os.UserHomeDir()
	shown := widgets.Paragraph(widgets.Shorten(d.place, 44))
	folder := sh.Entry("None: write straight into the folder above", "check")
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
		widgets.Field("Signers", widgets.Flush(d.list, container.NewHBox(add))),
		widgets.Field("", widgets.Muted("Keep your earlier keys ticked, or their releases will read “Signed by someone else”.")),
		widgets.Field("Where", container.NewBorder(nil, nil, nil, widgets.Flush(choose), widgets.OneLine(shown))),
		widgets.Field("Folder", widgets.Flush(folder))))
	d.sheet.WithMain("Write the page", func() {
		to := checkpage.Destination{Folder: filepath.Join(d.place, strings.TrimSpace(folder.Text))}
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

// offerRoots leaves each unticked, since it may name a client or an office.
func (d *pageDialog) offerRoots(own []*x509.Certificate) {
	if len(own) == 0 {
		return
	}
	list := widgets.Stack(0)
	for _, cert := range own {
		box := widgets.Checkbox(widgets.Shorten(report.CertificateName(cert), 44), false)
		d.ownRoots = append(d.ownRoots, rootChoice{cert.Raw, box})
		list.Add(box)
	}
	const hint = "You added these roots for yourself. Tick one only if your time stamps rest on it: anyone can then see it."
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

func (d *pageDialog) publish(to checkpage.Destination) {
	foundry := &checkpage.Foundry{Name: strings.TrimSpace(d.name.Text)}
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
			foundry.AddStampRoots([]roots.Trusted{{DER: root.der}})
		}
	}
	store := roots.Store{Profile: d.Profile}
	var unread error
	d.sheet.Attempt("Writing the page…", func() error {
		var microsofts []roots.Trusted
		microsofts, _, unread = store.ForPage()
		foundry.AddStampRoots(microsofts)
		err := foundry.Publish(to)
		var disowns *checkpage.DisownsError
		if errors.As(err, &disowns) {
			d.Post(func() { d.askAboutLost(disowns, to) })
		}
		return err
	}, func() { d.showPublished(foundry, to.Folder, unread) })
}

// askAboutLost names each certificate that only the earlier page has, and publishes
// again with those that are ticked.
func (d *pageDialog) askAboutLost(disowns *checkpage.DisownsError, to checkpage.Destination) {
	list := widgets.Stack(0)
	var boxes []*widget.Check
	for _, lost := range disowns.Lost {
		unticked := d.boxOf(lost.Certificate) != nil
		box := widgets.Checkbox("Keep "+widgets.Shorten(report.PageSigner(lost.Parsed()), 64), !unticked)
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

// showPublished takes unread as why some of the trusted roots were left out, or nil.
func (d *pageDialog) showPublished(foundry *checkpage.Foundry, folder string, unread error) {
	s := d.NewSheet("The check page is ready", "Close", widgets.Marked(report.Good, widgets.Paragraph(report.PagePublished(folder))))
	for _, caution := range foundry.Cautions() {
		s.Body.Add(widgets.Marked(report.Caution, widgets.Paragraph(caution)))
	}
	if unread != nil {
		addWarnings(s, []string{"some time stamps may not be confirmed: " + unread.Error()})
	}
	s.WithMain("Show Folder", s.Closing(func() { d.ShowInFolder(filepath.Join(folder, "index.html")) }))
	s.Show(nil)
}
