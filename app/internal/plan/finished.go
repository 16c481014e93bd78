package plan

import (
	"cmp"
	"crypto/x509"
	"net/url"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
)

// This file alone decides whether a signature is finished. One that is as asked
// is left alone, so that a second run completes a batch and pays for no signature
// twice.

// progress is how far a font or a label is from what a request asks.
type progress int

const (
	unsigned  progress = iota // it lacks a signature as asked
	unstamped                 // it has one, which lacks the time stamp that is wanted, or a confirmed one
	finished
)

func (d *decision) fontProgress(verdict *dsig.Report, options dsig.SignOptions) progress {
	if verdict.Locked == options.Unlocked && !d.Add {
		return unsigned
	}
	asAsked := func(s dsig.Signature) bool {
		return s.Digest == cmp.Or(options.Hash, Digests[0]) &&
			s.Edition == dsig.EditionCurrent &&
			(s.CoversWOFF || !d.file.HasWOFFBlocks()) &&
			s.Description == strings.Trim(options.Description, " ") &&
			unescaped(s.URL) == unescaped(options.URL)
	}
	return d.progressOf(verdict, asAsked, d.Timestamp != nil)
}

// unescaped undoes the escapes that a signature's URL gets.
func unescaped(address string) string {
	if plain, err := url.PathUnescape(address); err == nil {
		return plain
	}
	return address
}

func (m *maker) labelProgress(l oldLabel) progress {
	// A label with a note is for another name, or makes another statement.
	if !l.matches || len(l.verdict.Notes) > 0 {
		return unsigned
	}
	asAsked := func(s dsig.Signature) bool { return s.Digest == Digests[0] }
	has := m.progressOf(l.verdict, asAsked, m.StampsLabels())
	if has == unstamped && len(l.labels) > 1 { // only a single label takes a stamp
		return unsigned
	}
	return has
}

// progressOf goes by the best of the signer's signatures that are as asked.
func (m *maker) progressOf(verdict *dsig.Report, asAsked func(dsig.Signature) bool, wantsStamp bool) progress {
	if m.Afresh || len(m.signer) == 0 || !verdict.Status.Intact() {
		return unsigned
	}
	best := unsigned
	for _, s := range verdict.Signatures {
		if s.Certificate == nil || !asAsked(s) || !m.signer.wouldRepeat(s) {
			continue
		}
		if !wantsStamp || wellStamped(s) && !m.couldBeConfirmed(s.Timestamp) {
			return finished
		}
		best = unstamped
	}
	return best
}

// wouldRepeat reports whether signing again would show customers nothing new. A
// renewed certificate or a mended chain would.
func (signer Signer) wouldRepeat(s dsig.Signature) bool {
	if s.Certificate.Equal(signer[0]) {
		lacks := func(c *x509.Certificate) bool { return !slices.ContainsFunc(s.Certificates, c.Equal) }
		return !slices.ContainsFunc(signer, lacks)
	}
	// A service that changes the key daily can't repeat yesterday's signature,
	// which its stamp keeps as good as today's.
	otherKey := !keys.Holds(s.Certificate, signer[0].PublicKey)
	return otherKey && wellStamped(s) && signer.made(s)
}

// made reports whether a signature is the signer's, whatever has become of the file since.
func (signer Signer) made(s dsig.Signature) bool {
	return judge.MadeWithKeyOf(&s, [][]*x509.Certificate{signer})
}

// couldBeConfirmed reports whether this computer can't confirm a stamp, and might
// confirm another server's. With no roots for time stamps, it would confirm none.
func (m *maker) couldBeConfirmed(stamp *dsig.Timestamp) bool {
	return !stamp.Trusted && m.verifyOptions().Roots.ServesTimeStamps()
}

// wellStamped does not ask who made the stamp.
func wellStamped(s dsig.Signature) bool {
	stamp := s.Timestamp
	if stamp == nil || !stamp.Intact {
		return false
	}
	return !stamp.Time.Before(s.Certificate.NotBefore) && !stamp.Time.After(s.Certificate.NotAfter)
}

// changedSinceSigned reports whether a file has the signer's own signature or
// label, and is no longer what that was made for.
func (m *maker) changedSinceSigned(f *judge.File) bool {
	reports := []*dsig.Report{f.Font}
	if !f.ByList {
		reports = append(reports, f.Label)
	}
	ownAndVoid := func(s dsig.Signature) bool { return s.Status == dsig.Modified && m.signer.made(s) }
	return slices.ContainsFunc(reports, func(r *dsig.Report) bool {
		return r != nil && slices.ContainsFunc(r.Signatures, ownAndVoid)
	})
}
