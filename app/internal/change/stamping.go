package change

import (
	"context"
	"crypto/x509"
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
			if r.Action == Timestamp && r.Roots != nil {
				r.stampsFrom.Roots = r.Roots()
			}
		}
	})
	return r.stampsFrom
}

// stampFont returns the font with the stamps that its signatures need, which is
// the font itself if they need none. A signer, if given, limits it to that one's.
func (r *run) stampFont(ctx context.Context, font *sfnt.Font, signer *x509.Certificate) (*sfnt.Font, error) {
	if r.rehearsing {
		return nil, errRehearsed
	}
	stamped, err := r.stamps().AddTimestamp(ctx, font, signer)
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

// stampLabel is stampFont for a label, and returns nil if it needs no stamp.
func (r *run) stampLabel(ctx context.Context, j job, l oldLabel, signer *x509.Certificate) ([]byte, error) {
	switch {
	case l.err != nil:
		return nil, fmt.Errorf("its label can't be read: %w", l.err)
	case !l.intact():
		return nil, fmt.Errorf("its label is %s, so no time stamp can be added to it", l.verdict.Status)
	case len(l.labels) > 1:
		return nil, errors.New("a time stamp can be added only to a single label")
	case j.label.writable() != nil:
		return nil, fmt.Errorf("its label can't be written: %w", j.label.writable())
	case r.rehearsing:
		return nil, errRehearsed
	}
	switch err := l.labels[0].AddTimestamp(ctx, r.stamps(), signer); {
	case errors.Is(err, dsig.ErrStamped):
		return nil, nil
	case err != nil:
		return nil, err
	}
	return label.Format(l.labels...), nil
}

// stampByLabel is the Timestamp action on a file whose signature is in its label.
func (r *run) stampByLabel(ctx context.Context, j job, l oldLabel, o *Outcome) ([]byte, error) {
	o.Result, o.What = NothingToDo, "nothing to do: its label already has a time stamp"
	if !r.stampsLabels() && j.InFolder {
		o.What = "passed over, since a label can hold no stamp of the older protocol"
		return j.carried(l), nil
	}
	stamped, err := r.stampLabel(ctx, j, l, nil)
	if err == nil && stamped == nil {
		return j.carried(l), nil
	}
	o.Result, o.What = Done, "its label was time-stamped"
	return stamped, err
}
