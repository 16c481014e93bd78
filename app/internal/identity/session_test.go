package identity

import (
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAnUnlockedKeyGetsAnIntermediateThatIsAddedLater(t *testing.T) {
	store := newStore(t)
	c := &card{Party: kit.Party{Key: acme.Key, Certificates: certs(acme)}}
	var s Session
	key := c.plugIn(t, false)
	i := kit.Must(store.Keep("", key, ""))
	if _, held := s.Key(i); held {
		t.Fatal("it starts unlocked")
	}
	s.Hold(i, key)
	key, _ = s.Key(kit.Must(store.Complete(i, certs(issuer))).Identity)
	wantCerts(t, key.Certificates, acme, issuer)
}

func TestEveryKeyThatIsLetGoIsClosedOnce(t *testing.T) {
	var s Session
	first := &card{Party: acme}
	second := &card{Party: acme}
	other := &card{Party: acme}
	a := &Identity{ID: "a"}
	b := &Identity{ID: "b"}
	s.Hold(a, first.plugIn(t, false))
	s.Hold(a, second.plugIn(t, false))
	s.Hold(b, other.plugIn(t, false))
	s.Lock(a)
	if first.closed != 1 || second.closed != 1 || other.closed != 0 {
		t.Errorf("closed %d, %d and %d times", first.closed, second.closed, other.closed)
	}
	s.LockAll()
	if _, held := s.Key(b); held || second.closed != 1 || other.closed != 1 {
		t.Errorf("closed %d and %d times", second.closed, other.closed)
	}
}

func TestAWarningIsHeardForOneIdentity(t *testing.T) {
	a := &Identity{ID: "a"}
	b := &Identity{ID: "b"}
	s := Session{Known: []*Identity{a, b}}
	s.Hear(a, []string{"one"})
	if !s.HasHeard(a, []string{"one"}) || !s.HasHeard(b, nil) || s.HasHeard(a, []string{"one", "two"}) || s.HasHeard(b, []string{"one"}) {
		t.Errorf("heard: %q", s.heard)
	}
	if s.Chosen("b") != b || s.Chosen("deleted") != a || new(Session).Chosen("a") != nil {
		t.Error("the wrong one is chosen")
	}
}
