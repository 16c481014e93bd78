package keyfile

import (
	"cmp"
	"crypto"
	"crypto/hmac"
	"encoding/pem"
	"errors"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/internal/ber"
)

// A PKCS#12 file (RFC 7292) is a list of safes under a MAC. A safe, encrypted or
// not, is a list of bags, and a bag holds a key, a certificate or another list.
// go-pkcs12 reads one arrangement of these, in DER alone.
var (
	oidData          = ber.MustOID("1.2.840.113549.1.7.1")
	oidEncryptedData = ber.MustOID("1.2.840.113549.1.7.6")
	oidKeyBag        = ber.MustOID("1.2.840.113549.1.12.10.1.1")
	oidShroudedBag   = ber.MustOID("1.2.840.113549.1.12.10.1.2")
	oidCertBag       = ber.MustOID("1.2.840.113549.1.12.10.1.3")
	oidListBag       = ber.MustOID("1.2.840.113549.1.12.10.1.6")
	oidX509          = ber.MustOID("1.2.840.113549.1.9.22.1")
	oidPBMAC1        = ber.MustOID("1.2.840.113549.1.5.14")
)

func (m *Material) addPKCS12(data []byte, o *opener) error {
	pfx := ber.NewReader(data).Enter(ber.Sequence)
	pfx.Next(ber.Integer) // version
	info := pfx.Enter(ber.Sequence)
	kind := info.OID()
	safes := octets(info.Enter(ber.Explicit).Any())
	mac := pfx.Optional(ber.Sequence)
	switch {
	case pfx.Err() != nil:
		return errDamaged
	case kind != oidData:
		return unsupported(kind)
	}
	var macErr error
	if mac.Raw != nil {
		macErr = checkMAC(mac, safes, o)
	}
	if macErr != nil && !errors.Is(macErr, keys.ErrWrongPassword) {
		return macErr
	}
	// A MAC fails for a wrong password and for damage alike. If the password opens
	// anything inside, it is the second.
	before := o.worked
	o.worked = ""
	err := m.addSafes(safes, o)
	switch {
	case macErr != nil && o.worked != "":
		return errDamaged
	case macErr == nil && mac.Raw != nil && errors.Is(err, keys.ErrWrongPassword) && before != "":
		return errors.New("the password opens the file but not all that is in it; export it again with AES-256, under one password")
	}
	o.worked = cmp.Or(o.worked, before)
	m.keyless = cmp.Or(m.keyless, errNotExported)
	return cmp.Or(macErr, err)
}

func checkMAC(macData ber.Element, safes []byte, o *opener) error {
	r := ber.NewReader(macData.Body)
	digest := r.Enter(ber.Sequence)
	algorithm := digest.Enter(ber.Sequence)
	want := octets(digest.Any())
	oid := algorithm.OID()
	salt := octets(r.Any())
	rounds := count(r.Optional(ber.Integer))
	if r.Err() != nil {
		return errDamaged
	}
	hash, err := hashNamed(oid)
	key := func(password spelling) []byte { return derivePKCS12(hash, password, salt, rounds, forMAC, hash.Size()) }
	if oid == oidPBMAC1 { // RFC 9579
		const maxKeySize = 128
		params := algorithm.Enter(ber.Sequence)
		d, derivationErr := readDerivation(params.Enter(ber.Sequence))
		hash, err = hashNamed(params.Enter(ber.Sequence).OID())
		err = cmp.Or(derivationErr, err)
		rounds = d.rounds
		key = func(password spelling) []byte { return d.key(password.bytes, int(min(d.size, maxKeySize))) }
	}
	if err != nil {
		return err
	}
	return o.try(rounds, func(password spelling) bool { return hmac.Equal(macOf(hash, key(password), safes), want) })
}

func macOf(hash crypto.Hash, key, message []byte) []byte {
	mac := hmac.New(hash.New, key)
	mac.Write(message)
	return mac.Sum(nil)
}

func (m *Material) addSafes(list []byte, o *opener) (err error) {
	safes := ber.NewReader(list).Enter(ber.Sequence)
	for err == nil && safes.More() {
		safe := safes.Enter(ber.Sequence)
		kind := safe.OID()
		content := safe.Enter(ber.Explicit).Any()
		switch {
		case safes.Err() != nil:
		case kind == oidData:
			err = m.addBags(octets(content), o)
		case kind == oidEncryptedData:
			err = m.addEncryptedSafe(content, o)
		default:
			err = unsupported(kind)
		}
	}
	if safes.Err() != nil {
		return errDamaged
	}
	return err
}

func (m *Material) addEncryptedSafe(encryptedData ber.Element, o *opener) error {
	r := ber.NewReader(encryptedData.Body)
	r.Next(ber.Integer) // version
	info := r.Enter(ber.Sequence)
	info.OID()
	algorithm := info.Next(ber.Sequence)
	encrypted := octets(info.Any())
	switch {
	case r.Err() != nil:
		return errDamaged
	case isRC2(algorithm):
		return m.addRC2Safe(algorithm, encrypted, o)
	}
	bags, err := o.decrypt(algorithm, encrypted)
	if err != nil {
		return err
	}
	return m.addBags(bags, o)
}

// addBags passes over what does not sign, such as a secret key or a CRL.
func (m *Material) addBags(list []byte, o *opener) (err error) {
	if ber.Guard(list) != nil { // which also bounds lists within lists
		return errDamaged
	}
	bags := ber.NewReader(list).Enter(ber.Sequence)
	for err == nil && bags.More() {
		bag := bags.Enter(ber.Sequence)
		kind := bag.OID()
		value := bag.Enter(ber.Explicit).Any()
		switch kind {
		case oidKeyBag:
			err = m.addKey(value.Raw)
		case oidShroudedBag:
			if formOf(&pem.Block{Bytes: value.Raw}) == plainKey { // GnuTLS, told to use no cipher
				err = m.addKey(value.Raw)
			} else {
				err = m.addEncryptedKey(value.Raw, o)
			}
		case oidListBag:
			err = m.addBags(value.Raw, o)
		case oidCertBag:
			if cert := bag.Within(value); cert.OID() == oidX509 {
				err = m.addCertificates(octets(cert.Enter(ber.Explicit).Any()))
			}
		}
	}
	if bags.Err() != nil {
		return errDamaged
	}
	return err
}

// octets returns a string's content, whatever its tag. BER may split it in parts,
// and those again.
func octets(e ber.Element) []byte {
	if e.Tag&ber.Constructed == 0 {
		return e.Body
	}
	if ber.Guard(e.Raw) != nil {
		return nil
	}
	var whole []byte
	for parts := ber.NewReader(e.Body); parts.More(); {
		whole = append(whole, octets(parts.Any())...)
	}
	return whole
}
