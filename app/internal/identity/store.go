package identity

import (
	"cmp"
	"context"
	"crypto/sha256"
	"crypto/x509"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/dsig/trust"
)

// Store is the identities in a profile, one file each.
type Store struct{ Profile profile.Profile }

func (s Store) folder() string        { return filepath.Join(s.Profile.Config, "identities") }
func (s Store) path(id string) string { return filepath.Join(s.folder(), id+".json") }

// List returns the identities by name. A file that can't be read is reported in
// the error and does not hide the rest.
func (s Store) List() (all []*Identity, err error) {
	entries, _ := os.ReadDir(s.folder())
	for _, entry := range entries {
		id, ok := strings.CutSuffix(entry.Name(), ".json")
		if !ok {
			continue
		}
		if i, loadErr := s.load(id); loadErr == nil {
			all = append(all, i)
		} else {
			err = errors.Join(err, loadErr)
		}
	}
	slices.SortFunc(all, func(a, b *Identity) int { return strings.Compare(a.Name, b.Name) })
	return all, err
}

func (s Store) load(id string) (*Identity, error) {
	i := &Identity{ID: id}
	if err := profile.Load(s.path(id), &i.record); err != nil {
		return nil, err
	}
	if err := i.decode(); err != nil {
		return nil, fmt.Errorf("%s %w", s.path(id), err)
	}
	return i, nil
}

// Find returns the identity with a name, in any letter case, or with an ID.
func (s Store) Find(name string) (*Identity, error) {
	all, err := s.List()
	var names []string
	for _, i := range all {
		if strings.EqualFold(i.Name, name) || i.ID == name {
			return i, nil
		}
		names = append(names, "“"+i.Name+"”")
	}
	return nil, errors.Join(fmt.Errorf("there is no identity named “%s” (you have %s)", name, cmp.Or(strings.Join(names, ", "), "none")), err)
}

// Keep stores a key that is in memory, encrypted under password. Of any other key it
// stores only the locator. An empty name stands for the certificate's.
func (s Store) Keep(name string, key keys.Unlocked, password string) (_ *Identity, err error) {
	r := record{Name: name, Locator: key.Locator()}
	if err = key.Check(); err == nil && r.Locator == "" {
		r.Key, err = keyfile.Encrypt(key.Key, password)
	}
	if err != nil {
		return nil, err
	}
	return s.put(r, key.Kind, key.Known())
}

// put saves a record under a name that no other has. The same certificate again
// replaces its earlier record but for the intermediates, unless that would drop a
// key for a mere reference.
func (s Store) put(r record, kind keys.Kind, known []*x509.Certificate) (_ *Identity, err error) {
	sum := sha256.Sum256(known[0].Raw)
	if kind.ShortLived {
		sum = sha256.Sum256([]byte(r.Locator))
	}
	i := &Identity{ID: hex.EncodeToString(sum[:8]), record: r}
	err = s.Profile.Locked(func() error {
		all, _ := s.List()
		if at := slices.IndexFunc(all, func(o *Identity) bool { return o.ID == i.ID || o.Certificate().Equal(known[0]) }); at >= 0 {
			i.ID = all[at].ID
			known = slices.Concat(known, all[at].Known())
		}
		var old record
		if err := profile.LoadIfThere(s.path(i.ID), &old); err != nil {
			return err
		}
		if old.Key != nil && r.Key == nil {
			return fmt.Errorf("“%s” already holds this certificate's key; delete it first to use the one %s", old.Name, kind.Place)
		}
		wanted := cmp.Or(strings.TrimSpace(r.Name), old.Name, trust.Name(known[0]))
		i.record.Name = wanted
		for n := 2; slices.ContainsFunc(all, func(o *Identity) bool { return o.ID != i.ID && strings.EqualFold(o.Name, i.record.Name) }); n++ {
			i.record.Name = fmt.Sprintf("%s (%d)", wanted, n)
		}
		if old.Remembered {
			forgetSecret(i.ID)
		}
		i.record.Certificates = encodeChain(known)
		safefile.Sweep(s.folder())
		return profile.Save(s.path(i.ID), &i.record)
	})
	if err != nil {
		return nil, err
	}
	return s.load(i.ID)
}

// update edits an identity's record as it is on disk now.
func (s Store) update(id string, edit func(*Identity)) error {
	return s.Profile.Locked(func() error {
		i, err := s.load(id)
		if err != nil {
			return err
		}
		edit(i)
		return profile.Save(s.path(id), &i.record)
	})
}

// Unlock opens an identity's key with the source's secret, which it tries once.
// If a token or a service now has a renewed certificate, the store takes it.
func (s Store) Unlock(ctx context.Context, i *Identity, source keys.Source) (keys.Unlocked, error) {
	if i.HoldsKey() {
		key, _, err := i.decrypt(source.Secret)
		return key, err
	}
	source.Locator = i.record.Locator
	source.Certificates = i.Known()
	source.Stored = true
	key, err := i.Kind.Unlock(ctx, source)
	if err == nil && !slices.EqualFunc(key.Known(), i.Known(), (*x509.Certificate).Equal) {
		// The key signs all the same in a profile that can't be written.
		_ = s.update(i.ID, func(now *Identity) { now.record.Certificates = encodeChain(slices.Concat(key.Known(), now.Known())) })
	}
	return key, err
}

// Delete removes an identity, its key and any password kept for it.
func (s Store) Delete(i *Identity) error {
	return s.Profile.Locked(func() error {
		if now, err := s.load(i.ID); err != nil || now.Remembered() {
			forgetSecret(i.ID)
		}
		return safefile.Explain(os.Remove(s.path(i.ID)))
	})
}
