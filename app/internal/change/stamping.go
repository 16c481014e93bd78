package change

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/label"
	"github.com/fontseal/fontseal/sfnt"
)

// stamper is a batch's use of its time-stamp servers.
type stamper struct {
	stampsOnce sync.Once
	stampsFrom *dsig.Stamper
}

// stamps returns what the whole batch gets its time stamps from, or nil if it
// wants none.
func (r *run) stamps() *dsig.Stamper {
	r.stampsOnce.Do(func() {
		if r.Options.Timestamp != nil {
			r.stampsFrom = &dsig.Stamper{Server: *r.Options.Timestamp, Notice: r.Notice}
		}
	})
	return r.stampsFrom
}

// stamping runs an edit that may ask for a time stamp.
func (r *run) stamping(edit func() (*sfnt.Font, error)) (*sfnt.Font, error) { return edit() }

// stampFont returns the font with the stamps that its signatures need, which is
// the font itself if they need none.
func (r *run) stampFont(ctx context.Context, font *sfnt.Font) (*sfnt.Font, error) {
	stamped, err := r.stamps().AddTimestamp(ctx, font, nil)
	if errors.Is(err, dsig.ErrStamped) {
		return font, nil
	}
	return stamped, err
}

// stampsLabels reports whether the batch's labels get a time stamp. They can hold
// none of the older protocol.
func (r *Request) stampsLabels() bool {
	for server := r.Options.Timestamp; server != nil; server = server.Fallback {
		if server.Kind != dsig.Authenticode {
			return true
		}
	}
	return false
}

// labelStampWords continues "labelled".
func (r *Request) labelStampWords() string {
	switch {
	case r.stampsLabels():
		return " with a time stamp"
	case r.Options.Timestamp != nil:
		return " without a time stamp (a label can hold none of the older protocol)"
	}
	return ""
}

// signLabel adds a signature to a label, with a time stamp if one is wanted.
func (r *run) signLabel(ctx context.Context, l *label.Label, signer dsig.Signer) error {
	if !r.stampsLabels() {
		return l.Sign(signer)
	}
	return r.stamps().Admit(ctx, func() error {
		if err := l.Sign(signer); err != nil {
			return err
		}
		return l.AddTimestamp(ctx, r.stamps(), signer.Certificates[0])
	})
}

// stampLabels returns a label file with the stamps that its signatures need, or
// nil if they need none. verdict is that of the labels on their file.
func (r *run) stampLabels(ctx context.Context, labels []*label.Label, verdict *dsig.Report) ([]byte, error) {
	switch {
	case verdict.Status == dsig.Unsigned:
		return nil, errors.New("its label is not signed")
	case !verdict.Status.Intact():
		return nil, fmt.Errorf("its label is %s, so nothing can be added to it", verdict.Status)
	case len(labels) > 1:
		return nil, errors.New("a time stamp can be added only to a single label")
	}
	switch err := labels[0].AddTimestamp(ctx, r.stamps(), nil); {
	case errors.Is(err, dsig.ErrStamped):
		return nil, nil
	case err != nil:
		return nil, err
	}
	return label.Format(labels...), nil
}
