package identity

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/zalando/go-keyring"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
)

const keychainService = "FontSeal"

// HasKeychain reports whether there may be a system keychain. On Linux that is a
// service on the session bus, and asking without a bus would start one.
func HasKeychain() bool {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" || os.Getenv("DBUS_SESSION_BUS_ADDRESS") != "" {
		return true
	}
	folder := os.Getenv("XDG_RUNTIME_DIR")
	_, err := os.Stat(filepath.Join(folder, "bus"))
	return folder != "" && err == nil
}

// CanRemember reports whether a kind of key has a secret that is worth keeping.
func CanRemember(kind keys.Kind) bool { return kind.Secret != "" && !kind.SecretOptional }

// Remember puts an identity's password or PIN in the system keychain.
func (s Store) Remember(i *Identity, secret string) error {
	switch {
	case !CanRemember(i.Kind) || secret == "":
		return errors.New("this identity has no password or PIN to keep")
	case !HasKeychain():
		return errors.New("this system has no keychain, so you will be asked for the password")
	}
	if err := keyring.Set(keychainService, i.ID, secret); err != nil {
		return fmt.Errorf("the keychain did not take the password, so you will be asked for it (%w)", err)
	}
	return s.setRemembered(i.ID, true)
}

// Forget takes an identity's password or PIN out of the keychain.
func (s Store) Forget(i *Identity) error {
	forgetSecret(i.ID)
	return s.setRemembered(i.ID, false)
}

// Remembered reports whether the keychain was given the identity's password.
func (i *Identity) Remembered() bool { return i.record.Remembered }

// UnlockRemembered unlocks an identity with the secret in the keychain, and
// gives keys.ErrPasswordNeeded if there is none. A secret that proves wrong is
// forgotten at once, so that a changed PIN costs a token only one try.
func (s Store) UnlockRemembered(ctx context.Context, i *Identity, source keys.Source) (keys.Unlocked, error) {
	if now, err := s.load(i.ID); err == nil && now.Remembered() && HasKeychain() {
		source.Secret, _ = keyring.Get(keychainService, i.ID) // a locked or absent keychain means asking
	}
	key, err := s.Unlock(ctx, i, source)
	if source.Secret != "" && errors.Is(err, keys.ErrWrongPassword) {
		return key, errors.Join(fmt.Errorf("the keychain's entry was out of date and is removed: %w", err), s.Forget(i))
	}
	return key, err
}

func (s Store) setRemembered(id string, remembered bool) error {
	return s.update(id, func(i *Identity) { i.record.Remembered = remembered })
}

func forgetSecret(id string) {
	if HasKeychain() {
		_ = keyring.Delete(keychainService, id) // it may never have been there
	}
}
