package main

import (
	"cmp"
	"context"
	"crypto/x509"
	"fmt"
	"sync"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/dsig/trust"
)

// chainFlags ask for missing intermediates to be downloaded.
type chainFlags struct {
	command      *cobra.Command
	download     bool
	allowPrivate bool
}

func (f *chainFlags) register(c *cobra.Command) {
	c.Flags().BoolVar(&f.download, "download-intermediates", false, "get missing intermediates from the address in the certificate")
	f.privateFlag(c)
}

func (f *chainFlags) privateFlag(c *cobra.Command) {
	f.command = c
	c.Flags().BoolVar(&f.allowPrivate, "allow-private", false, "let the download of intermediates reach this computer and private networks")
}

// proxy is looked up by name, since time stamps share the flag.
func (f *chainFlags) proxy() (address string) {
	if f.command != nil {
		address, _ = f.command.Flags().GetString("proxy") // not every command has it
	}
	return address
}

func (f *chainFlags) missing(known []*x509.Certificate) ([]*x509.Certificate, error) {
	return identity.Downloader{AllowPrivate: f.allowPrivate, Proxy: f.proxy()}.Missing(context.Background(), known, trustedRoots())
}

// completed returns the key with the intermediates that it lacks, if those were asked for.
func (f *chainFlags) completed(key keys.Unlocked) (keys.Unlocked, error) {
	if !f.download {
		return key, nil
	}
	found, err := f.missing(key.Known())
	return key.With(found), err
}

// complete stores the intermediates that an identity lacks.
func (f *chainFlags) complete(i storedIdentity) (identity.Attached, error) {
	found, downloadErr := f.missing(i.Known())
	a, err := i.store.Complete(i.Identity, found)
	return a, cmp.Or(err, downloadErr)
}

func completeCommand() *cobra.Command {
	var f chainFlags
	c := &cobra.Command{
		Use: "complete NAME", Short: "Download an identity's missing intermediates from the address in its certificate",
		Args: cobra.ExactArgs(1), ValidArgsFunction: completeIdentities,
		RunE: func(_ *cobra.Command, args []string) error {
			i, err := findIdentity(args[0])
			if err != nil {
				return err
			}
			a, err := f.complete(i)
			if len(a.Added) > 0 {
				announce(a)
			} else if err == nil {
				say(fmt.Sprintf("There is nothing to download for the identity “%s”.", i.Name))
				advise(i.Identity)
			}
			return keyError(err)
		},
	}
	f.privateFlag(c)
	proxyFlag(c, new(string))
	return c
}

// trustedRoots gives those that verify has by default.
var trustedRoots = sync.OnceValue(func() func() *trust.Pool {
	inspector, _ := new(trustFlags).inspector() // it fails only for a named file
	return inspector.Roots
})

// announce says what has become of an identity, and what is still amiss with it.
func announce(a identity.Attached) {
	say(a.Sentence())
	advise(a.Identity)
}

func advise(i *identity.Identity) {
	advice := identity.Assess(i.Kind, i.Known(), trustedRoots())
	advice.Warnings = append(advice.Warnings, planned.Unusual(plan.UnusualIn(i.Certificate()))...)
	warnOf(advice, mendIdentity)
	if advice.Note != "" {
		warn("note: " + advice.Note)
	}
}

// mending says what to type to complete a chain.
type mending struct{ byFile, byDownload string }

var mendIdentity = mending{`add its file with "fontseal-cli identity import FILE"`, `download it with "fontseal-cli identity complete NAME"`}

// warnOf prints the warnings, and how to mend a chain.
func warnOf(advice identity.Advice, mend mending) {
	for i, warning := range advice.Warnings {
		if cert := advice.NeedsIssuer; i == 0 && cert != nil {
			warning += "; get the right one from your authority and " + mend.byFile
			if len(cert.IssuingCertificateURL) > 0 {
				warning += ", or " + mend.byDownload
			}
		}
		warn("warning: " + warning)
	}
}
