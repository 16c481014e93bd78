package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/token"
)

func tokensCommand() *cobra.Command {
	var (
		module string
		s      secrets
	)
	c := &cobra.Command{
		Use: "tokens [pkcs11:URI]", Short: "List the certificates on hardware tokens, with their pkcs11: URIs", Args: cobra.MaximumNArgs(1),
		Long: `List the certificates on hardware tokens, with their pkcs11: URIs.

Some tokens show a certificate only after a login. The PIN is used for that if
you name one token by its URI. It also goes to the only token there is, if you
give --password-file or the token shows no certificate for code signing.`,
		RunE: func(_ *cobra.Command, named []string) error {
			found, err := token.List(append(named, token.InModule(module))[0])
			logIn := len(found) == 1 && (len(named) > 0 || s.file != "" || len(found[0].Entries) == 0 || found[0].MayHideMore() && s.supplied())
			if logIn {
				err = s.ifNeeded(token.Kind, "the token “"+found[0].Label+"”", func(pin string) error {
					listing, err := token.ListWithPIN(append(named, found[0].URI)[0], pin)
					if err == nil {
						found[0] = listing
					}
					return err
				})
			}
			shown := 0
			for _, t := range found {
				for _, entry := range t.Entries {
					say(fmt.Sprintf("%s, on the token “%s”", keys.Describe(entry.Certificate), t.Label))
					say("  " + entry.URI)
				}
				shown += len(t.Entries)
				if !logIn && t.MayHideMore() {
					warn(fmt.Sprintf("the token “%s” may show more after a login: fontseal-cli identity tokens '%s'", t.Label, t.URI))
				}
			}
			if shown == 0 {
				err = cmp.Or(err, errors.New("no signer's certificate shows; give the token's URI and your certificate's file"))
			}
			return keyError(err)
		},
	}
	c.Flags().StringVar(&module, "module", "", "use the PKCS#11 driver in `FILE` (default: the well-known ones)")
	s.register(c)
	return c
}
