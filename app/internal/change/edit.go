package change

import (
	"bytes"
	"cmp"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// result is what is to be written for one file. A nil part is not written.
type result struct{ file, label []byte }

// content returns what the file will hold, given what it held.
func (made result) content(before *judge.Content) *judge.Content {
	if made.file == nil {
		return before
	}
	return &judge.Content{Data: made.file}
}

// decide works out the change in memory, and verifies it.
func (r *run) decide(ctx context.Context, c *judge.Content, j job, o *Outcome) (made result, err error) {
	woff2 := c.Font != nil && c.Font.Format() == sfnt.WOFF2
	eot := c.Font != nil && c.Font.Format() == sfnt.EOT
	if woff2 && (r.Action == Sign || r.Action == Seal) {
		if _, err := c.Unpacked(); err != nil {
			return made, err
		}
	}
	if r.Action == Timestamp && (c.Font == nil || len(dsig.Signers(c.Font)) == 0) {
		if old := readLabel(j.Input, c); old.exists() {
			made.label, err = r.stampByLabel(ctx, j, old, o)
			return made, err
		}
	}
	switch {
	case r.Action == Label || r.Action == Sign && woff2:
		made.label, err = r.giveLabel(ctx, j, c, o)
		if o.What = actionWords[Label].done + o.What; o.Result == NothingToDo {
			o.What = "nothing to do: " + actionWords[Label].needless
		} else if r.Action == Sign {
			o.What += ", since " + sfnt.ErrWOFF2.Error()
		}
		return made, err
	case j.Plain || r.Action == Seal && c.Font != nil && !judge.HoldsDSIG(c.Font.Format()):
		o.Result, o.What = NothingToDo, "left as it is"
		if r.Action == Seal {
			o.What = "covered by the list"
		}
	case c.Font == nil:
		return made, c.NotFont
	case woff2 && (j.InFolder || r.Action == Remove || r.Action == Repair):
		o.Result, o.What = NothingToDo, "passed over, since "+sfnt.ErrWOFF2.Error()
	case woff2:
		return made, sfnt.ErrWOFF2
	case eot && j.InFolder:
		o.Result, o.What = NothingToDo, "passed over, since "+sfnt.ErrEOT.Error()
	case eot:
		return made, sfnt.ErrEOT
	default:
		made.file, err = r.decideFont(ctx, c.Font, j, o)
	}
	if errors.Is(err, errRehearsed) && j.StateNow().Label.Exists {
		// Whatever the font becomes, its label won't match.
		_, labelErr := r.followLabel(ctx, j, &judge.Content{Data: []byte{}}, true, o)
		return made, cmp.Or(labelErr, err)
	} else if err != nil {
		return made, err
	}
	said := o.What
	made.label, err = r.followLabel(ctx, j, made.content(c), made.file != nil, o)
	if made.label != nil && o.What != said {
		o.Result = Done
	}
	return made, err
}

// decideFont returns the font's new bytes, or nil if it stays as it is.
func (r *run) decideFont(ctx context.Context, before *sfnt.Font, j job, o *Outcome) (file []byte, err error) {
	font := before
	o.What = actionWords[r.Action].done
	if r.Action == Repair || r.Repair {
		o.Repairs = report.RepairPlan(font.Findings())
		if font, err = font.Repair(); err != nil {
			return nil, err
		}
		if r.Action != Repair && len(o.Repairs) > 0 {
			o.What = "repaired and " + o.What
		}
	}
	if font, err = r.edit(ctx, font, j, o); err != nil {
		return nil, err
	}
	if bytes.Equal(font.Unpacked(), before.Unpacked()) {
		o.Result, o.What = NothingToDo, "nothing to do: "+actionWords[r.Action].needless
		return nil, nil
	}
	file = font.Bytes()
	return file, r.verify(before, file)
}

func (r *run) edit(ctx context.Context, font *sfnt.Font, j job, o *Outcome) (edited *sfnt.Font, err error) {
	if err := font.Damage(); err != nil {
		return nil, err
	}
	switch r.Action {
	case Sign, Seal:
		return r.sign(ctx, font, j, o)
	case CounterSign:
		if err := j.file.writable(); err != nil {
			return nil, err
		}
		err = r.withKey(ctx, func(signer dsig.Signer) (err error) {
			edited, err = dsig.CounterSign(font, signer)
			return err
		})
		return edited, err
	case Timestamp:
		return r.stampFont(ctx, font, nil)
	case Placeholder:
		if err := needConsent(dsig.SignerChains(font), nil); err != nil && r.Options.Mode != dsig.Replace {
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

func (r *run) sign(ctx context.Context, font *sfnt.Font, j job, o *Outcome) (signed *sfnt.Font, err error) {
	options, signers := r.Options, dsig.Signers(font)
	if r.FontDetails {
		description, url := FontDetails(font.Info(0), len(font.Members()))
		options.Description, options.URL = cmp.Or(options.Description, description), cmp.Or(options.URL, url)
	}
	if len(signers) > 0 && r.fontFinished(font, options) {
		return font, nil
	}
	// A signature that lacks only its stamp is kept.
	unstamped := r.fontSignature(font, options) != nil
	if options.Mode == dsig.Refuse && !unstamped {
		if err := needConsent(dsig.SignerChains(font), r.Key.Certificates); err != nil {
			return nil, err
		}
		options.Mode = dsig.Replace
	}
	if earlier := r.finishedCopy(j, font, options); earlier != nil {
		if font, unstamped, o.Repairs = earlier, true, nil; r.fontFinished(earlier, options) {
			o.Result, o.What = NothingToDo, "nothing to do: the copy already has exactly this signature"
			return earlier, nil
		}
	}
	if err := j.file.writable(); err != nil {
		return nil, err
	}
	if unstamped {
		o.What = "time-stamped; it already had this signature"
		return r.stampFont(ctx, font, r.Key.Certificates[0])
	}
	if findings := font.Findings(); len(findings) > 0 && r.rehearsing {
		return nil, fmt.Errorf("%w (%s)", sfnt.ErrNeedsRepair, findings[0])
	}
	if options.Timestamp != nil {
		o.What += " with a time stamp"
	}
	if len(signers) > 0 {
		o.What += r.replacing(signers, dsig.Verify(font, dsig.VerifyOptions{}), options.Mode, options.Timestamp != nil)
	}
	options.Stamper = r.stamps()
	err = r.withKey(ctx, func(signer dsig.Signer) (err error) {
		signed, err = dsig.Sign(ctx, font, signer, options)
		return err
	})
	return signed, err
}

// replacing says what becomes of the signatures that a font or a label had, as
// the end of a clause.
func (r *run) replacing(signers []*x509.Certificate, old *dsig.Report, mode dsig.Mode, stamping bool) (clause string) {
	names := strings.Join(judge.OtherSigners(signers, nil), " and ")
	switch {
	case names == "":
		return ""
	case mode == dsig.Add:
		return ", beside " + names
	}
	stamped := func(s dsig.Signature) bool { return s.Timestamp != nil && s.Timestamp.Intact }
	if clause = ", replacing the signature of " + names; !stamping && slices.ContainsFunc(old.Signatures, stamped) {
		clause += " and dropping its time stamp"
	}
	return clause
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

// needConsent returns an error that names the signers other than the holder of
// a chain, which may be empty.
func needConsent(signers [][]*x509.Certificate, chain []*x509.Certificate) error {
	if names := judge.Others(signers, chain); len(names) > 0 {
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
