package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
)

// newIdentity holds the flags of the commands that add an identity.
type newIdentity struct {
	opener
	name     string
	remember bool
}

func (n *newIdentity) rememberFlag(c *cobra.Command) {
	c.Flags().BoolVar(&n.remember, "remember", false, "keep the password or PIN in the system keychain")
}

func (n *newIdentity) keep(key keys.Unlocked, secret string) error {
	store, err := identityStore()
	if err != nil {
		return err
	}
	i, err := store.Keep(n.name, key, secret)
	if err != nil {
		return refusal{err}
	}
	announce(identity.Attached{Identity: i, New: true})
	if n.remember {
		if err := store.Remember(i, secret); err != nil {
			printWarning(err)
		}
	}
	return nil
}

func createCommand() *cobra.Command {
	var n newIdentity
	c := &cobra.Command{
		Use: "create NAME", Short: "Make a self-signed identity", Long: identity.SelfSignedMeaning, Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			password, err := n.choose()
			if err != nil {
				return err
			}
			key, err := identity.NewSelfSigned(args[0])
			if err == nil {
				err = n.keep(key, password)
			}
			if err == nil {
				say(identity.SelfSignedMeaning)
			}
			return err
		},
	}
	n.secrets.register(c)
	n.rememberFlag(c)
	return c
}

func importCommand() *cobra.Command {
	var n newIdentity
	c := &cobra.Command{
		Use: "import (FILE | pkcs11:URI | SERVICE:KEY)...", Args: somePaths,
		Short: "Add a key with its certificates, or a new certificate or an intermediate for a stored key",
		RunE: func(_ *cobra.Command, sources []string) error {
			key, m, err := n.open(sources)
			if errors.Is(err, keys.ErrNoKey) {
				return n.attach(m, err)
			} else if err != nil {
				return err
			}
			defer key.Close()
			if key, err = n.completed(key); err != nil {
				return refusal{err}
			}
			if m.Password == "" && key.Locator() == "" {
				if m.Password, err = n.choose(); err != nil {
					return err
				}
			}
			return n.keep(key, m.Password)
		},
	}
	c.Flags().StringVar(&n.name, "name", "", "call it `NAME` (default: the name in the certificate)")
	n.register(c)
	n.rememberFlag(c)
	proxyFlag(c, new(string))
	return c
}

// attach is for files that hold no key, for which keyless is the reason.
func (n *newIdentity) attach(m keyfile.Material, keyless error) error {
	store, err := identityStore()
	if err != nil {
		return err
	}
	done, err := store.Attach(n.name, m.Certificates)
	if errors.Is(err, identity.ErrStrangers) {
		return keyless
	}
	for _, a := range done {
		if n.download {
			more, downloadErr := n.complete(storedIdentity{a.Identity, store})
			a.Identity = more.Identity
			err = errors.Join(err, downloadErr)
		}
		announce(a)
	}
	return keyError(err)
}
