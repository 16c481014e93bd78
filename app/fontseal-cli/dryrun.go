package main

import (
	"crypto/x509"
	"errors"
	"io/fs"
	"os"
	"slices"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/certfile"
)

// described is unlocked for a dry run. It asks for no password and opens no token
// or service, so the result can't sign, and may lack even its certificates.
func (k *keyFlags) described() (keys.Unlocked, error) {
	if k.identity != "" && k.key != "" {
		return keys.Unlocked{}, errWhichKey
	}
	given, err := keyfile.Certificates(k.certs...)
	if err != nil && !errors.Is(err, keys.ErrPasswordNeeded) {
		return keys.Unlocked{}, keyError(err)
	}

	kind, isLocator := identity.KindOf(k.key)
	switch {
	case k.identity != "":
		return describedIdentity(k.identity, given)
	case isLocator:
		return describedBy(kind, given), nil
	case k.key == "" || !isRegular(k.key): // reading a pipe may have a password manager ask
		return describedBy(keys.InFile, given), nil
	}

	key, err := k.openQuietly()
	if errors.Is(err, keys.ErrPasswordNeeded) {
		return describedBy(keys.InFile, append(given, plainCertificates(k.key)...)), nil
	}
	return key, err
}

// plainCertificates returns those that lie unencrypted beside an encrypted key, as
// in a PEM file. Whatever is wrong with the file, the real run will say.
func plainCertificates(path string) (certs []*x509.Certificate) {
	data, _ := safefile.Read(path, certfile.MaxSize)
	found, _ := certfile.Certificates(data)
	for _, der := range found {
		if cert, err := certfile.Parse(der); err == nil {
			certs = append(certs, cert)
		}
	}
	return certs
}

// isRegular says yes to a missing file too, so that opening it gives the real run's error.
func isRegular(path string) bool {
	info, err := os.Stat(path)
	return path != keyfile.Stdin && (errors.Is(err, fs.ErrNotExist) || err == nil && info.Mode().IsRegular())
}

// openQuietly opens a key's file with the password that was supplied, if one was.
func (k *keyFlags) openQuietly() (keys.Unlocked, error) {
	quiet := k.opener
	quiet.neverAsk = true
	if quiet.file != "" && !isRegular(quiet.file) {
		quiet.file = ""
	}
	key, _, err := quiet.open(append([]string{k.key}, k.certs...))
	return key, err
}

func describedIdentity(name string, given []*x509.Certificate) (keys.Unlocked, error) {
	stored, err := findIdentity(name)
	if err != nil {
		return keys.Unlocked{}, err
	}
	key := keys.Unlocked{Kind: stored.Kind}
	key.Certificates = stored.Certificates
	if renewed := keys.ChainFor(stored.Certificate().PublicKey, given); renewed != nil {
		key.Certificates = renewed
	}
	return key.With(slices.Concat(given, stored.Known())), nil
}

// describedBy takes the first of some certificates that is no authority's for the signer's.
func describedBy(kind keys.Kind, certs []*x509.Certificate) keys.Unlocked {
	key := keys.Unlocked{Kind: kind}
	if len(certs) == 0 {
		return key
	}
	leaf := max(0, slices.IndexFunc(certs, func(c *x509.Certificate) bool { return !c.IsCA }))
	key.Certificates = certs[leaf : leaf+1]
	return key.With(certs)
}
