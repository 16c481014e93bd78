package main

import (
	"crypto/sha256"
	"crypto/x509"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/checkpage"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/identified"
)

// pageFlags say whose check page to write, and where.
type pageFlags struct {
	identities, certs, drop, stampRoots []string
	name, url                           string
	noMicrosoft                         bool
	catalogue                           catalogueFlag
	to                                  checkpage.Publication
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
	flags := c.Flags()
	flags.StringArrayVar(&p.identities, "identity", nil,
		"publish the certificate of the identity `NAME`; may be repeated")
	flags.StringArrayVar(&p.certs, "cert", nil,
		"publish the certificate in `FILE`, such as an earlier key's; may be repeated")
	flags.StringArrayVar(&p.drop, "drop", nil,
		"let a `CERTIFICATE` of the earlier page go, by its file or its fingerprint; may be repeated")
	flags.StringVar(&p.name, "name", "", "call the foundry `NAME` (default: as its first certificate does)")
	flags.StringVar(&p.url, "url", "", "link the answers to `URL`, where customers get your fonts")
	flags.StringVar(&p.to.Folder, "out", "", "write the page into `DIR`")
	flags.StringArrayVar(&p.stampRoots, "roots", nil,
		"publish the roots in `FILE` too, for time stamps alone; may be repeated")
	flags.BoolVar(&p.noMicrosoft, "no-system-roots", false, "for time stamps publish only --roots, and not Microsoft's")
	p.catalogue.register(c)
	safeguardFlags(c, &p.to.Safeguards)
	return c
}

func (p *pageFlags) publish() error {
	if len(p.identities)+len(p.certs) == 0 || p.to.Folder == "" {
		return errors.New(`give --identity or --cert, and --out; see "fontseal-cli page --help"`)
	}
	if err := checkpage.Available(); err != nil {
		return refusal{err}
	}
	foundry := &checkpage.Foundry{Name: p.name, URL: p.url}
	if err := p.addCertificates(foundry); err != nil {
		return err
	}
	own, err := p.addStampRoots(foundry)
	if err != nil {
		return err
	}
	p.to.Drop, err = p.dropped(foundry)
	if err != nil {
		return err
	}
	p.to.Foundry = foundry
	p.to.Records, err = p.records()
	if err != nil {
		return err
	}
	cautions, err := p.to.Publish()
	if err != nil {
		return refusePage(err)
	}
	for _, published := range foundry.Certificates {
		say(published.Fingerprint() + "  " + report.CertificateName(published.Parsed()))
	}
	for _, caution := range cautions {
		warn("warning: " + caution)
	}
	if lacking := foundry.LacksStampRoots(own); lacking != nil {
		say(report.PageLeavesOut(lacking) + " If your time stamps rest on one, give it to --roots.")
	}
	if releases := p.to.Records.Names(); releases != nil {
		say(report.PageCarries(releases) + " " + identified.WhatPublishingReveals)
	}
	say(report.PagePublished(p.to.Folder))
	return nil
}

func (p *pageFlags) records() (checkpage.Records, error) {
	catalogue, noProfile := p.catalogue.store()
	if noProfile != nil { // as in a pipeline, which then has no catalogue either
		return checkpage.Records{}, nil
	}
	return checkpage.ReadRecords(catalogue)
}

// refusePage names each certificate that would be lost, with the two ways on.
func refusePage(err error) error {
	var disowns *checkpage.DisownsError
	if !errors.As(err, &disowns) {
		return refusal{err}
	}
	warn(disowns.Error())
	for _, lost := range disowns.Lost {
		const ways = "%s: keep it with --cert %s, or let it go with --drop %s"
		warn(fmt.Sprintf(ways, report.PageSigner(lost.Parsed()), lost.Path, lost.Fingerprint()))
	}
	return exitRefused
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

// addStampRoots returns the roots that the user added to the profile, which it does not add.
func (p *pageFlags) addStampRoots(foundry *checkpage.Foundry) (own []roots.Root, err error) {
	for _, path := range p.stampRoots {
		certs, err := readCertificates(path)
		if err != nil {
			return nil, err
		}
		for _, cert := range certs {
			foundry.GiveStampRoot(cert)
		}
	}
	if p.noMicrosoft {
		return nil, nil
	}
	microsofts, own, err := usersRoots().ForPage()
	if err != nil {
		printWarning(err)
	}
	foundry.AddStampRoots(microsofts)
	return own, nil
}

// dropped returns the fingerprints of what was given to --drop.
func (p *pageFlags) dropped(foundry *checkpage.Foundry) (fingerprints []string, err error) {
	for _, given := range p.drop {
		plain := roots.PlainFingerprint(given)
		if sum, err := hex.DecodeString(plain); err == nil && len(sum) == sha256.Size {
			fingerprints = append(fingerprints, plain)
			continue
		}
		certs, err := readCertificates(given)
		if err != nil {
			return nil, fmt.Errorf("--drop takes a certificate's file or its whole SHA-256 fingerprint: %w", err)
		}
		for _, c := range checkpage.FromFile(certs) {
			fingerprints = append(fingerprints, c.Fingerprint())
		}
	}
	for _, c := range foundry.Certificates {
		if slices.Contains(fingerprints, c.Fingerprint()) {
			const both = "%s is given both to --drop and to --identity or --cert; leave out one"
			return nil, fmt.Errorf(both, report.PageSigner(c.Parsed()))
		}
	}
	return fingerprints, nil
}

func readCertificates(path string) ([]*x509.Certificate, error) {
	bundle, err := roots.ReadFile(path)
	for _, skipped := range bundle.Skipped {
		warn(fmt.Sprintf("warning: %s: %v", path, skipped))
	}
	return bundle.Certificates, err
}
