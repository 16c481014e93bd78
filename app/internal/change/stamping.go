package change

import (
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// maxStampFailures in a row end a batch's requests, or a server that is down
// would cost its whole timeout for each font.
const maxStampFailures = 3

// stamper is what a batch knows of its time-stamp server.
type stamper struct{ stampFailures atomic.Int64 }

// stamping runs an edit that may ask for a time stamp.
func (r *run) stamping(edit func() (*sfnt.Font, error)) (*sfnt.Font, error) {
	if r.stampFailures.Load() >= maxStampFailures {
		return nil, fmt.Errorf("%w: the server failed %d times in a row, and was not asked again", dsig.ErrTimestamp, maxStampFailures)
	}
	font, err := edit()
	if errors.Is(err, dsig.ErrTimestamp) {
		r.stampFailures.Add(1)
	} else if err == nil {
		r.stampFailures.Store(0)
	}
	return font, err
}
