package keys

import (
	"context"
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"errors"
	"io"
	"sync/atomic"

	"github.com/fontseal/fontseal/dsig"
)

// maxRenewals bounds how often one file is signed anew because the certificate
// changed. A service's servers may disagree for a moment, and each try is paid for.
const maxRenewals = 2

// Batch is the use of a key for many files. Once the key fails it is not asked
// again: a token that was pulled out stays out, and a refused PIN would lock it.
// It is safe for concurrent use.
type Batch struct {
	key     Unlocked
	failure atomic.Pointer[error]
}

// Batch starts a batch.
func (u Unlocked) Batch() *Batch { return &Batch{key: u} }

// Sign calls sign with the key and its present certificates, and again if those
// change meanwhile. So sign works in memory, and writes nothing.
func (b *Batch) Sign(ctx context.Context, sign func(dsig.Signer) error) error {
	if b.key.held == nil {
		return sign(b.key.Signer)
	}
	for renewals := 0; ; renewals++ {
		if b.failure.Load() != nil {
			return Reworded(ErrFailed, "signing stopped when the key failed")
		}
		signer, err := b.key.held.Signer(ctx)
		if err != nil {
			return b.fail(ctx, err)
		}
		if signer.Certificates[0].Equal(b.key.Certificates[0]) {
			signer.Certificates = b.key.Certificates
		} else {
			signer.Certificates = ChainOf(signer.Certificates[0], signer.Certificates, b.key.Certificates)
		}
		watched := &watchedKey{Signer: signer.Key, certified: signer.Certificates[0].PublicKey}
		signer.Key = watched
		err = sign(signer)
		switch {
		case watched.err == nil:
			return err
		case !errors.Is(watched.err, ErrCertificateChanged) || renewals == maxRenewals:
			return b.fail(ctx, watched.err)
		}
	}
}

func (b *Batch) fail(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	err = Reworded(errors.Join(ErrFailed, err), err.Error())
	b.failure.CompareAndSwap(nil, &err)
	return err
}

// Err returns the failure that stopped the batch, or nil.
func (b *Batch) Err() error {
	if failure := b.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}

// watchedKey tells the key's own failures from those of the file being signed,
// and checks each signature against the certificate.
type watchedKey struct {
	crypto.Signer
	certified crypto.PublicKey
	err       error
}

func (w *watchedKey) Sign(random io.Reader, digest []byte, options crypto.SignerOpts) (signature []byte, _ error) {
	if w.err != nil {
		return nil, w.err
	}
	signature, w.err = w.Signer.Sign(random, digest, options)
	if w.err == nil && !Verifies(w.certified, options.HashFunc(), digest, signature) {
		signature = nil
		w.err = errors.New("the key's signature does not match the certificate; check that the two are a pair")
	}
	return signature, w.err
}

// Verifies reports whether a signature over a digest is by a key.
func Verifies(key crypto.PublicKey, hash crypto.Hash, digest, signature []byte) bool {
	switch key := key.(type) {
	case *rsa.PublicKey:
		return rsa.VerifyPKCS1v15(key, hash, digest, signature) == nil
	case *ecdsa.PublicKey:
		return ecdsa.VerifyASN1(key, digest, signature)
	}
	return false
}
