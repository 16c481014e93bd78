package dialogs

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// settingsDialog edits how fonts are signed and stamped, and where the catalogue is.
type settingsDialog struct {
	*shell.Shell
	current *judge.File // whose names are shown as an example; may be nil
	kind    keys.Kind   // of the chosen identity's key, which may have its own server
}

// ShowSettings takes current, which may be nil, for an example of a font's names.
// kind is that of the chosen identity's key.
func ShowSettings(sh *shell.Shell, current *judge.File, kind keys.Kind) {
	settingsDialog{sh, current, kind}.show()
}

// noFallback is how profile.NoFallback is shown.
const noFallback = "None"

// serverEntries returns the fields for the first and second time-stamp server.
// An empty one shows what it stands for, which for the second follows the first.
func (d settingsDialog) serverEntries() (first, second *widget.SelectEntry) {
	first = widget.NewSelectEntry(plan.TimestampServers)
	second = widget.NewSelectEntry(append([]string{noFallback}, plan.TimestampServers...))
	first.Text = d.Settings.TimestampURL
	first.PlaceHolder = cmp.Or(d.kind.StampServer, plan.TimestampServers[0])
	if second.Text = d.Settings.TimestampFallback; second.Text == profile.NoFallback {
		second.Text = noFallback
	}
	first.OnChanged = func(address string) {
		second.SetPlaceHolder(cmp.Or(plan.DefaultFallback(cmp.Or(strings.TrimSpace(address), first.PlaceHolder)), noFallback))
	}
	first.OnChanged(first.Text)
	return first, second
}

func (d settingsDialog) show() {
	old := d.Settings
	var digests []string
	for _, hash := range plan.Digests {
		digests = append(digests, hash.String())
	}
	hash, _ := plan.ParseDigest(old.Digest)
	digest := widgets.Dropdown(digests, slices.Index(plan.Digests, hash))
	unlocked := widgets.Checkbox("Let others add their signatures", old.Unlocked)

	var offeredName, offeredURL string
	if f := d.current; f != nil && len(f.Members) > 0 {
		offeredName, offeredURL = plan.FontDetails(f.Members[0].Info, len(f.Members))
	}
	description := d.Entry(widgets.Shorten(cmp.Or(offeredName, "The font's name"), 50), old.Description)
	address := d.Entry(widgets.Shorten(cmp.Or(offeredURL, "Its maker's address"), 50), old.URL)
	fromFont := widgets.Checkbox("Where empty, take these from each font", !old.NoFontDetails)

	stamp := widgets.Dropdown([]string{"With a certificate from an authority", "Always", "Never"}, slices.Index(profile.TimestampChoices, old.Timestamp))
	if d.kind.ShortLived { // the choice is kept for the other identities
		stamp = widgets.Dropdown([]string{"Always, since this identity's certificates last only days"}, 0)
		stamp.Disable()
	}
	server, second := d.serverEntries()
	legacy := widgets.Checkbox("It speaks only the older Authenticode protocol", old.TimestampLegacy)
	proxy := d.Entry("The one in HTTP_PROXY, if any", old.Proxy)
	private := widgets.Checkbox("Let revocation checks reach private networks", old.AllowPrivate)
	catalogue, catalogueRow := d.catalogueEntry()

	s := d.NewSheet("Settings", "Cancel",
		widgets.Field("Digest", widgets.Flush(digest, unlocked)),
		widgets.Field("Description", widgets.Flush(description)), widgets.Field("Web address", widgets.Flush(address, fromFont)),
		widgets.Field("Time stamp", widgets.Flush(stamp)), widgets.Field("Its server", widgets.Flush(server, legacy)), widgets.Field("If that fails", widgets.Flush(second)),
		widgets.Field("Proxy", widgets.Flush(proxy, private)),
		widgets.Field("Catalogue", widgets.Flush(catalogueRow)))
	s.WithMain("Save", func() {
		edited := old
		edited.Digest = report.DigestName(plan.Digests[digest.SelectedIndex()])
		edited.Unlocked = unlocked.Checked
		edited.Description = strings.TrimSpace(description.Text)
		edited.URL = strings.TrimSpace(address.Text)
		edited.NoFontDetails = !fromFont.Checked
		edited.TimestampURL = strings.TrimSpace(server.Text)
		edited.TimestampLegacy = legacy.Checked
		edited.TimestampFallback = strings.TrimSpace(second.Text)
		edited.Proxy = strings.TrimSpace(proxy.Text)
		edited.AllowPrivate = private.Checked
		edited.Catalogue = strings.TrimSpace(catalogue.Text)
		if !stamp.Disabled() {
			edited.Timestamp = profile.TimestampChoices[stamp.SelectedIndex()]
		}
		if strings.EqualFold(edited.TimestampFallback, noFallback) {
			edited.TimestampFallback = profile.NoFallback
		}
		if err := cmp.Or(edited.Check(), checkCatalogue(edited.Catalogue)); err != nil {
			s.Fail(err)
			return
		}
		s.Close()
		d.ChangeSettings(func(now *profile.Settings) {
			kept := *now // what another window may have stored meanwhile
			*now = edited
			now.Identity = kept.Identity
			now.Theme = kept.Theme
			now.Recent = kept.Recent
			now.Page = kept.Page
		})
	}).Show(nil)
}

// catalogueEntry returns the field for the catalogue's folder, and that with its button.
func (d settingsDialog) catalogueEntry() (*widgets.Entry, fyne.CanvasObject) {
	entry := d.Entry("In your profile; choose a folder to share it with a team", d.Settings.Catalogue)
	pick := shell.Pick{Kind: shell.PickFolder, Title: "Choose the folder that holds the catalogue"}
	choose := d.Button("Choose…", func() { d.Choose(pick, entry.SetText) })
	return entry, container.NewBorder(nil, nil, nil, choose, entry)
}

// checkCatalogue refuses a path that would depend on how the window was started.
func checkCatalogue(folder string) error {
	if folder != "" && !filepath.IsAbs(folder) {
		return errors.New("give the whole path of the catalogue's folder, or leave it empty")
	}
	return nil
}
