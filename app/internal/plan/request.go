package plan

import (
	"crypto"
	"crypto/x509"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
)

// Action is a change to files. Its value is its name on a button, and in the
// backups and the record of copies, so it never changes.
type Action string

// The actions.
const (
	Sign        Action = "Sign"
	CounterSign Action = "Counter-sign"
	Timestamp   Action = "Time-stamp"
	Repair      Action = "Repair"
	Placeholder Action = "Add placeholder"
	Remove      Action = "Remove DSIG"
	Label       Action = "Label"
	Seal        Action = "Seal"
)

// NeedsSigner reports whether the action uses a key.
func (a Action) NeedsSigner() bool {
	return a == Sign || a == CounterSign || a == Label || a == Seal
}

// SignsFonts reports whether the action gives a font a signature of its own.
func (a Action) SignsFonts() bool { return a == Sign || a == Seal }

// Request is what the user asks for.
type Request struct {
	Action Action
	Consent

	// Out is the folder for copies, or empty to work in place. For a seal, a name
	// that ends in .zip and is no folder's is the zip to write.
	Out string

	// Only has a seal's copy hold just the files and folders that match one of these
	// patterns, which start at the top of the release. See choice.
	Only []string

	Add      bool // sign beside the signatures that are there
	Afresh   bool // sign again what already has exactly this signature
	ListOnly bool // seal without changing any font

	// CodePage is that of the names in a zip to be sealed which are not in Unicode.
	// It tells Judge how to read them.
	CodePage *archive.CodePage

	// Among has the action pass over a file that it does not suit, as it does in a
	// folder, where a file that was named alone would be refused.
	Among bool

	Hash        crypto.Hash // zero for the default
	Unlocked    bool        // leave the lock flag clear
	Description string
	URL         string
	FontDetails bool // take an empty description or URL from the name table

	// ShortLived says that the signer gets a new certificate every few days, so that
	// the one at hand may be out of date and the key still sign.
	ShortLived bool

	Timestamp *dsig.TimestampServer // nil for no time stamps

	// Roots tells which time stamps are confirmed, and so need no second beside them.
	// nil trusts none.
	Roots func() *trust.Pool

	// Catalogue, which may be nil, opens the releases that a seal is held to.
	Catalogue func() (*catalogue.Catalogue, error)

	// None of these is ever written over. Nor do the first two go into a release.
	Profile profile.Profile // the zero value stands for the user's
	Secrets []string        // the files of the key and its password
	Reads   []string        // other files that the command reads

	// Passwords are those in use, however they were given. No file of a release may
	// hold one.
	Passwords []string
}

// Consent is what the user has agreed to. Each field clears the obstacles that
// have it as their Remedy.
type Consent struct {
	Repair      bool // first repair a font that fails a check
	Discard     bool // discard other people's signatures and labels
	ReplaceList bool // replace a SHA256SUMS that is not as a seal left it
	BreakC2PA   bool // change a font although that voids its C2PA manifest
	DropStamp   bool // replace the signer's time-stamped signature with one that has no stamp
	BreakSeal   bool // change what a seal covers, without sealing it again
	NoBackup    bool // keep no copy of what is replaced

	// Allow has the files and folders that may be shipped although they can't be
	// searched for secrets, each by its path or by its place in the release.
	Allow []string
}

// Signer is the signer's certificate, followed by its intermediates. Where it is
// empty, every signature that a file has counts as someone else's.
type Signer []*x509.Certificate

// NewStamper returns what one batch gets its time stamps from, or nil if it
// wants none.
func (r Request) NewStamper() *dsig.Stamper {
	if r.Timestamp == nil {
		return nil
	}
	return &dsig.Stamper{Server: *r.Timestamp, Roots: r.verifyOptions().Roots}
}

// verifyOptions has roots only where stamps are wanted. Nothing else in a plan
// depends on who is trusted.
func (r Request) verifyOptions() (options dsig.VerifyOptions) {
	if r.Timestamp != nil && r.Roots != nil {
		options.Roots = r.Roots()
	}
	return options
}

// StampsLabels reports whether labels get a time stamp. They can hold none of
// the older protocol.
func (r Request) StampsLabels() bool {
	for server := r.Timestamp; server != nil; server = server.Fallback {
		if server.Kind != dsig.Authenticode {
			return true
		}
	}
	return false
}

// signOptions are those for a font whose earlier signatures, if it has any, may
// be discarded or joined.
func (r Request) signOptions() dsig.SignOptions {
	options := dsig.SignOptions{
		Mode:        dsig.Replace,
		Hash:        r.Hash,
		Unlocked:    r.Unlocked,
		Description: r.Description,
		URL:         r.URL,
	}
	if r.Add {
		options.Mode = dsig.Add
	}
	return options
}
