package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/internal/text"
)

// keyFlags say what to sign with.
type keyFlags struct {
	identity string
	key      string
	certs    []string
	opener
}

func (k *keyFlags) register(c *cobra.Command) {
	c.Flags().StringVar(&k.identity, "identity", "", "sign with the stored identity `NAME`")
	c.Flags().StringVar(&k.key, "key", "", "sign with the key in `FILE` (.pfx, .p12, .jks, PEM, .pvk; - is standard input), at a pkcs11: URI or in a service")
	c.Flags().StringArrayVar(&k.certs, "cert", nil, "take certificates from `FILE` (PEM, .cer, .p7b, .spc); may be repeated")
	k.opener.register(c)
	_ = c.RegisterFlagCompletionFunc("identity", completeIdentities) // the flag exists
}

var errWhichKey = errors.New(`say what to sign with: either --key FILE or --identity NAME ("fontseal-cli identity create" makes one)`)

// unlocked returns a key that can sign now.
func (k *keyFlags) unlocked() (key keys.Unlocked, err error) {
	switch {
	case (k.identity == "") == (k.key == ""):
		return key, errWhichKey
	case k.identity != "":
		key, err = k.fromIdentity()
	default:
		key, _, err = k.open(append([]string{k.key}, k.certs...))
	}
	if err != nil {
		return key, err
	}
	if err = key.Check(); err == nil {
		key, err = k.completed(key)
	}
	if err != nil {
		key.Close()
		return keys.Unlocked{}, refusal{err}
	}
	return key, nil
}

// warnOfCertificates says what is amiss with those of a key, if they are known.
func (k *keyFlags) warnOfCertificates(key keys.Unlocked) {
	if len(key.Certificates) == 0 {
		return
	}
	mend := mending{"add its file with --cert", "add --download-intermediates"}
	if k.identity != "" {
		mend = mendIdentity
	}
	warnOf(identity.Assess(key.Kind, key.Known(), trustedRoots()), mend)
}

func (k *keyFlags) fromIdentity() (keys.Unlocked, error) {
	stored, err := findIdentity(k.identity)
	if err != nil {
		return keys.Unlocked{}, err
	}
	more, err := keyfile.Certificates(k.certs...)
	if err != nil {
		return keys.Unlocked{}, keyError(err)
	}
	key, err := k.unlock(stored)
	if err != nil {
		return key, err
	}
	// A renewed certificate for the same key may be among them.
	if chain := keys.ChainFor(key.Key.Public(), more); chain != nil {
		more = append(more, key.Known()...)
		key.Certificates = chain
	}
	return key.With(more), nil
}

// opener holds the flags for getting at a key.
type opener struct {
	secrets
	chainFlags
	choice string
}

func (o *opener) register(c *cobra.Command) {
	o.secrets.register(c)
	o.chainFlags.register(c)
	c.Flags().StringVar(&o.choice, "choose", "", "among several keys, take the one whose certificate has this name or `FINGERPRINT`")
}

func (o *opener) source(secret string) keys.Source {
	return keys.Source{Secret: secret, Choice: o.choice, Proxy: o.proxy(), Interactive: term.IsTerminal(int(os.Stdin.Fd()))}
}

// heeding returns a context under which a key's notices are printed.
func heeding() context.Context {
	return keys.WithNotices(context.Background(), func(notice string) {
		if notice != "" {
			warn(notice)
		}
	})
}

// open returns the key in some files, of which one may be a locator instead, and
// what the files held. Its Password is the password or PIN that opened the key.
func (o *opener) open(sources []string) (key keys.Unlocked, m keyfile.Material, err error) {
	kind, locator, name := keys.InFile, "", sources[0]
	paths := slices.DeleteFunc(slices.Clone(sources), func(source string) bool {
		found, ok := identity.KindOf(source)
		if !ok || locator != "" {
			return false
		}
		kind = found
		locator = source
		name = "the key " + found.Place
		return true
	})
	if o.file == keyfile.Stdin && slices.Contains(paths, keyfile.Stdin) {
		return key, m, errors.New("standard input can't bring both the key and its password; put that in " + passwordVariable)
	}
	files, err := keyfile.Load(paths...)
	if err != nil {
		return key, m, keyError(err)
	}
	err = o.ifNeeded(kind, name, func(secret string) (err error) {
		if m, err = keyfile.Read(files, secret); err != nil {
			return err
		}
		if locator == "" {
			key, err = m.Unlock(o.choice)
			return err
		}
		source := o.source(secret)
		source.Locator = locator
		source.Certificates = m.Certificates
		m.Password = secret
		key, err = kind.Unlock(heeding(), source)
		return err
	})
	if several, ok := errors.AsType[keys.Several](err); ok {
		for _, cert := range several.Certificates {
			err = errors.Join(err, errors.New(keys.ShortID(cert)+"  "+keys.Describe(cert)))
		}
		err = errors.Join(err, errors.New("choose one with --choose and the digits before its name"))
	}
	return key, m, keyError(err)
}

func (o *opener) unlock(stored storedIdentity) (key keys.Unlocked, err error) {
	err = o.ifNeeded(stored.Kind, "“"+stored.Name+"”", func(secret string) (err error) {
		unlock := stored.store.Unlock
		if secret == "" && !o.supplied() {
			unlock = stored.store.UnlockRemembered
		}
		key, err = unlock(heeding(), stored.Identity, o.source(secret))
		return err
	})
	return key, keyError(err)
}

// keyError makes a refusal of all but a path that can't be read.
func keyError(err error) error {
	if err == nil || errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
		return err
	}
	return refusal{err}
}

type storedIdentity struct {
	*identity.Identity
	store identity.Store
}

func identityStore() (identity.Store, error) {
	p, err := profile.Find()
	return identity.Store{Profile: p}, err
}

func findIdentity(name string) (found storedIdentity, err error) {
	if found.store, err = identityStore(); err == nil {
		found.Identity, err = found.store.Find(name)
	}
	return found, err
}

func completeIdentities(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
	if store, err := identityStore(); err == nil {
		all, _ := store.List() // completion has no way to show an error
		for _, i := range all {
			names = append(names, text.Visible(i.Name))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
