package identity

import (
	"bytes"
	"context"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/zalando/go-keyring"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

const password = "pässwörd"

var (
	root   = kit.NewRoot("Test Root")
	issuer = root.Issue("Test Issuer", kit.CA)
	acme   = issuer.IssueTo(kit.RSAKey(), "Acme Type")
	past   = kit.Valid(-2*kit.Year, -kit.Year)
)

func certs(parties ...kit.Party) (all []*x509.Certificate) {
	for _, p := range parties {
		all = append(all, p.Cert())
	}
	return all
}

func wantCerts(t *testing.T, got []*x509.Certificate, want ...kit.Party) {
	t.Helper()
	if !slices.EqualFunc(got, certs(want...), (*x509.Certificate).Equal) {
		for _, cert := range got {
			t.Log(keys.Describe(cert))
		}
		t.Fatalf("those are not the %d certificates wanted", len(want))
	}
}

func newStore(t *testing.T) Store {
	keyring.MockInit()
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", "the mock needs none")
	return Store{profile.Profile{Config: t.TempDir()}}
}

// card is a key that stays elsewhere, which spares a test the hashing of a password.
type card struct {
	kit.Party
	closed int
}

func (c *card) Signer(context.Context) (dsig.Signer, error) { return dsig.Signer(c.Party), nil }
func (c *card) Locator() string                             { return "card:1" }
func (c *card) Close() error {
	c.closed++
	return nil
}

// plugIn makes the card a kind of key for the length of a test, and unlocks it.
func (c *card) plugIn(t *testing.T, shortLived bool) keys.Unlocked {
	kind := keys.Kind{Scheme: "card:", Place: "on a card", Secret: "PIN", ShortLived: shortLived}
	kind.Open = func(_ context.Context, source keys.Source) (keys.Key, error) {
		switch source.Secret {
		case "":
			return nil, keys.ErrPasswordNeeded
		case password:
			return c, nil
		}
		return nil, keys.ErrWrongPassword
	}
	before := kinds
	kinds = append([]keys.Kind{kind}, kinds...)
	t.Cleanup(func() { kinds = before })
	return kit.Must(kind.Unlock(t.Context(), keys.Source{Secret: password}))
}

// keepCard stores the first party's key with just the parties' certificates.
func keepCard(t *testing.T, store Store, parties ...kit.Party) *Identity {
	c := &card{Party: kit.Party{Key: parties[0].Key, Certificates: certs(parties...)}}
	return kit.Must(store.Keep("", c.plugIn(t, false), ""))
}

func TestAStoredKeyIsEncryptedAndPrivate(t *testing.T) {
	store := newStore(t)
	key := keys.InMemory(dsig.Signer(acme))
	i := kit.Must(store.Keep("", key, password+"\r\n")) // as from a variable
	file := kit.Read(store.path(i.ID))
	if _, err := x509.ParsePKCS8PrivateKey(i.record.Key); err == nil || bytes.Contains(i.record.Key, kit.RSAKey().D.Bytes()) ||
		bytes.Contains(file, []byte(password)) || bytes.Contains(file, []byte(base64.StdEncoding.EncodeToString([]byte(password)))) {
		t.Error("a secret is in the file")
	}
	for path, want := range map[string]os.FileMode{store.path(i.ID): 0o600, store.folder(): 0o700} {
		if mode := kit.Must(os.Stat(path)).Mode().Perm(); mode != want && runtime.GOOS != "windows" {
			t.Errorf("%s has the mode %o", path, mode)
		}
	}
	if _, err := store.Unlock(t.Context(), i, keys.Source{Secret: "wrong"}); !errors.Is(err, keys.ErrWrongPassword) {
		t.Errorf("a wrong password gives %v", err)
	}
	wantCerts(t, kit.Must(store.Unlock(t.Context(), kit.Must(store.Find("ACME type")), keys.Source{Secret: password})).Certificates, acme, issuer)
	if _, err := store.Keep("", key, "\n"); err == nil {
		t.Error("a key was stored with no password")
	}
	if _, err := store.Keep("", (&card{Party: acme}).plugIn(t, false), ""); err == nil || !kit.Must(store.Find(i.ID)).HoldsKey() {
		t.Errorf("a reference took the key's place, with %v", err)
	}
}

func TestTheKeychainIsUsedOnlyIfAskedAndAStaleEntryOnlyOnce(t *testing.T) {
	store := newStore(t)
	i := keepCard(t, store, acme)
	unlock := func() error {
		_, err := store.UnlockRemembered(t.Context(), i, keys.Source{})
		return err
	}
	if err := unlock(); !errors.Is(err, keys.ErrPasswordNeeded) {
		t.Fatalf("got %v", err)
	}
	kit.Check(store.Remember(i, password))
	kit.Check(unlock())
	kit.Check(store.Remember(i, "stale"))
	if first, second := unlock(), unlock(); !errors.Is(first, keys.ErrWrongPassword) || !errors.Is(second, keys.ErrPasswordNeeded) {
		t.Errorf("got %v, then %v", first, second)
	}
	kit.Check(store.Remember(i, password))
	kit.Check(store.Delete(i))
	if _, err := keyring.Get(keychainService, i.ID); !errors.Is(err, keyring.ErrNotFound) {
		t.Error("the password outlived its identity")
	}
}

func TestIdentitiesAddedAtOnceAllSurviveUnderTheirOwnNames(t *testing.T) {
	store := newStore(t)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() { kit.Must(store.put(record{Locator: "pkcs11:"}, keys.Kind{}, root.Issue("Twin").Certificates)) })
	}
	group.Wait()
	kit.Write(store.folder(), "broken.json", []byte("{"))
	all, err := store.List()
	if len(all) != 4 || all[3].Name != "Twin (4)" || err == nil || !strings.Contains(err.Error(), "broken.json is damaged") {
		t.Errorf("got %d identities and %v", len(all), err)
	}
}

func TestAnUnknownKindOfKeyIsNamedAndLeftAlone(t *testing.T) {
	store := newStore(t)
	kit.Check(profile.Save(store.path("later"), &record{Name: "Later", Certificates: encodeChain(acme.Certificates), Locator: "future:1"}))
	if all, err := store.List(); len(all) != 0 || err == nil || !strings.Contains(err.Error(), "does not know; update it") {
		t.Errorf("got %v and %v", all, err)
	}
}

func TestTheStoreFollowsARenewalOnTheToken(t *testing.T) {
	for _, shortLived := range []bool{false, true} {
		store := newStore(t)
		c := &card{Party: acme}
		i := kit.Must(store.Keep("Mine", c.plugIn(t, shortLived), ""))
		renewed := issuer.Issue("Acme Type")
		c.Party = kit.Party{Key: renewed.Key, Certificates: certs(renewed)}
		key := kit.Must(store.Unlock(t.Context(), i, keys.Source{Secret: password}))
		wantCerts(t, key.Certificates, renewed, issuer)
		wantCerts(t, kit.Must(store.Find("Mine")).Certificates, renewed, issuer)
		if again := kit.Must(store.Keep("", key, "")); again.ID != i.ID || again.Name != "Mine" {
			t.Errorf("the same key was stored twice, as %q", again.Name)
		}
	}
}

func TestASelfSignedIdentityGoesToAnAuthorityAndBack(t *testing.T) {
	store := newStore(t)
	dir := t.TempDir()
	key := kit.Must(NewSelfSigned("Шрифты Acme"))
	i := kit.Must(store.Keep("", key, password))
	if advice := Assess(i.Kind, i.Known(), nil); advice.Warnings != nil || advice.Note != "" || i.Certificate().IsCA {
		t.Errorf("got %+v", advice)
	}
	kit.Write(dir, "csr", kit.Must(Request(t.Context(), key)))
	if out := kit.Run(t, dir, "openssl", "req", "-verify", "-noout", "-in", "csr"); !bytes.Contains(out, []byte("verify OK")) {
		t.Errorf("OpenSSL says %s", out)
	}
	// The space was not part of the password, so it must not be part of the backup's.
	kit.Write(dir, "backup", kit.Must(i.Backup(password+" ")).Data)
	kit.Write(dir, "password", []byte(password))
	if out := kit.Run(t, dir, "openssl", "pkcs12", "-in", "backup", "-nodes", "-passin", "file:password"); !bytes.Contains(out, []byte("PRIVATE KEY")) {
		t.Errorf("OpenSSL says %s", out)
	}
	certified := issuer.IssueTo(key.Key, "Acme Type Ltd")
	issued := kit.Must(store.Attach("", certified.Certificates))[0]
	if !issued.New || issued.Origin() != "issued by Test Issuer" || len(kit.Must(store.List())) != 2 {
		t.Errorf("got %s", issued.Sentence())
	}
	wantCerts(t, kit.Must(store.Unlock(t.Context(), issued.Identity, keys.Source{Secret: password})).Certificates, certified, issuer)
}
