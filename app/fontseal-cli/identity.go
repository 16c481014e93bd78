package main

import (
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/text"
)

func identityCommand() *cobra.Command {
	return group(&cobra.Command{Use: "identity", Short: "Keep the keys and certificates that you sign with"},
		&cobra.Command{Use: "list", Short: "List your identities", Args: cobra.NoArgs, RunE: listIdentities},
		createCommand(), importCommand(), completeCommand(), tokensCommand(), deleteCommand(),
		exportCommand("export NAME FILE", "Save the public certificate, for others to trust", safefile.Shared,
			func(i storedIdentity, _ *opener) ([]byte, error) { return certfile.EncodePEM(i.Certificates...), nil }),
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
		say(fmt.Sprintf("%s (%s; %s)", i.Name, i.Origin(), i.Validity()))
	}
	return err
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

func exportCommand(use, short string, perm fs.FileMode, content func(storedIdentity, *opener) ([]byte, error)) *cobra.Command {
	var s opener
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
	s.secrets.register(c)
	return c
}

// backUp always asks for the password, so that the user is sure to know it.
func backUp(i storedIdentity, s *opener) ([]byte, error) {
	if err := i.CanBackUp(); err != nil {
		return nil, err
	}
	password, err := s.get(fmt.Sprintf("Password for “%s”", i.Name))
	if err != nil {
		return nil, err
	}
	return i.Backup(password)
}

func request(i storedIdentity, s *opener) ([]byte, error) {
	key, err := s.unlock(i)
	if err != nil {
		return nil, err
	}
	defer key.Close()
	return identity.Request(heeding(), key)
}
