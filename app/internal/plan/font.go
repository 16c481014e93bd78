package plan

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// copiesWhilePlanning counts a font, its repair, an edit and an earlier copy.
const copiesWhilePlanning = 4

// editFont decides on a font that has a place for a signature, and no damage
// beyond repair.
func (d *decision) editFont() {
	d.chooseRepairs()
	var err error
	switch d.Action {
	case Sign, Seal:
		err = d.sign()
	case CounterSign:
		err = d.counterSign()
	case Timestamp:
		err = d.stamp()
	case Placeholder:
		err = d.editWithoutKey(AddPlaceholder)
	case Remove:
		err = d.editWithoutKey(RemoveDSIG)
	default:
		d.step.leave(AlreadyDone)
	}

	var unread readError
	switch {
	case errors.As(err, &unread):
		d.step.block(unread.Obstacle)
	case err != nil:
		d.step.block(obstacleInFont(err))
	case d.step.Deed == Leave && len(d.step.Repairs) > 0:
		d.step.Deed = RepairFont
		d.step.Why = NoReason
	}
	if d.file.C2PA && d.step.Deed != Leave && !d.BreakC2PA {
		d.step.block(Obstacle{Kind: C2PAManifest})
	}
}

// chooseRepairs says what is mended first. Signing is planned as if a repair that
// it needs were agreed to, so that the obstacles behind that one are found too.
func (d *decision) chooseRepairs() {
	findings := d.file.Findings
	switch {
	case len(findings) == 0:
	case d.Action == Repair || d.Repair:
		d.step.Repairs = findings
	case d.Action.SignsFonts():
		d.step.Repairs = findings
		if !d.file.HasOnlyStaleChecksum() {
			d.step.block(Obstacle{Kind: NeedsRepair, Err: fmt.Errorf("%w (%s)", sfnt.ErrNeedsRepair, findings[0])})
		}
	}
}

// readError is a font that can no longer be read as it was judged.
type readError struct{ Obstacle }

func (e readError) Error() string { return string(e.Kind) }

// font reads the file again, and returns it as it is after the step's repairs.
func (d *decision) font() (*sfnt.Font, error) {
	if d.loaded != nil {
		return d.loaded, nil
	}
	content, err := judge.Load(d.worker, d.file.Input, copiesWhilePlanning)
	if err != nil {
		return nil, readError{obstacleInReading(err)}
	}
	if content.Font == nil {
		return nil, readError{Obstacle{Kind: ChangedSince}}
	}
	repairs := Step{Repairs: d.step.Repairs}
	d.loaded, err = repairs.Prepare(content.Font)
	return d.loaded, err
}

func (d *decision) sign() error {
	s := &d.step
	s.Options = d.optionsFor(d.file)
	old, err := d.signatures()
	if err != nil {
		return err
	}
	has := d.fontProgress(old.verdict, s.Options)
	if has == finished {
		s.leave(AlreadyDone)
		return nil
	}
	if has == unsigned {
		s.Deed = SignFont
		s.Displaces = d.displaced(old, d.Timestamp != nil)
		d.needConsent(s.Displaces)
	}

	if d.reuseEarlierCopy() {
		return nil
	}
	if has == unstamped {
		s.Deed = StampFont
		return nil
	}
	if !d.Add {
		return nil
	}
	font, err := d.font()
	if err != nil {
		return err
	}
	return dsig.CheckSign(font, s.Options)
}

// optionsFor returns the options for signing one font.
func (m *maker) optionsFor(f *judge.File) dsig.SignOptions {
	options := m.signOptions()
	if m.FontDetails && len(f.Members) > 0 {
		description, link := FontDetails(f.Members[0].Info, len(f.Members))
		options.Description = cmp.Or(options.Description, description)
		options.URL = cmp.Or(options.URL, link)
	}
	return options
}

// FontDetails returns the description and URL that a font's own names suggest
// for its signature.
func FontDetails(info sfnt.Info, members int) (description, link string) {
	const longest = 256
	name := info.Name
	if members > 1 {
		name = info.Family
	}
	if len(name) <= longest {
		description = name
	}
	if address := strings.TrimSpace(info.URL); len(address) <= longest && isOneAddress(address) {
		link = address
	}
	return description, link
}

// isOneAddress reports whether a font's URL is a single web address. Fonts also put
// several there, or a name, or an e-mail address. Many leave out the "https://".
func isOneAddress(address string) bool {
	separates := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;|<>"`, r) }
	if strings.ContainsFunc(address, separates) || strings.Count(address, "://") > 1 {
		return false
	}
	if !strings.Contains(address, "://") {
		address = "https://" + address
	}
	parsed, err := url.Parse(address)
	if err != nil || parsed.User != nil || parsed.Scheme != "http" && parsed.Scheme != "https" {
		return false
	}
	labels := strings.Split(parsed.Hostname(), ".")
	return len(labels) > 1 && !slices.Contains(labels, "")
}

func (d *decision) counterSign() error {
	d.step.Deed = CounterSignFont
	font, err := d.font()
	if err != nil {
		return err
	}
	d.step.Counters, err = dsig.CheckCounterSign(font, d.signer)
	return err
}

func (d *decision) stamp() error {
	d.step.Deed = StampFont
	font, err := d.font()
	if err != nil {
		return err
	}
	_, err = d.stamper.CheckAddTimestamp(font, nil)
	if errors.Is(err, dsig.ErrStamped) {
		d.step.leave(AlreadyDone)
		return nil
	}
	return err
}

// editWithoutKey decides on adding a placeholder or removing the DSIG.
func (d *decision) editWithoutKey(deed Deed) error {
	s := &d.step
	if deed == RemoveDSIG && !hasDSIG(d.file) {
		s.leave(AlreadyDone)
		return nil
	}
	old, err := d.signatures()
	if err != nil {
		return err
	}
	s.Deed = deed
	s.Displaces = d.displaced(old, true) // whoever asks for this expects no time stamp to stay
	if deed == AddPlaceholder {
		d.needConsent(s.Displaces)
	}

	// A sound font is bound to change, unless it has a placeholder already.
	if len(d.file.Findings) == 0 && (deed == RemoveDSIG || old.verdict.Status != dsig.Placeholder) {
		return nil
	}
	font, err := d.font()
	if err != nil {
		return err
	}
	edited, err := s.Prepare(font)
	if err == nil && len(s.Repairs) == 0 && bytes.Equal(edited.Unpacked(), font.Unpacked()) {
		s.leave(AlreadyDone)
	}
	return err
}

// hasDSIG reports whether a file has the table, for itself or in any member.
func hasDSIG(f *judge.File) bool {
	isDSIG := func(t sfnt.Table) bool { return t.Tag == "DSIG" }
	for _, member := range f.Members {
		if slices.ContainsFunc(member.Tables, isDSIG) {
			return true
		}
	}
	return f.OwnDSIG != nil
}

// result returns what the file will hold, or nil if that takes a key or a server
// to know.
func (d *decision) result() *judge.Content {
	s := &d.step
	if s.Deed == Leave {
		return judge.Unread(s.From)
	}
	if !s.needsNoOne() {
		return nil
	}
	font, err := d.font()
	if err != nil {
		return nil
	}
	edited, err := s.Prepare(font)
	if err != nil {
		return nil
	}
	return &judge.Content{Data: edited.Bytes()}
}
