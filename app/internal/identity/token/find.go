//go:build cgo

package token

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/miekg/pkcs11"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
)

// findTokens returns the tokens that a URI allows.
func findTokens(u uri) (found []*token, err error) {
	modules, err := u.modules()
	var notFound error
	for _, module := range modules {
		driver, loadErr := loadDriver(module)
		if loadErr != nil {
			err = loadErr
			continue
		}
		notFound = errors.New("the token was not found; check that it is plugged in")
		slots, _ := driver.GetSlotList(true) // a driver whose service is down has no tokens to show
		for _, slot := range slots {
			t := &token{module: module, driver: driver, slot: slot}
			t.info, _ = driver.GetTokenInfo(slot)
			if t.info.Flags&pkcs11.CKF_TOKEN_INITIALIZED != 0 && t.matches(u) && !slices.ContainsFunc(found, t.sameAs) {
				found = append(found, t)
			}
		}
	}
	if len(found) == 0 {
		return nil, errors.Join(notFound, err)
	}
	return found, nil
}

func (t *token) matches(u uri) bool {
	library, _ := t.driver.GetInfo() // what a driver does not say matches nothing
	slot, _ := t.driver.GetSlotInfo(t.slot)
	for name, value := range map[string]string{
		"token": t.info.Label, "serial": t.info.SerialNumber, "model": t.info.Model, "manufacturer": t.info.ManufacturerID,
		"slot-id": strconv.FormatUint(uint64(t.slot), 10), "slot-description": slot.SlotDescription, "slot-manufacturer": slot.ManufacturerID,
		"library-manufacturer": library.ManufacturerID, "library-description": library.LibraryDescription,
		"library-version": fmt.Sprintf("%d.%d", library.LibraryVersion.Major, library.LibraryVersion.Minor),
	} {
		// Some drivers pad with zeros where the standard has spaces.
		if !u.allows(name, value) && !u.allows(name, strings.TrimRight(value, "\x00 ")) {
			return false
		}
	}
	return true
}

// sameAs reports whether two drivers show one token. YubiKey's and OpenSC's agree
// on neither its label nor its serial number, so its keys must tell.
func (t *token) sameAs(other *token) bool {
	if t.driver == other.driver { // some give every token one label and one serial number
		return t.slot == other.slot
	}
	return t.info.Label == other.info.Label && t.info.SerialNumber == other.info.SerialNumber || t.shows(other.publicKeys())
}

func (t *token) shows(publicKeys []string) bool {
	return slices.ContainsFunc(t.publicKeys(), func(public string) bool { return slices.Contains(publicKeys, public) })
}

// publicKeys returns those of the token's own keys that show without a PIN.
func (t *token) publicKeys() (all []string) {
	if t.open() != nil {
		return nil
	}
	defer t.close()
	certs, _ := t.objects(pkcs11.CKO_CERTIFICATE) // a token that can't be searched shows none
	publics, _ := t.objects(pkcs11.CKO_PUBLIC_KEY)
	for _, o := range append(certs, publics...) {
		if o.public != "" && (o.cert == nil || keys.ForSigner(o.cert)) {
			all = append(all, o.public)
		}
	}
	return all
}

// findOne returns the one token to send a PIN to.
func findOne(u uri, source keys.Source) (*token, error) {
	found, err := findTokens(u)
	hasSerial := strings.Trim(u["serial"], "0 ") != ""
	if err != nil && source.Stored && hasSerial {
		found = findBySerial(u)
	}
	if len(found) > 1 {
		var wanted []string
		for _, cert := range source.Certificates {
			wanted = append(wanted, publicHalf(cert.PublicKey))
		}
		found = keys.Prefer(found, func(t *token) bool { return t.shows(wanted) })
	}
	switch len(found) {
	case 0:
		return nil, err
	case 1:
		return found[0], nil
	}
	return nil, fmt.Errorf("%d tokens match the pkcs11: URI; add token= or serial= to choose one", len(found))
}

// findBySerial looks again without the token's label, which a renewal may change,
// and then without the driver's path, which an update may move.
func findBySerial(u uri) []*token {
	loose := maps.Clone(u)
	for _, name := range []string{"token", "module-path"} {
		delete(loose, name)
		if found, _ := findTokens(loose); len(found) > 0 {
			return found
		}
	}
	return nil
}

// logIn returns a session with the one token that a source names.
func logIn(source keys.Source) (t *token, u uri, pin string, err error) {
	if u, err = parseURI(source.Locator); err != nil {
		return nil, nil, "", err
	}
	t, err = findOne(u, source)
	pin, pinErr := u.pin(source.Secret)
	if err = cmp.Or(err, pinErr); err == nil {
		err = t.enter(pin)
	}
	return t, u, pin, err
}

// uriOf leaves out a label, which may change, wherever the ID is enough.
func (t *token) uriOf(o object, sharesID bool) string {
	u := uri{"token": t.info.Label, "serial": t.info.SerialNumber, "id": o.id, "module-path": t.module}
	if o.id == "" || sharesID {
		u["object"] = o.label
	}
	return u.String()
}
