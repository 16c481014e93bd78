package ui

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/report"
)

// settingsDialog edits how fonts are signed and stamped.
type settingsDialog struct {
	*shell
	current *judge.File // whose names are shown as an example; may be nil
	kind    keys.Kind   // of the chosen identity's key, which may have its own server
}

// noFallback is how profile.NoFallback is shown.
const noFallback = "None"

// serverEntries returns the fields for the first and second time-stamp server.
// An empty one shows what it stands for, which for the second follows the first.
func (d settingsDialog) serverEntries() (first, second *widget.SelectEntry) {
	first, second = widget.NewSelectEntry(change.TimestampServers), widget.NewSelectEntry(append([]string{noFallback}, change.TimestampServers...))
	first.Text, first.PlaceHolder = d.settings.TimestampURL, cmp.Or(d.kind.StampServer, change.TimestampServers[0])
	if second.Text = d.settings.TimestampFallback; second.Text == profile.NoFallback {
		second.Text = noFallback
	}
	first.OnChanged = func(address string) {
		second.SetPlaceHolder(cmp.Or(change.DefaultFallback(cmp.Or(strings.TrimSpace(address), first.PlaceHolder)), noFallback))
	}
	first.OnChanged(first.Text)
	return first, second
}

func (d settingsDialog) show() {
	old := d.settings
	var digests []string
	for _, hash := range change.Digests {
		digests = append(digests, hash.String())
	}
	hash, _ := change.ParseDigest(old.Digest)
	digest := dropdown(digests, slices.Index(change.Digests, hash))
	unlocked := checkbox("Let others add their signatures", old.Unlocked)

	var offeredName, offeredURL string
	if f := d.current; f != nil && len(f.Members) > 0 {
		offeredName, offeredURL = change.FontDetails(f.Members[0].Info, len(f.Members))
	}
	description := d.entry(shorten(cmp.Or(offeredName, "The font's name"), 50), old.Description)
	address := d.entry(shorten(cmp.Or(offeredURL, "Its maker's address"), 50), old.URL)
	fromFont := checkbox("Where empty, take these from each font", !old.NoFontDetails)

	stamp := dropdown([]string{"With a certificate from an authority", "Always", "Never"}, slices.Index(profile.TimestampChoices, old.Timestamp))
	if d.kind.ShortLived { // the choice is kept for the other identities
		stamp = dropdown([]string{"Always, since this identity's certificates last only days"}, 0)
		stamp.Disable()
	}
	server, second := d.serverEntries()
	legacy := checkbox("It speaks only the older Authenticode protocol", old.TimestampLegacy)
	proxy := d.entry("The one in HTTP_PROXY, if any", old.Proxy)
	private := checkbox("Let revocation checks reach private networks", old.AllowPrivate)

	s := d.newSheet("Settings", "Cancel",
		field("Digest", flush(digest, unlocked)),
		field("Description", flush(description)), field("Web address", flush(address, fromFont)),
		field("Time stamp", flush(stamp)), field("Its server", flush(server, legacy)), field("If that fails", flush(second)),
		field("Proxy", flush(proxy, private)))
	s.withMain("Save", func() {
		edited := profile.Settings{
			Digest: report.DigestName(change.Digests[digest.SelectedIndex()]), Unlocked: unlocked.Checked,
			Description: strings.TrimSpace(description.Text), URL: strings.TrimSpace(address.Text), NoFontDetails: !fromFont.Checked,
			Timestamp: old.Timestamp, TimestampURL: strings.TrimSpace(server.Text), TimestampLegacy: legacy.Checked,
			TimestampFallback: strings.TrimSpace(second.Text), Proxy: strings.TrimSpace(proxy.Text), AllowPrivate: private.Checked,
		}
		if !stamp.Disabled() {
			edited.Timestamp = profile.TimestampChoices[stamp.SelectedIndex()]
		}
		if strings.EqualFold(edited.TimestampFallback, noFallback) {
			edited.TimestampFallback = profile.NoFallback
		}
		if err := edited.Check(); err != nil {
			s.fail(err)
			return
		}
		s.close()
		d.changeSettings(func(now *profile.Settings) {
			identity, theme, recent := now.Identity, now.Theme, now.Recent
			*now = edited
			now.Identity, now.Theme, now.Recent = identity, theme, recent
		})
	}).show(nil)
}
