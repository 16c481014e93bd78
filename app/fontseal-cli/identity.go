package main

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/text"
)

func identityCommand() *cobra.Command {
	return group(&cobra.Command{Use: "identity", Short: "Keep the keys and certificates that you sign with"},
		&cobra.Command{Use: "list", Short: "List your identities", Args: cobra.NoArgs, RunE: listIdentities},
		createCommand(), importCommand(), tokensCommand(), deleteCommand(),
		exportCommand("export NAME FILE", "Save the public certificate, for others to trust", safefile.Shared,
			func(i storedIdentity, _ *secrets) ([]byte, error) { return certfile.EncodePEM(i.Certificates...), nil }),
		exportCommand("backup NAME FILE", "Save the key and certificate as PKCS#12, under the same password", safefile.Private, backUp),
		exportCommand("request NAME FILE", "Save a certificate request (CSR) to send to an authority", safefile.Shared, request),
	)
}

func say(message string) { fmt.Println(text.Visible(message)) }

func listIdentities(*cobra.Command, []string) error {
	store, err := identityStore()
	if err != nil {
		return err
	}
	all, err := store.List()
	for _, i := range all {
		say(fmt.Sprintf("%s (%s; valid until %s)", i.Name, i.Kind(), i.Certificate().NotAfter.Format(text.Date)))
	}
	return err
}

// newIdentity holds the flags of the commands that add an identity.
type newIdentity struct {
	secrets
	name     string
	remember bool
}

func (n *newIdentity) register(c *cobra.Command) *cobra.Command {
	n.secrets.register(c)
	c.Flags().BoolVar(&n.remember, "remember", false, "keep the password or PIN in the system keychain")
	return c
}

func (n *newIdentity) keep(signer dsig.Signer, secret string) error {
	store, err := identityStore()
	if err != nil {
		return err
	}
	i, err := store.Add(n.name, signer, secret)
	if err != nil {
		return refusal{err}
	}
	announce(i)
	if n.remember {
		if err := store.Remember(i, secret); err != nil {
			warn("warning: " + err.Error())
		}
	}
	return nil
}

func announce(i *identity.Identity) {
	say(fmt.Sprintf("Added the identity “%s” (%s).", i.Name, i.Kind()))
	for _, warning := range identity.Warnings(i.Certificate()) {
		warn("warning: " + warning)
	}
}

func createCommand() *cobra.Command {
	var n newIdentity
	return n.register(&cobra.Command{
		Use: "create NAME", Short: "Make a self-signed identity", Long: identity.SelfSignedMeaning, Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			password, err := n.choose()
			if err != nil {
				return err
			}
			signer, err := identity.NewSelfSigned(args[0])
			if err == nil {
				err = n.keep(signer, password)
			}
			if err == nil {
				say(identity.SelfSignedMeaning)
			}
			return err
		},
	})
}

func importCommand() *cobra.Command {
	var n newIdentity
	c := &cobra.Command{
		Use: "import (FILE | pkcs11:URI)...", Args: somePaths,
		Short: "Add a key with its certificates, or a new certificate for a stored key",
		RunE: func(_ *cobra.Command, sources []string) error {
			signer, secret, err := n.open(sources)
			if errors.Is(err, identity.ErrNoKey) {
				return n.attach(sources)
			}
			defer identity.Release(signer)
			if err == nil && secret == "" && !identity.OnToken(signer) {
				secret, err = n.choose()
			}
			if err != nil {
				return err
			}
			return n.keep(signer, secret)
		},
	}
	c.Flags().StringVar(&n.name, "name", "", "call it `NAME` (default: the name in the certificate)")
	return n.register(c)
}

func (n *newIdentity) attach(files []string) error {
	store, err := identityStore()
	m, readErr := identity.ReadFiles(files, "")
	if err := errors.Join(err, readErr); err != nil {
		return err
	}
	i, err := store.Attach(n.name, m.Certificates)
	if err != nil {
		return refusal{err}
	}
	announce(i)
	return nil
}

func tokensCommand() *cobra.Command {
	var module string
	c := &cobra.Command{
		Use: "tokens", Short: "List the certificates on hardware tokens, with their pkcs11: URIs", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			found, err := identity.TokenCertificates(module)
			for _, t := range found {
				say(fmt.Sprintf("%s, on the token “%s”", report.CertificateName(t.Certificate), t.Token))
				say("  " + t.URI)
			}
			if err == nil && len(found) == 0 {
				err = errors.New("the token shows no certificate without its PIN; give its URI and your certificate's file")
			}
			return keyError(err)
		},
	}
	c.Flags().StringVar(&module, "module", "", "use the PKCS#11 driver in `FILE` (default: the well-known ones)")
	return c
}

func deleteCommand() *cobra.Command {
	var yes bool
	c := &cobra.Command{
		Use: "delete NAME", Short: "Delete an identity and its key", Args: cobra.ExactArgs(1), ValidArgsFunction: completeIdentities,
		RunE: func(_ *cobra.Command, args []string) error {
			i, err := findIdentity(args[0])
			if err == nil {
				err = confirm(yes, i.DeleteQuestion())
			}
			if err != nil {
				return err
			}
			return i.store.Delete(i.Identity)
		},
	}
	c.Flags().BoolVar(&yes, "yes", false, "don't ask first")
	return c
}

func exportCommand(use, short string, perm fs.FileMode, content func(storedIdentity, *secrets) ([]byte, error)) *cobra.Command {
	var s secrets
	c := &cobra.Command{
		Use: use, Short: short, Args: cobra.ExactArgs(2),
		RunE: func(_ *cobra.Command, args []string) error {
			i, err := findIdentity(args[0])
			if err != nil {
				return err
			}
			data, err := content(i, &s)
			if err == nil {
				err = change.SaveNew(args[1], data, perm)
			}
			return keyError(err)
		},
	}
	s.register(c)
	return c
}

// backUp always asks for the password, so that the user is sure to know it.
func backUp(i storedIdentity, s *secrets) ([]byte, error) {
	if i.OnToken() {
		return nil, identity.ErrOnToken
	}
	password, err := s.get(fmt.Sprintf("Password for “%s”", i.Name))
	if err != nil {
		return nil, err
	}
	return i.Backup(password)
}

func request(i storedIdentity, s *secrets) ([]byte, error) {
	signer, err := s.unlock(i)
	if err != nil {
		return nil, err
	}
	defer identity.Release(signer)
	return identity.Request(signer)
}
