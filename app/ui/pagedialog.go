package ui

import (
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
	"github.com/fontseal/fontseal/internal/text"
)

const pageTitle = "Publish a check page"

// pageDialog writes the folder of a check page.
type pageDialog struct {
	*shell
	sheet   *sheet
	name    *entry
	list    *fyne.Container
	choices []pageChoice
	place   string
}

// pageChoice is a certificate that the page may be given.
type pageChoice struct {
	checkpage.Certificate
	box *widget.Check
}

// showPageDialog offers the identities' certificates. It ticks those with the
// name of the one that is signing, which are likely to be its earlier keys.
func showPageDialog(sh *shell, identities []*identity.Identity, signing *identity.Identity) {
	if sh.failed(pageTitle, checkpage.Available()) {
		return
	}
	newPageDialog(sh, identities, signing).sheet.show(nil)
}

func newPageDialog(sh *shell, identities []*identity.Identity, signing *identity.Identity) *pageDialog {
	d := &pageDialog{shell: sh, list: stack(0), name: sh.entry("As the first certificate has it", "")}
	if signing != nil {
		d.name.Text = report.CertificateName(signing.Certificate())
	}
	for _, i := range identities {
		d.offer(checkpage.Signer(i.Certificate(), i.Known()...), i.Name, report.CertificateName(i.Certificate()) == d.name.Text)
	}

	d.place, _ = os.UserHomeDir()
	shown, folder := paragraph(shorten(d.place, 44)), sh.entry("None: write straight into the folder above", "check")
	choose := sh.button("Choose…", func() {
		sh.choose(pick{kind: pickFolder, title: pageTitle}, func(place string) {
			d.place = place
			setText(shown, shorten(place, 44))
		})
	})
	add := sh.button("Add a certificate file…", func() {
		sh.choose(pick{kind: pickFile, title: "Add an earlier key's certificate"}, d.addFile)
	})
	d.sheet = sh.newSheet(pageTitle, "Cancel", paragraph(report.PageMeaning), stack(8,
		field("Your name", flush(d.name)),
		field("Signers", flush(d.list, container.NewHBox(add))),
		field("Where", container.NewBorder(nil, nil, nil, flush(choose), oneLine(shown))),
		field("Folder", flush(folder))))
	d.sheet.withMain("Write the page", func() { d.publish(filepath.Join(d.place, strings.TrimSpace(folder.Text))) })
	d.sheet.dropped = func(paths []string) {
		for _, path := range paths {
			d.addFile(path)
		}
	}
	return d
}

func (d *pageDialog) offer(c checkpage.Certificate, name string, ticked bool) {
	label := fmt.Sprintf("%s, until %s", shorten(text.Visible(name), 28), c.Parsed().NotAfter.Format(text.Date))
	choice := pageChoice{c, checkbox(label, ticked)}
	d.choices = append(d.choices, choice)
	d.list.Add(choice.box)
}

func (d *pageDialog) addFile(path string) {
	d.background(func() func() {
		bundle, err := roots.ReadFile(path)
		return func() {
			if err != nil {
				d.sheet.fail(err)
				return
			}
			for _, c := range checkpage.FromFile(bundle.Certificates) {
				d.offer(c, report.CertificateName(c.Parsed()), true)
			}
			d.sheet.problem.RemoveAll()
			d.sheet.fit()
		}
	})
}

func (d *pageDialog) publish(folder string) {
	foundry := &checkpage.Foundry{Name: strings.TrimSpace(d.name.Text)}
	for _, choice := range d.choices {
		if choice.box.Checked {
			foundry.Add(choice.Certificate)
		}
	}
	if len(foundry.Certificates) == 0 {
		d.sheet.fail(errors.New("the page needs a signer: tick one, add a certificate file, or first add an identity"))
		return
	}
	store := roots.Store{Profile: d.profile}
	var unread error
	d.sheet.attempt("Writing the page…", func() error {
		var trusted []roots.Trusted
		trusted, unread = store.All()
		foundry.AddStampRoots(trusted)
		return foundry.Publish(folder)
	}, func() {
		news := []fyne.CanvasObject{marked(report.Good, paragraph(report.PagePublished(folder)))}
		for _, c := range foundry.Certificates {
			if caution := c.Caution(); caution != "" {
				news = append(news, marked(report.Caution, paragraph(caution)))
			}
		}
		if unread != nil {
			news = append(news, marked(report.Caution, paragraph(text.Sentence("some time stamps may not be confirmed: "+unread.Error()))))
		}
		d.newSheet("The check page is ready", "Close", news...).show(nil)
	})
}
