// Package keys is what all kinds of signing key have in common. A kind is a
// package that exports a [Kind] and implements [Key]; package identity lists
// them. Those who sign see only an [Unlocked] key, whatever its kind.
package keys

import (
	"context"
	"crypto/x509"
	"errors"

	"github.com/fontseal/fontseal/dsig"
)

// Key is a private key that stays where it is kept. It is safe for concurrent use.
type Key interface {
	// Signer returns the key with its certificates as they are now. It is called
	// before each file, so it must be cheap, and it never signs. The result signs
	// under ctx: it gives up when ctx ends, and says through [Notify] why it waits.
	Signer(ctx context.Context) (dsig.Signer, error)

	// Locator says where to find the key again. It is stored and shown, so it
	// holds no secret.
	Locator() string

	// Close ends the session.
	Close() error
}

// Kind is a place where keys are kept, and what follows from that.
type Kind struct {
	Scheme string // what its locators start with, such as "pkcs11:"
	Place  string // ends the phrase "its key stays", such as "on a token"

	// Secret names what unlocks a key, such as "PIN"; empty if nothing does. The
	// user is asked for it when Open gives ErrPasswordNeeded.
	Secret string

	// SecretOptional has Open get a secret that the user supplied unasked. Without
	// it the first try has none, so that no PIN is spent needlessly. Such a
	// secret is an access token, which is soon out of date and is never kept.
	SecretOptional bool

	// Metered says that each signature is counted or paid for.
	Metered bool

	// ShortLived says that the certificate, and perhaps the key, is replaced every
	// few days. Its expiry then draws no warning, and a time stamp is required.
	ShortLived bool

	// StampServer is the time-stamp server to use where the user has chosen none.
	StampServer string

	// Open finds a key. ctx bounds that alone, and not the Key's life.
	Open func(ctx context.Context, source Source) (Key, error)
}

// Source is what the user has said about a key.
type Source struct {
	Locator string // with its scheme, in any letter case
	Secret  string

	// Certificates were given in files, or stored with the identity.
	Certificates []*x509.Certificate

	// Stored says that the locator is a stored identity's, and so may be old.
	Stored bool

	Choice      string // among several keys; see Choose
	Proxy       string // empty for the environment's
	Interactive bool   // someone is there, so a browser or a system dialog may open
}

// What a caller can mend by asking the user.
var (
	ErrPasswordNeeded = errors.New("it is protected by a password")
	ErrWrongPassword  = errors.New("the password is wrong")
	ErrNoKey          = errors.New("there is a certificate but no private key; add the key's file")
	ErrNoCertificate  = errors.New("there is a private key but no certificate; add the certificate's file")
)

// ErrCertificateChanged is for a Key to give in place of a signature, when the
// certificate that it handed out has been replaced. A [Batch] then asks it for a
// Signer again, and signs that file anew.
var ErrCertificateChanged = errors.New("the certificate changed while signing")

// ErrFailed marks every error by which a key stopped a [Batch]. The key should
// then be closed, and unlocked anew for the next.
var ErrFailed = errors.New("the key failed")

// Reworded returns an error that reads as text and answers errors.Is as cause.
func Reworded(cause error, text string) error { return reworded{cause, text} }

type reworded struct {
	cause error
	text  string
}

func (r reworded) Error() string { return r.text }
func (r reworded) Unwrap() error { return r.cause }

type noticeKey struct{}

// WithNotices returns a context under which a key tells show why it is keeping
// the user waiting, as a clause, and "" when the wait is over. show may be
// called from any goroutine.
func WithNotices(ctx context.Context, show func(notice string)) context.Context {
	return context.WithValue(ctx, noticeKey{}, show)
}

// Notify passes a notice to whoever listens; see [WithNotices].
func Notify(ctx context.Context, notice string) {
	if show, ok := ctx.Value(noticeKey{}).(func(string)); ok {
		show(notice)
	}
}
