package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/internal/certfile"
)

func identityCommand() *cobra.Command {
	return group(&cobra.Command{Use: "identity", Short: "Keep the keys and certificates that you sign with"},
		&cobra.Command{Use: "list", Short: "List your identities", Args: cobra.NoArgs, RunE: listIdentities},
		createCommand(), importCommand(), completeCommand(), tokensCommand(), deleteCommand(),
		exportCommand("export NAME FILE", "Save the public certificate, for others to trust", certificates),
		exportCommand("backup NAME FILE", "Save the key and certificate as PKCS#12, under the same password", backUp),
		exportCommand("request NAME FILE", "Save a certificate request (CSR) to send to an authority", request),
	)
}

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

// exportCommand has fill put the content in an export.
func exportCommand(use, short string, fill func(*change.Export, storedIdentity, *opener) error) *cobra.Command {
	var s opener
	var safeguards change.Safeguards
	c := &cobra.Command{
		Use: use, Short: short, Args: cobra.ExactArgs(2),
		RunE: func(_ *cobra.Command, args []string) error {
			i, err := findIdentity(args[0])
			if err != nil {
				return err
			}
			e := change.Export{Path: args[1], Reads: []string{s.file}, Safeguards: safeguards}
			if err = fill(&e, i, &s); err == nil {
				err = e.Write()
			}
			return keyError(err)
		},
	}
	s.secrets.register(c)
	safeguardFlags(c, &safeguards)
	return c
}

func certificates(e *change.Export, i storedIdentity, _ *opener) error {
	e.Data = certfile.EncodePEM(i.Certificates...)
	return nil
}

// backUp always asks for the password, so that the user is sure to know it.
func backUp(e *change.Export, i storedIdentity, s *opener) error {
	if err := i.CanBackUp(); err != nil {
		return err
	}
	password, err := s.get(fmt.Sprintf("Password for “%s”", i.Name))
	if err != nil {
		return err
	}
	backup, err := i.Backup(password)
	e.Data = backup.Data
	e.Earlier = backup.Replaces
	e.Private = true
	return err
}

// request looks at the destination first, since a signature may be paid for.
func request(e *change.Export, i storedIdentity, s *opener) error {
	e.Data = identity.EncodeRequest(nil)
	if err := e.Check(); err != nil {
		return err
	}
	key, err := s.unlock(i)
	if err != nil {
		return err
	}
	defer key.Close()
	e.Data, err = identity.Request(heeding(), key)
	return err
}
