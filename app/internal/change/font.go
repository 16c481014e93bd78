package change

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"maps"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

var errNotVerified = errors.New("the result did not pass its own verification")

// edit returns the font's bytes after a step's deed, verified.
func (r *run) edit(ctx context.Context, step *plan.Step, before *sfnt.Font) ([]byte, error) {
	font, err := step.Prepare(before)
	if err != nil {
		return nil, err
	}
	edited := font
	switch step.Deed {
	case plan.SignFont:
		options := step.Options
		options.Stamper = r.stamper
		err = r.withKey(ctx, func(signer dsig.Signer) (err error) {
			edited, err = dsig.Sign(ctx, font, signer, options)
			return err
		})
	case plan.CounterSignFont:
		err = r.withKey(ctx, func(signer dsig.Signer) (err error) {
			edited, err = dsig.CounterSign(font, signer)
			return err
		})
	case plan.StampFont:
		edited, err = r.stamper.AddTimestamp(ctx, font, r.stampsFor())
	}
	if err != nil {
		return nil, err
	}
	data := edited.Bytes()
	if isVerified(step.Deed, edited) {
		return data, checkTables(before, edited)
	}
	return data, verifyFont(step.Deed, before, data)
}

// isVerified reports whether dsig has parsed and verified the very bytes that will be
// written. It does so after signing, but a WOFF is packed only later.
func isVerified(deed plan.Deed, edited *sfnt.Font) bool {
	return deed == plan.SignFont && edited.Format() != sfnt.WOFF
}

// stampsFor returns the certificate whose signatures get a time stamp, or nil for
// everyone's.
func (r *run) stampsFor() *x509.Certificate {
	if r.plan.Request.Action == plan.Timestamp {
		return nil
	}
	return r.plan.Signer[0]
}

// verifyFont reads the bytes that are about to be written as a stranger would.
func verifyFont(deed plan.Deed, before *sfnt.Font, data []byte) error {
	after, err := sfnt.Parse(data)
	if err != nil {
		return fmt.Errorf("the result would be unreadable (%w)", err)
	}
	if !isAsIntended(deed, after) {
		return errNotVerified
	}
	return checkTables(before, after)
}

func isAsIntended(deed plan.Deed, font *sfnt.Font) bool {
	if deed == plan.RepairFont {
		return len(font.Findings()) == 0
	}
	status := dsig.Verify(font, dsig.VerifyOptions{}).Status
	switch deed {
	case plan.RemoveDSIG:
		return status == dsig.Unsigned
	case plan.AddPlaceholder:
		return status == dsig.Placeholder
	}
	return status.Intact()
}

// checkTables compares the tables that no action may change.
func checkTables(before, after *sfnt.Font) error {
	if len(before.Members()) != len(after.Members()) {
		return errNotVerified
	}
	for i, member := range before.Members() {
		if !maps.Equal(tablesOf(member), tablesOf(after.Members()[i])) {
			return errNotVerified
		}
	}
	return nil
}

type tableContent struct{ length, checksum uint32 }

func tablesOf(member sfnt.Member) map[string]tableContent {
	tables := map[string]tableContent{}
	for _, t := range member.Tables {
		if t.Tag != "DSIG" {
			tables[t.Tag] = tableContent{t.Length, t.Computed}
		}
	}
	return tables
}
