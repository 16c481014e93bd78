package change

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/label"
	"github.com/fontseal/fontseal/dsig/trust"
)

// ErrBadLabel is the refusal to replace, without consent, a label that can't be
// read, and so may be anyone's or no label at all.
var ErrBadLabel = errors.New("the label beside it can't be read")

// oldLabel is the label that is beside a file, held against the file's new content.
type oldLabel struct {
	data    []byte
	labels  []*label.Label
	verdict *dsig.Report // nil if there is no label
	err     error        // why it can't be read
}

func readLabel(in source.Input, content *judge.Content) (old oldLabel) {
	if old.data, old.err = in.LabelBytes(); errors.Is(old.err, fs.ErrNotExist) {
		return oldLabel{}
	}
	if old.err == nil {
		old.labels, old.err = label.Parse(old.data)
	}
	if old.err == nil {
		old.verdict, old.err = content.VerifyLabels(old.labels, filepath.Base(in.Name), dsig.VerifyOptions{})
	}
	if old.err != nil {
		old.verdict = &dsig.Report{Status: dsig.Malformed, Reason: old.err.Error()}
	}
	return old
}

func (l oldLabel) exists() bool { return l.verdict != nil }
func (l oldLabel) intact() bool { return l.exists() && l.verdict.Status.Intact() }

// consent returns an error unless the holder of a chain may replace the label unasked.
func (l oldLabel) consent(own []*x509.Certificate) error {
	if l.exists() && l.verdict.Status == dsig.Malformed {
		return fmt.Errorf("%w: %s", ErrBadLabel, l.verdict.Reason)
	}
	return needConsent(judge.LabelChains(l.verdict), own)
}

// labelsOf returns a job's own label, and the one at an earlier copy.
func labelsOf(j job, content *judge.Content) (own, earlier oldLabel) {
	if own = readLabel(j.Input, content); j.earlier != nil {
		earlier = readLabel(*j.earlier, content)
	}
	return own, earlier
}

// carried returns a label that needs no change, if it has to be written all the same.
func (j job) carried(l oldLabel) []byte {
	if j.copy == nil {
		return nil
	}
	return l.data
}

// giveLabel returns the label for a file whose signature is to be a label, or nil
// if the one in place will do. That one is treated as a font's signature would
// be. What there is to add to "labelled" goes into o.What.
func (r *run) giveLabel(ctx context.Context, j job, content *judge.Content, o *Outcome) ([]byte, error) {
	old, earlier := labelsOf(j, content)
	base, mode := old, r.Options.Mode
	if !old.exists() && j.copy != nil && (mode != dsig.Add || earlier.intact()) {
		base = earlier
	}
	var labels []*label.Label
	switch {
	case mode == dsig.Add && base.exists() && (!base.intact() || len(base.labels) > 1):
		return nil, errors.New("a signature can be added only to a single, intact label")
	case r.labelFinished(old):
		o.Result = NothingToDo
		return j.carried(old), nil
	case mode == dsig.Add && r.labelFinished(earlier) && len(earlier.verdict.Signatures) > len(judge.LabelSigners(old.verdict)):
		o.Result = NothingToDo
		return earlier.data, nil
	case r.labelSignature(old) != nil && len(old.labels) == 1 && !r.labelFinished(earlier):
		o.What += " before, and now time-stamped"
		return r.stampLabel(ctx, j, old, r.Key.Certificates[0])
	case mode == dsig.Add && r.labelSignature(old) != nil && r.labelFinished(earlier):
		o.Result = NothingToDo
		return earlier.data, nil
	case mode == dsig.Add:
		labels = base.labels
	case mode == dsig.Refuse:
		if err := base.consent(r.Key.Certificates); err != nil {
			return nil, err
		}
		if r.labelFinished(earlier) {
			o.Result = NothingToDo
			return earlier.data, nil
		}
		if r.labelSignature(earlier) != nil && len(earlier.labels) == 1 {
			o.What += " before, and now time-stamped"
			return r.stampLabel(ctx, j, earlier, r.Key.Certificates[0])
		}
	}
	o.What += r.labelStampWords() + r.replacing(judge.LabelSigners(base.verdict), base.verdict, mode, r.stampsLabels())
	return r.makeLabel(ctx, j, labels, content)
}

// followLabel keeps a label with a file that is signed, changed or copied: it
// carries the label along, renews it, or says in o.What that it is void.
func (r *run) followLabel(ctx context.Context, j job, content *judge.Content, changed bool, o *Outcome) ([]byte, error) {
	old, earlier := labelsOf(j, content)
	void := old
	if !old.exists() && j.copy != nil {
		void = earlier
	}
	if r.Action == Timestamp && !changed && old.intact() && r.stampsLabels() {
		if stamped, err := r.stampLabel(ctx, j, old, nil); stamped != nil || err != nil {
			o.What = "its label was time-stamped"
			return stamped, err
		}
	}
	if void.intact() || !void.exists() {
		return j.carried(old), nil
	}
	refusal := errors.New("this action has no key to renew it with")
	if r.Action.NeedsSigner() {
		if refusal = void.consent(r.Key.Certificates); r.Options.Mode == dsig.Replace {
			refusal = nil
		}
	}
	switch {
	case refusal == nil && r.labelFinished(earlier):
		return earlier.data, nil
	case refusal == nil:
		o.What += "; its label was renewed" + r.replacing(judge.LabelSigners(void.verdict), void.verdict, dsig.Replace, r.stampsLabels())
		return r.makeLabel(ctx, j, nil, content)
	case r.Action == Seal && j.Listed != "":
		return nil, fmt.Errorf("its label would not match, and can't be renewed: %w", refusal)
	case !changed && old.data != nil:
		return j.carried(old), nil // it was void before, and a copy must not look better
	case j.copy != nil && old.exists():
		o.What += "; its label would no longer match, and was not copied"
	case r.Action.NeedsSigner() && void.err == nil:
		o.What += "; the label beside it is someone else's, and no longer matches"
	default:
		o.What += "; the label beside it no longer matches, so label it again"
	}
	return nil, nil
}

// followLinks is followLabel for the other names of a file that was changed in place.
func (r *run) followLinks(ctx context.Context, j job, made result, o *Outcome) {
	for _, link := range j.links {
		var said Outcome
		renewed, err := r.followLabel(ctx, link, made.content(nil), true, &said)
		if err == nil && renewed != nil {
			_, err = r.write(link.label, &judge.Content{Data: renewed}, safefile.Shared, link.label)
		}
		if err != nil {
			said.What = fmt.Sprintf("; its label no longer matches, and could not be renewed (%v)", err)
		}
		if said.What != "" {
			o.What += "; it is also " + link.Path + said.What
		}
	}
}

// makeLabel returns a verified label: a new one, or the given one with one more
// signature.
func (r *run) makeLabel(ctx context.Context, j job, labels []*label.Label, content *judge.Content) (made []byte, err error) {
	if err := j.label.writable(); err != nil {
		return nil, fmt.Errorf("its label can't be written: %w", err)
	}
	name := filepath.Base(j.Name)
	err = r.withKey(ctx, func(signer dsig.Signer) (err error) {
		var signed *label.Label
		if labels != nil {
			signed = labels[0]
		} else if err := content.Stream(func(r io.Reader) (err error) {
			signed, err = label.New(name, trust.Name(signer.Certificates[0]), r)
			return err
		}); err != nil {
			return err
		}
		if err = r.signLabel(ctx, signed, signer); err == nil {
			made = label.Format(signed)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return made, verifyLabel(made, name, content)
}

func verifyLabel(made []byte, name string, content *judge.Content) error {
	labels, err := label.Parse(made)
	if err != nil {
		return fmt.Errorf("the label would be unreadable (%w)", err)
	}
	verdict, err := content.VerifyLabels(labels, name, dsig.VerifyOptions{})
	if err == nil && !verdict.Status.Intact() {
		err = fmt.Errorf("the label would not verify (%s)", verdict.Status)
	}
	return err
}
