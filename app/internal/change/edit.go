package change

import (
	"bytes"
	"cmp"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"maps"
	"os"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// result is what is to be written for one file. A nil part is not written.
type result struct{ file, label []byte }

// decide works out the change in memory, and verifies it.
func (r *run) decide(ctx context.Context, s *judge.Content, o *Outcome) (c result, err error) {
	o.What = actionWords[r.Action].done
	switch woff2 := s.Font != nil && s.Font.Format() == sfnt.WOFF2; {
	case r.Action == Label || r.Action == Sign && woff2:
		if r.Action == Sign {
			o.What = "labelled, since " + sfnt.ErrWOFF2.Error()
		}
		c.label, err = r.makeLabel(o.Destination, s)
		return c, err
	case s.Font == nil:
		return c, s.NotFont
	case woff2 && (o.InFolder || r.Action == Remove || r.Action == Repair):
		o.Result, o.What = NothingToDo, "passed over, since "+sfnt.ErrWOFF2.Error()
		return c, nil
	case woff2:
		return c, sfnt.ErrWOFF2
	}

	font := s.Font
	if r.Action == Repair || r.Repair {
		o.Repairs = report.RepairPlan(font.Findings())
		if font, err = font.Repair(); err != nil {
			return c, err
		}
		if r.Action != Repair && len(o.Repairs) > 0 {
			o.What = "repaired and " + o.What
		}
	}
	if font, err = r.edit(ctx, font, o); err != nil {
		return c, err
	}
	if c.file = font.Bytes(); bytes.Equal(font.Unpacked(), s.Font.Unpacked()) {
		o.Result, o.What = NothingToDo, "nothing to do: "+actionWords[r.Action].needless
		return result{}, nil
	}
	// The signer's own label would be left describing the font as it was.
	if _, err := os.Stat(o.Destination + source.LabelExtension); err == nil && r.Action == Sign {
		relabel := Request{Signer: r.Signer}
		if c.label, _ = relabel.makeLabel(o.Destination, &judge.Content{Data: c.file}); c.label == nil {
			o.What += "; the label beside it is someone else's, and no longer matches"
		}
	}
	return c, r.verify(s.Font, c.file)
}

func (r *run) edit(ctx context.Context, font *sfnt.Font, o *Outcome) (*sfnt.Font, error) {
	if err := font.Damage(); err != nil {
		return nil, err
	}
	switch r.Action {
	case Sign:
		return r.sign(ctx, font, o)
	case CounterSign:
		return dsig.CounterSign(font, r.Signer)
	case Timestamp:
		stamped, err := r.stamping(func() (*sfnt.Font, error) { return dsig.AddTimestamp(ctx, font, *r.Options.Timestamp) })
		if errors.Is(err, dsig.ErrStamped) {
			return font, nil
		}
		return stamped, err
	case Placeholder:
		if dsig.Verify(font, dsig.VerifyOptions{}).Status == dsig.Placeholder {
			return font, nil
		}
		if err := needConsent(dsig.Signers(font), nil); err != nil && r.Options.Mode != dsig.Replace {
			return nil, err
		}
		return dsig.AddPlaceholder(font)
	case Remove:
		if !hasDSIG(font) {
			return font, nil
		}
		if names := judge.OtherSigners(dsig.Signers(font), nil); len(names) > 0 {
			o.What = "removed the signature of " + strings.Join(names, " and ")
		}
		return dsig.Remove(font)
	default:
		return font, nil
	}
}

func (r *run) sign(ctx context.Context, font *sfnt.Font, o *Outcome) (*sfnt.Font, error) {
	options, signers := r.Options, dsig.Signers(font)
	if options.Mode == dsig.Refuse {
		if err := needConsent(signers, r.Signer.Certificates[0]); err != nil {
			return nil, err
		}
		options.Mode = dsig.Replace
	}
	if r.FontDetails {
		description, url := FontDetails(font.Info(0), len(font.Members()))
		options.Description, options.URL = cmp.Or(options.Description, description), cmp.Or(options.URL, url)
	}
	if options.Timestamp != nil {
		o.What += " with a time stamp"
	}
	if names := judge.OtherSigners(signers, nil); len(names) > 0 && options.Mode == dsig.Replace {
		o.What += ", replacing the signature of " + strings.Join(names, " and ")
	} else if len(names) > 0 {
		o.What += ", beside " + strings.Join(names, " and ")
	}
	return r.stamping(func() (*sfnt.Font, error) { return dsig.Sign(ctx, font, r.Signer, options) })
}

// FontDetails returns the description and URL that a font's own names suggest
// for its signature.
func FontDetails(info sfnt.Info, members int) (description, url string) {
	const longest = 256
	if description = info.Name; members > 1 {
		description = info.Family
	}
	if len(description) > longest {
		description = ""
	}
	if len(info.URL) <= longest {
		url = info.URL
	}
	return description, url
}

// needConsent returns an error that names the signers other than own.
func needConsent(signers []*x509.Certificate, own *x509.Certificate) error {
	if names := judge.OtherSigners(signers, own); len(names) > 0 {
		return fmt.Errorf("%w by %s", dsig.ErrSigned, strings.Join(names, " and "))
	}
	return nil
}

func hasDSIG(font *sfnt.Font) bool {
	_, found := font.DSIG()
	for _, member := range font.Members() {
		for _, t := range member.Tables {
			found = found || t.Tag == "DSIG"
		}
	}
	return found
}

// verify reads the bytes that are about to be written as a stranger would.
func (r *run) verify(before *sfnt.Font, file []byte) error {
	after, err := sfnt.Parse(file)
	if err != nil {
		return fmt.Errorf("the result would be unreadable (%w)", err)
	}
	same := len(after.Members()) == len(before.Members())
	for i := 0; same && i < len(before.Members()); i++ {
		same = maps.Equal(contents(before.Members()[i]), contents(after.Members()[i]))
	}
	var good bool
	switch status := dsig.Verify(after, dsig.VerifyOptions{}).Status; r.Action {
	case Repair:
		good = len(after.Findings()) == 0
	case Remove:
		good = status == dsig.Unsigned
	case Placeholder:
		good = status == dsig.Placeholder
	default:
		good = status.Intact()
	}
	if !same || !good {
		return errors.New("the result did not pass its own verification")
	}
	return nil
}

// contents gives the length and sum of each table that no action may change.
func contents(member sfnt.Member) map[string][2]uint32 {
	tables := map[string][2]uint32{}
	for _, t := range member.Tables {
		if t.Tag != "DSIG" {
			tables[t.Tag] = [2]uint32{t.Length, t.Computed}
		}
	}
	return tables
}
