package servicetest

import (
	"context"
	"crypto"
	"crypto/rand"
	"errors"
	"strings"
	"sync"
	"testing"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig"
)

// Sign has a key sign n different digests side by side, as a batch does, which
// checks each signature against the certificate.
func Sign(ctx context.Context, key keys.Unlocked, hash crypto.Hash, n int) error {
	var (
		batch    = key.Batch()
		failures = make([]error, n)
		workers  sync.WaitGroup
	)
	for i := range n {
		workers.Go(func() {
			digest := make([]byte, hash.Size())
			_, _ = rand.Read(digest)
			failures[i] = batch.Sign(ctx, func(signer dsig.Signer) error {
				_, err := signer.Key.Sign(rand.Reader, digest, hash)
				return err
			})
		})
	}
	workers.Wait()
	return errors.Join(failures...)
}

// Try opens a key and has it sign once.
func Try(ctx context.Context, kind keys.Kind, source keys.Source) error {
	key, err := kind.Unlock(ctx, source)
	if err != nil {
		return err
	}
	defer key.Close()
	return Sign(ctx, key, crypto.SHA256, 1)
}

// Says checks that an error is one line with a phrase in it, and holds none of
// the made-up secrets. An empty phrase stands for no error.
func Says(t *testing.T, err error, phrase string) {
	t.Helper()
	if err == nil && phrase == "" {
		return
	}
	if err == nil || phrase == "" || !strings.Contains(err.Error(), phrase) {
		t.Fatalf("got %v, want %q", err, phrase)
	}
	for _, unfit := range []string{"\n", "token-", "made-up"} {
		if strings.Contains(err.Error(), unfit) {
			t.Fatalf("the error holds %q: %v", unfit, err)
		}
	}
}
