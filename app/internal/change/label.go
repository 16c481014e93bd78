package change

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/label"
	"github.com/fontseal/fontseal/dsig/trust"
)

// makeLabels puts the labels that are to be written into a result.
func (r *run) makeLabels(ctx context.Context, made *result) error {
	for _, step := range made.step.Labels() {
		data, changed, err := r.makeLabel(ctx, step, made.file)
		if err != nil {
			return err
		}
		made.labels = append(made.labels, data)
		made.changed = made.changed || changed
	}
	return nil
}

// makeLabel returns the label to write for some content, or nil if there is none.
func (r *run) makeLabel(ctx context.Context, step plan.LabelStep, content *judge.Content) (data []byte, changed bool, err error) {
	baseFits := func() bool { return verifyLabel(step.Base, step.Name, content) == nil }
	switch {
	case step.Deed == plan.CopyLabel:
		return step.Base, false, nil
	case !step.Changes():
		return nil, false, nil
	case step.Deed == plan.RenewLabel && step.Base != nil && baseFits():
		return step.Base, false, nil
	case step.Deed == plan.StampLabel, step.Deed == plan.NewLabel && step.Base != nil && baseFits():
		data, err = r.stampLabel(ctx, step)
	default:
		data, err = r.signLabel(ctx, step, content)
	}
	if errors.Is(err, dsig.ErrStamped) {
		return step.Base, false, nil
	}
	if err != nil {
		return nil, false, err
	}
	return data, true, verifyLabel(data, step.Name, content)
}

func (r *run) stampLabel(ctx context.Context, step plan.LabelStep) ([]byte, error) {
	if !r.plan.Request.StampsLabels() {
		return nil, dsig.ErrStamped
	}
	labels, err := label.Parse(step.Base)
	if err != nil {
		return nil, err
	}
	if err := labels[0].AddTimestamp(ctx, r.stamper, r.stampsFor()); err != nil {
		return nil, err
	}
	return label.Format(labels...), nil
}

func (r *run) signLabel(ctx context.Context, step plan.LabelStep, content *judge.Content) (data []byte, err error) {
	err = r.withKey(ctx, func(signer dsig.Signer) error {
		l, err := labelToSign(step, content, signer)
		if err != nil {
			return err
		}
		if err := r.signAndStamp(ctx, l, signer); err != nil {
			return err
		}
		data = label.Format(l)
		return nil
	})
	return data, err
}

// labelToSign returns the label that is joined, or a new one.
func labelToSign(step plan.LabelStep, content *judge.Content, signer dsig.Signer) (l *label.Label, err error) {
	if step.Deed == plan.JoinLabel {
		labels, err := label.Parse(step.Base)
		if err != nil {
			return nil, err
		}
		return labels[0], nil
	}
	err = content.Stream(func(r io.Reader) (err error) {
		l, err = label.New(step.Name, trust.Name(signer.Certificates[0]), r)
		return err
	})
	if err == nil && step.Comment != "" {
		l.AddComment(step.Comment)
	}
	return l, err
}

func (r *run) signAndStamp(ctx context.Context, l *label.Label, signer dsig.Signer) error {
	if !r.plan.Request.StampsLabels() {
		return l.Sign(signer)
	}
	return r.stamper.Admit(ctx, func() error {
		if err := l.Sign(signer); err != nil {
			return err
		}
		return l.AddTimestamp(ctx, r.stamper, signer.Certificates[0])
	})
}

func verifyLabel(data []byte, name string, content *judge.Content) error {
	labels, err := label.Parse(data)
	if err != nil {
		return fmt.Errorf("the label would be unreadable (%w)", err)
	}
	verdict, err := content.VerifyLabels(labels, name, dsig.VerifyOptions{})
	if err == nil && !verdict.Status.Intact() {
		return fmt.Errorf("the label would not verify (%s)", verdict.Status)
	}
	return err
}
