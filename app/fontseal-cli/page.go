package main

import (
	"crypto/x509"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/checkpage"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
)

// pageFlags say whose check page to write, and where.
type pageFlags struct {
	identities, certs, stampRoots []string
	name, out                     string
	noSystem                      bool
}

func pageCommand() *cobra.Command {
	var p pageFlags
	c := &cobra.Command{
		Use:   "page (--identity NAME | --cert FILE)... --out DIR",
		Short: "Write a web page on which customers check their download",
		Long:  report.PageMeaning,
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return p.publish() },
	}
	c.Flags().StringArrayVar(&p.identities, "identity", nil, "publish the certificate of the identity `NAME`; may be repeated")
	c.Flags().StringArrayVar(&p.certs, "cert", nil, "publish the certificate in `FILE`, such as an earlier key's; may be repeated")
	c.Flags().StringVar(&p.name, "name", "", "call the foundry `NAME` (default: as its first certificate does)")
	c.Flags().StringVar(&p.out, "out", "", "write the page into `DIR`")
	c.Flags().StringArrayVar(&p.stampRoots, "roots", nil, "also trust the certificates in `FILE`, for time stamps alone; may be repeated")
	c.Flags().BoolVar(&p.noSystem, "no-system-roots", false, "for time stamps trust only --roots: not the system's, nor those you added")
	return c
}

func (p *pageFlags) publish() error {
	if len(p.identities)+len(p.certs) == 0 || p.out == "" {
		return errors.New(`give --identity or --cert, and --out; see "fontseal-cli page --help"`)
	}
	if err := checkpage.Available(); err != nil {
		return refusal{err}
	}
	foundry := &checkpage.Foundry{Name: p.name}
	if err := errors.Join(p.addCertificates(foundry), p.addStampRoots(foundry)); err != nil {
		return err
	}
	if err := foundry.Publish(p.out); err != nil {
		return refusal{err}
	}
	for _, published := range foundry.Certificates {
		say(roots.Fingerprint(published.DER) + "  " + report.CertificateName(published.Parsed()))
		if caution := published.Caution(); caution != "" {
			warn("warning: " + caution)
		}
	}
	say(report.PagePublished(p.out))
	return nil
}

func (p *pageFlags) addCertificates(foundry *checkpage.Foundry) error {
	for _, name := range p.identities {
		where, err := profile.Find()
		if err != nil {
			return err
		}
		id, err := identity.Store{Profile: where}.Find(name)
		if err != nil {
			return err
		}
		foundry.Add(checkpage.Signer(id.Certificate(), id.Known()...))
	}
	for _, path := range p.certs {
		certs, err := readCertificates(path)
		if err != nil {
			return err
		}
		foundry.Add(checkpage.FromFile(certs)...)
	}
	return nil
}

func (p *pageFlags) addStampRoots(foundry *checkpage.Foundry) error {
	for _, path := range p.stampRoots {
		certs, err := readCertificates(path)
		if err != nil {
			return err
		}
		for _, cert := range certs {
			foundry.AddStampRoots([]roots.Trusted{{DER: cert.Raw}})
		}
	}
	if p.noSystem {
		return nil
	}
	where, _ := profile.Find() // without one, there are still the system's
	trusted, err := roots.Store{Profile: where}.All()
	if err != nil {
		warn("warning: " + err.Error())
	}
	foundry.AddStampRoots(trusted)
	return nil
}

func readCertificates(path string) ([]*x509.Certificate, error) {
	bundle, err := roots.ReadFile(path)
	for _, skipped := range bundle.Skipped {
		warn(fmt.Sprintf("warning: %s: %v", path, skipped))
	}
	return bundle.Certificates, err
}
