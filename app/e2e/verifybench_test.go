//go:build linux

package e2e

import (
	"crypto"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/x509"
	"fmt"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/certfile"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

// market is 500 roots, and eight signers under four of them with key sizes as
// authorities issue them. Half of the signers stamp their fonts.
type market struct {
	roots   []*x509.Certificate // those with signers come first
	signers []kit.Party
	stamps  *dsig.TimestampServer
}

func newMarket(b *testing.B) (m market) {
	rootKey, caKey := rsaKey(4096), rsaKey(3072)
	keys := [][]crypto.Signer{{rsaKey(2048), rsaKey(3072)}, {rsaKey(3072), rsaKey(2048)}, {rsaKey(2048), rsaKey(4096)}, {rsaKey(3072), kit.ECKey()}}
	for i := range 500 {
		authority := kit.Party{}.IssueTo(rootKey, fmt.Sprint("Root ", i), kit.CA)
		m.roots = append(m.roots, authority.Cert())
		if i >= len(keys) {
			continue
		}
		ca := authority.IssueTo(caKey, fmt.Sprint("CA ", i), kit.CA)
		for _, key := range keys[i] {
			m.signers = append(m.signers, ca.IssueTo(key, fmt.Sprint("Foundry ", len(m.signers))))
		}
		m.stamps = &dsig.TimestampServer{URL: kit.Serve(b, kit.NewTSA(b, ca.IssueTo(kit.RSAKey(), "Stamps", kit.Stamping)).Handle)}
	}
	return m
}

func (m market) signedFonts(b *testing.B, n int) (paths []string) {
	folder := b.TempDir()
	for i := range n {
		var options dsig.SignOptions
		if i%2 == 0 {
			options.Timestamp = m.stamps
		}
		font := kit.Must(dsig.Sign(b.Context(), kit.Must(sfnt.Parse(randomFont(i))), dsig.Signer(m.signers[i%len(m.signers)]), options))
		paths = append(paths, kit.Write(folder, fmt.Sprintf("%04d.ttf", i), font.Bytes()))
	}
	return paths
}

// withBundle returns the arguments that verify under some roots, from a PEM file.
func withBundle(b *testing.B, trusted []*x509.Certificate) []string {
	return []string{"verify", "--no-system-roots", "--roots", kit.Write(b.TempDir(), "roots.pem", certfile.EncodePEM(trusted...))}
}

// fetchList gives the benchmark a profile that has fetched a list of the form and
// size of Microsoft's. As there, the first 371 roots are for fonts.
func fetchList(b *testing.B, trusted []*x509.Certificate) {
	var entries []kit.Listed
	for i, cert := range trusted {
		// The numbers are those of the usages, and of two hashes that are not read.
		properties := kit.Properties{9: kit.Usages(kit.UsageWeb), 83: make([]byte, 32), 105: make([]byte, 20)}
		if i < 371 {
			properties[9] = kit.Usages(kit.UsageWeb, kit.UsageCode, kit.UsageStamps)
		}
		entries = append(entries, kit.Listed{Cert: cert, Properties: properties})
	}
	list := kit.RootList(root.Issue("Publisher", kit.ListSigning), kit.UsageListSigning, time.Now(), entries...)
	pin, home := root.Cert().Raw, b.TempDir()
	from := roots.Source{
		URL:  kit.NewMirror(b, list, append(slices.Clip(trusted), root.Cert())...).URL,
		SHA1: fmt.Sprintf("%x", sha1.Sum(pin)), SHA256: fmt.Sprintf("%x", sha256.Sum256(pin)),
	}
	kit.Must(roots.Store{Profile: profile.Profile{Config: home, Data: home}}.Fetch(b.Context(), from, func(int, int) {}))
	b.Setenv("FONTSEAL_HOME", home)
}

// againstHashing times verify under both settings of the roots.
func againstHashing(b *testing.B, what string, limit float64, trusted []*x509.Certificate, fonts []string) {
	compare(what+", 500 roots in PEM / openssl", limit, process(b, cli(b), slices.Concat(withBundle(b, trusted), fonts)...), hashing(b, fonts...))
	fetchList(b, trusted)
	compare(what+", a fetched list / openssl", limit, process(b, cli(b), slices.Concat([]string{"verify"}, fonts)...), hashing(b, fonts...))
}

func BenchmarkVerifyingFonts(b *testing.B) {
	m := newMarket(b)
	b.Run("generated", func(b *testing.B) {
		many, verify := m.signedFonts(b, 4000), withBundle(b, m.roots)
		againstHashing(b, "verify 400 generated fonts", 1.25, m.roots, many[:400])
		few, all := slices.Concat(verify, many[:400]), slices.Concat(verify, many)
		compare("verify 4,000 fonts / 400", 11, process(b, cli(b), all...), process(b, cli(b), few...))
		report("peak memory, verify 4,000 fonts / 400", "MB", peakMB(b, all...), peakMB(b, few...), 1.5)
	})
	// Nothing is remembered of a font, so a copy costs as much as another would.
	b.Run("real", func(b *testing.B) {
		corpus, folder := kit.Shared(b, "corpus"), b.TempDir()
		originals := kit.Must(filepath.Glob(filepath.Join(corpus, "signed", "*")))
		var fonts []string
		for i := range 421 {
			original := originals[i%len(originals)]
			fonts = append(fonts, kit.Write(folder, fmt.Sprint(i, filepath.Ext(original)), kit.Read(original)))
		}
		trusted := append(kit.Must(roots.ReadFile(filepath.Join(corpus, "roots.pem"))).Certificates, m.roots...)
		againstHashing(b, "verify 421 copies of real fonts", 1.25, trusted[:len(m.roots)], fonts)
	})
}
