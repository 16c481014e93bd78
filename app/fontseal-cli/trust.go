package main

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
)

func trustCommand() *cobra.Command {
	var (
		yes, microsoft bool
		address, proxy string
	)
	list := rootsCommand("list", "List the certificates that you added or fetched", cobra.NoArgs, listRoots)

	add := rootsCommand("add FILE", "Trust the certificates in a file, or the signer of a font", cobra.ExactArgs(1),
		func(store roots.Store, args []string) error { return addRoots(store, args[0], yes) })
	add.Flags().BoolVar(&yes, "yes", false, "don't ask first")

	fetch := rootsCommand("fetch", "Download and trust Microsoft's roots for code signing and time stamps", cobra.NoArgs,
		func(store roots.Store, _ []string) error { return fetchRoots(store, roots.MicrosoftAt(address, proxy)) })
	fetch.Flags().StringVar(&address, "url", roots.Address(), "get the list, Microsoft's signed one or PEM, from a mirror at `URL`")
	proxyFlag(fetch, &proxy)

	remove := rootsCommand("remove (FINGERPRINT... | --microsoft)", "Stop trusting certificates that you added", cobra.ArbitraryArgs,
		func(store roots.Store, args []string) error { return removeRoots(store, args, microsoft) })
	remove.Flags().BoolVar(&microsoft, "microsoft", false, "remove all that \"trust fetch\" added")

	return group(&cobra.Command{Use: "trust", Short: "Choose whose signatures are trusted"}, list, add, fetch, remove)
}

func rootsCommand(use, short string, args cobra.PositionalArgs, run func(roots.Store, []string) error) *cobra.Command {
	return &cobra.Command{Use: use, Short: short, Args: args, RunE: func(_ *cobra.Command, args []string) error {
		p, err := profile.Find()
		if err != nil {
			return err
		}
		return run(roots.Store{Profile: p}, args)
	}}
}

func listRoots(store roots.Store, _ []string) error {
	all, err := store.List()
	for _, root := range all {
		say(fmt.Sprintf("%s  %s (from %s)", roots.Fingerprint(root.DER), root.Name(), root.Source))
	}
	if list, _ := store.Microsoft(); list.Old() { // List has the error
		warn(list.Age() + ` "fontseal-cli trust fetch" refreshes it.`)
	} else if list.Fetched() {
		warn(list.Age())
	}
	return err
}

func fetchRoots(store roots.Store, from roots.Source) error {
	ctx, stop := interruptible()
	defer stop()
	var out *output
	fetched, err := store.Fetch(ctx, from, func(_, total int) {
		if out == nil {
			out = newOutput(total)
		}
		out.step()
	})
	if out != nil {
		out.clear()
	}
	if ctx.Err() != nil && err != nil {
		err = errors.New("cancelled; the roots are as they were")
	}
	if err != nil {
		return refusal{err}
	}
	for _, missed := range fetched.Missed {
		warn("warning: " + missed)
	}
	say(fetched.Summary)
	return nil
}

// signerOf returns the certificate that signed a file, or the first file of a
// folder or a zip. It returns nil unless that signature is intact.
func signerOf(path string) (cert *x509.Certificate) {
	ctx := context.Background()
	inputs := source.Search{}.Find(ctx, []string{path}).Inputs
	new(judge.Inspector).Inspect(ctx, inputs[:min(1, len(inputs))], func(f *judge.File) {
		if f.Status().Intact() {
			cert = f.Verdict().Worst().Certificate
		}
	})
	return cert
}

func addRoots(store roots.Store, path string, yes bool) error {
	bundle, err := roots.ReadFile(path)
	if err != nil {
		if cert := signerOf(path); cert != nil {
			// Trusting another kind would confirm nothing, and might make it an authority.
			bundle = roots.Bundle{Certificates: []*x509.Certificate{cert}}
			err = trust.CheckUsage(cert, trust.CodeSigning)
		}
	}
	if err != nil {
		return err
	}
	for _, cert := range bundle.Certificates {
		say(roots.Fingerprint(cert.Raw) + "  " + report.CertificateName(cert))
	}
	if err := confirm(yes, roots.Question(bundle.Certificates)); err != nil {
		return err
	}
	for _, err := range bundle.Skipped {
		printWarning(err)
	}
	added, err := store.Add(roots.FromFile(path), bundle.Certificates...)
	if err == nil {
		say(bundle.Added(added))
	}
	return err
}

func removeRoots(store roots.Store, fingerprints []string, microsoft bool) error {
	if len(fingerprints) == 0 && !microsoft {
		return errors.New(`give a fingerprint from "fontseal-cli trust list", or --microsoft`)
	}
	removed, err := store.Remove(func(root roots.Root) bool {
		named := func(given string) bool { return roots.PlainFingerprint(given) == roots.Fingerprint(root.DER) }
		return microsoft && root.IsMicrosofts() || slices.ContainsFunc(fingerprints, named)
	})
	if err != nil {
		return err
	}
	say("Removed " + text.Count(removed, "certificate") + ".")
	if removed < max(1, len(fingerprints)) {
		return refusal{errors.New(`not all of those were among the certificates you added; see "fontseal-cli trust list"`)}
	}
	return nil
}
