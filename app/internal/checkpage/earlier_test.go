package checkpage

import (
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func fingerprints(parties ...kit.Party) (all []string) {
	for _, p := range parties {
		all = append(all, Signer(p.Cert()).Fingerprint())
	}
	return all
}

func (f *Foundry) publishAs(sources fs.FS, p Publication) error {
	p.Foundry = f
	_, err := p.publishFrom(sources)
	return err
}

// lostBy returns the fingerprints of the certificates that stop a page.
func lostBy(t *testing.T, f *Foundry, to Publication) (lost []string) {
	t.Helper()
	err := f.publishAs(sources(), to)
	var disowns *DisownsError
	if !errors.As(err, &disowns) {
		kit.Check(err)
		return nil
	}
	for _, c := range disowns.Lost {
		lost = append(lost, c.Fingerprint())
	}
	return lost
}

func TestAPageLosesNoCertificateUnasked(t *testing.T) {
	third := root.Issue("Acme Type")
	for name, spoil := range map[string]func(folder string){
		"a whole page":             func(string) {},
		"without its index":        func(folder string) { kit.Check(os.Remove(filepath.Join(folder, indexFile))) },
		"with foundry.bin damaged": func(folder string) { kit.Write(folder, foundryFile, []byte("cut")) },
	} {
		to := Publication{Folder: t.TempDir()}
		kit.Check(foundryOf(acme, neighbour).publishAs(sources(), to))
		spoil(to.Folder)
		if lost := lostBy(t, foundryOf(third), to); !slices.Equal(lost, fingerprints(acme, neighbour)) {
			t.Errorf("%s: %q would be lost", name, lost)
		}
		to.Drop = fingerprints(acme)
		if lost := lostBy(t, foundryOf(third), to); !slices.Equal(lost, fingerprints(neighbour)) {
			t.Errorf("%s: with one dropped, %q would be lost", name, lost)
		}
	}
}

func TestASubscriberIsNotLostWithADailyKey(t *testing.T) {
	subscriber := func(c *x509.Certificate) {
		c.UnknownExtKeyUsage = []asn1.ObjectIdentifier{{1, 3, 6, 1, 4, 1, 311, 97, 1, 2, 3, 4}}
	}
	daily := func() kit.Party { return intermediate.Issue("Acme Type", subscriber) }
	withChain := func(p kit.Party) *Foundry {
		f := new(Foundry)
		f.Add(Signer(p.Cert(), intermediate.Cert(), root.Cert()))
		return f
	}
	to := Publication{Folder: t.TempDir()}
	tuesday := daily()
	kit.Check(withChain(daily()).publishAs(sources(), to))
	if lost := lostBy(t, withChain(tuesday), to); lost != nil {
		t.Errorf("%q would be lost", lost)
	}

	// The page's own file holds the certificate without its chain.
	kept := foundryOf(tuesday)
	kit.Check(kept.publishAs(sources(), to))
	if !trusts(kept, daily(), trust.CodeSigning) {
		t.Error("the subscriber's other keys no longer count")
	}
}

func TestThePageOf43c48f3IsReadAndReplaced(t *testing.T) {
	to := Publication{Folder: t.TempDir()}
	kit.Check(os.CopyFS(to.Folder, os.DirFS(filepath.Join(kit.Root(), "app/e2e/testdata/43c48f3/page"))))
	to.Drop = lostBy(t, foundryOf(acme), to)
	if len(to.Drop) != 2 {
		t.Fatalf("%q would be lost", to.Drop)
	}
	kit.Check(foundryOf(acme).publishAs(sources(), to))
	if _, err := os.Stat(filepath.Join(to.Folder, certificateFile(2))); err == nil {
		t.Error("a dropped certificate is still offered")
	}
}

// The sample lacks only its two programs, which no later FontSeal reads.
func TestAPageOfVersion2IsReadAndReplaced(t *testing.T) {
	to := Publication{Folder: t.TempDir()}
	kit.Check(os.CopyFS(to.Folder, os.DirFS(filepath.Join(kit.Root(), "app/e2e/testdata/page-v2"))))
	page := Read(to.Folder)
	if page == nil || page.Name != "Sample Type" || page.URL != "https://example.com/fonts" || page.Catalogue == "" ||
		len(page.Certificates) != 2 || len(page.GivenRoots()) != 1 || len(recordsIn(to.Folder)) == 0 {
		t.Fatalf("it is read as %+v", page)
	}
	kit.Check((&Foundry{Certificates: page.Certificates}).publishAs(sources(), to))
	if left := recordsIn(to.Folder); left != nil {
		t.Errorf("a page without releases keeps %q", left)
	}
}
