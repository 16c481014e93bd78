package identity

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
)

// Session is who can sign while a window is open: the identities, which of them
// are unlocked, and what the user has been told. It is for one goroutine.
type Session struct {
	Known []*Identity

	unlocked map[string]keys.Unlocked // by ID
	heard    []string
}

// Chosen returns the identity with an ID, or else the first, or nil if there is none.
func (s *Session) Chosen(id string) *Identity {
	if len(s.Known) == 0 {
		return nil
	}
	return s.Known[max(slices.IndexFunc(s.Known, func(i *Identity) bool { return i.ID == id }), 0)]
}

// Key returns an identity's key if it is unlocked, with any intermediate that was
// added since.
func (s *Session) Key(i *Identity) (keys.Unlocked, bool) {
	key, ok := s.unlocked[i.ID]
	if ok {
		key = key.With(i.Known())
	}
	return key, ok
}

// Hold keeps an identity's key unlocked.
func (s *Session) Hold(i *Identity, key keys.Unlocked) {
	s.Lock(i)
	if s.unlocked == nil {
		s.unlocked = map[string]keys.Unlocked{}
	}
	s.unlocked[i.ID] = key
}

// Lock closes an identity's key, if it is unlocked.
func (s *Session) Lock(i *Identity) {
	s.unlocked[i.ID].Close()
	delete(s.unlocked, i.ID)
}

// LockAll closes every key.
func (s *Session) LockAll() {
	for _, key := range s.unlocked {
		key.Close()
	}
	clear(s.unlocked)
}

// Hear notes that the user has chosen to sign despite some warnings.
func (s *Session) Hear(i *Identity, warnings []string) {
	for _, warning := range warnings {
		s.heard = append(s.heard, i.ID+warning)
	}
}

// HasHeard reports whether the user has chosen to sign despite all these warnings.
func (s *Session) HasHeard(i *Identity, warnings []string) bool {
	return !slices.ContainsFunc(warnings, func(warning string) bool { return !slices.Contains(s.heard, i.ID+warning) })
}
