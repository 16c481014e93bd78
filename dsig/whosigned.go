package dsig

import (
	"crypto/x509"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// SignerChains returns everyone whose signature or counter-signature would be lost
// by replacing or removing the font's DSIG, nested ones and those inside a
// collection's members included. Nothing is verified.
//
// Each entry is a certificate followed by those that came with it, as
// trust.SameSigner takes them. The first is nil if the signature can't be read.
func SignerChains(font *sfnt.Font) [][]*x509.Certificate {
	var tables []sfnt.Table
	if font.Format() == sfnt.WOFF2 {
		return nil
	}
	if record, ok := font.DSIG(); ok {
		tables = append(tables, record)
	}
	for _, member := range font.Members() {
		for _, record := range tablesIn(member) {
			if len(tables) > maxSignatures {
				return append(signersIn(font, tables), unknownSigner())
			}
			if !slices.Contains(tables, record) && !isPlaceholder(font, record) {
				tables = append(tables, record)
			}
		}
	}
	return signersIn(font, tables)
}

func unknownSigner() []*x509.Certificate { return []*x509.Certificate{nil} }

func signersIn(font *sfnt.Font, tables []sfnt.Table) (chains [][]*x509.Certificate) {
	for _, record := range tables {
		t, err := parseTable(font.Data(record))
		if err != nil {
			chains = append(chains, unknownSigner())
		}
		for _, packet := range t.packets {
			var nested [][]byte
			if sd, err := cms.Parse(packet); err == nil {
				nested, err = nestedIn(sd)
				if err != nil {
					chains = append(chains, unknownSigner())
				}
			}
			for _, packet := range slices.Insert(nested, 0, packet) {
				chains = append(chains, signersOf(packet)...)
			}
		}
	}
	return chains
}

// signersOf returns a packet's signer and its counter-signers.
func signersOf(packet []byte) [][]*x509.Certificate {
	sd, err := cms.Parse(packet)
	if err != nil {
		return [][]*x509.Certificate{unknownSigner()}
	}
	chain := func(cert *x509.Certificate) []*x509.Certificate {
		return append([]*x509.Certificate{cert}, sd.Certificates...)
	}
	cert, _ := sd.Signer.Certificate(sd.Certificates)
	chains := [][]*x509.Certificate{chain(cert)}
	_, counters, err := endorsements(sd, VerifyOptions{})
	if err != nil {
		chains = append(chains, unknownSigner())
	}
	for _, counter := range counters {
		chains = append(chains, chain(counter.Certificate))
	}
	return chains
}

func tablesIn(member sfnt.Member) (tables []sfnt.Table) {
	for _, t := range member.Tables {
		if t.Tag == tagDSIG {
			tables = append(tables, t)
		}
	}
	return tables
}

func isPlaceholder(font *sfnt.Font, record sfnt.Table) bool {
	t, err := parseTable(font.Data(record))
	return err == nil && len(t.packets) == 0
}

// memberNotes reports the DSIG tables inside a collection's members.
func memberNotes(font *sfnt.Font) (notes []string) {
	if font.Format() != sfnt.Collection {
		return nil
	}
	var placeholders, signatures int
	for _, member := range font.Members() {
		tables := tablesIn(member)
		switch {
		case len(tables) == 0:
		case isPlaceholder(font, tables[0]):
			placeholders++
		default:
			signatures++
		}
	}
	const note = "there is a %s inside %s of the collection; it says nothing about this file, and signing drops it"
	if signatures > 0 {
		notes = append(notes, fmt.Sprintf(note, "signature", text.Count(signatures, "font")))
	}
	if placeholders > 0 {
		notes = append(notes, fmt.Sprintf(note, "placeholder DSIG", text.Count(placeholders, "font")))
	}
	return notes
}
