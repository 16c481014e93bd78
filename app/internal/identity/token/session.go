//go:build cgo

package token

import (
	"cmp"
	"crypto/x509"
	"errors"
	"fmt"
	"strings"

	"github.com/miekg/pkcs11"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/internal/certfile"
)

// maxObjects bounds the certificates or keys read from one token.
const maxObjects = 256

// token is a token that is plugged in and, after open, a session with it.
type token struct {
	module  string
	driver  *pkcs11.Ctx
	slot    uint
	info    pkcs11.TokenInfo
	session pkcs11.SessionHandle
}

func (t *token) open() (err error) {
	if t.session, err = t.driver.OpenSession(t.slot, pkcs11.CKF_SERIAL_SESSION); err != nil {
		return failed("the token can't be opened", err)
	}
	return nil
}

// close ends the session. The token logs out when its last session ends.
func (t *token) close() { _ = t.driver.CloseSession(t.session) } // it may be gone already

// enter opens a session and logs in, if the token wants that.
func (t *token) enter(pin string) error {
	err := t.open()
	if err == nil && t.info.Flags&pkcs11.CKF_LOGIN_REQUIRED != 0 {
		if err = t.login(pkcs11.CKU_USER, pin); err != nil {
			t.close()
		}
	}
	return err
}

// login makes one attempt, and none without a PIN unless the reader has a keypad.
func (t *token) login(user uint, pin string) error {
	if pin == "" && t.info.Flags&pkcs11.CKF_PROTECTED_AUTHENTICATION_PATH == 0 {
		return keys.Reworded(keys.ErrPasswordNeeded, "the token needs its PIN")
	}
	var code pkcs11.Error
	err := t.driver.Login(t.session, user, pin)
	errors.As(err, &code)
	switch {
	case err == nil || code == pkcs11.CKR_USER_ALREADY_LOGGED_IN:
		return nil
	case code == pkcs11.CKR_PIN_INCORRECT || code == pkcs11.CKR_PIN_INVALID || code == pkcs11.CKR_PIN_LEN_RANGE:
		if info, _ := t.driver.GetTokenInfo(t.slot); info.Flags&pkcs11.CKF_USER_PIN_FINAL_TRY != 0 {
			return keys.Reworded(keys.ErrWrongPassword, "the PIN is wrong; one more wrong PIN locks the token")
		}
		return keys.Reworded(keys.ErrWrongPassword, "the PIN is wrong; a token locks after a few wrong PINs")
	case code == pkcs11.CKR_PIN_LOCKED:
		return errors.New("the token is locked after too many wrong PINs; unlock it with its maker's tool")
	}
	return failed("the token refused the login", err)
}

// object is a key or a certificate on a token.
type object struct {
	handle    pkcs11.ObjectHandle
	id, label string
	cert      *x509.Certificate
	public    string // see publicHalf; empty where the token does not show it
}

// objects leaves out a YubiKey's attestation certificates, which share their
// keys' IDs with the real ones.
func (t *token) objects(class uint) (found []object, err error) {
	if err = t.driver.FindObjectsInit(t.session, []*pkcs11.Attribute{pkcs11.NewAttribute(pkcs11.CKA_CLASS, class)}); err != nil {
		return nil, failed("the token can't be searched", err)
	}
	var handles []pkcs11.ObjectHandle
	for more := true; more && len(handles) < maxObjects; {
		var batch []pkcs11.ObjectHandle
		batch, _, err = t.driver.FindObjects(t.session, maxObjects)
		handles = append(handles, batch...)
		more = len(batch) > 0
	}
	if err = cmp.Or(err, t.driver.FindObjectsFinal(t.session)); err != nil {
		return nil, failed("the token can't be searched", err)
	}
	for _, handle := range handles {
		o := object{handle: handle, id: string(t.attribute(handle, pkcs11.CKA_ID)), label: string(t.attribute(handle, pkcs11.CKA_LABEL))}
		if class == pkcs11.CKO_CERTIFICATE {
			if o.cert, err = certfile.Parse(t.attribute(handle, pkcs11.CKA_VALUE)); err != nil {
				continue
			}
			o.public = publicHalf(o.cert.PublicKey)
			if keys.Attestation(o.cert) || strings.Contains(o.label, "PIV Attestation") {
				continue
			}
		} else {
			o.public = t.publicHalf(handle)
		}
		found = append(found, o)
	}
	return found, nil
}

// attribute returns nil for one that the object lacks or hides.
func (t *token) attribute(handle pkcs11.ObjectHandle, kind uint) []byte {
	values, err := t.driver.GetAttributeValue(t.session, handle, []*pkcs11.Attribute{pkcs11.NewAttribute(kind, nil)})
	if err != nil {
		return nil
	}
	return values[0].Value
}

// failed keeps the standard's name for a driver's error, which its maker's
// support will ask for.
func failed(what string, err error) error {
	message := err.Error()
	return fmt.Errorf("%s (%s)", what, strings.Trim(strings.TrimPrefix(message, "pkcs11:"), ": "))
}
