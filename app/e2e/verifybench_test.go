//go:build linux

package e2e

import (
	"crypto"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/x509"
	"fmt"
	"os"
	"regexp"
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
	rootKey := rsaKey(4096)
	caKey := rsaKey(3072)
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

// sign writes signed copies of fonts to a new folder, by each signer in turn.
func (m market) sign(b *testing.B, fonts []*sfnt.Font) (paths []string) {
	folder := b.TempDir()
	for i, font := range fonts {
		options := dsig.SignOptions{Mode: dsig.Replace}
		if i%2 == 0 {
			options.Stamper = &dsig.Stamper{Server: *m.stamps}
		}
		signed := kit.Must(dsig.Sign(b.Context(), font, dsig.Signer(m.signers[i%len(m.signers)]), options))
		paths = append(paths, kit.Write(folder, fmt.Sprintf("%04d.ttf", i), signed.Bytes()))
	}
	return paths
}

// fontPackages are Debian's; scripts/packages installs them.
var fontPackages = []string{
	"fonts-noto-core", "fonts-dejavu-core", "fonts-dejavu-extra", "fonts-open-sans", "fonts-paratype", "fonts-urw-base35", "fonts-lmodern",
}

// realFonts returns those of fontPackages, repaired where they must be to be signed.
func realFonts(b *testing.B) (fonts []*sfnt.Font) {
	listed := kit.Run(b, "", "dpkg-query", append([]string{"--listfiles"}, fontPackages...)...)
	for _, path := range regexp.MustCompile(`(?m)^/.*\.[ot]tf$`).FindAllString(string(listed), -1) {
		if !kit.Must(os.Lstat(path)).Mode().IsRegular() { // a second name for a font
			continue
		}
		font := kit.Must(sfnt.Parse(kit.Read(path)))
		fonts = append(fonts, kit.Must(font.Repair()))
	}
	return fonts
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
	pin := root.Cert().Raw
	home := b.TempDir()
	from := roots.Source{
		URL:  kit.NewMirror(b, list, append(slices.Clip(trusted), root.Cert())...).URL,
		SHA1: fmt.Sprintf("%x", sha1.Sum(pin)), SHA256: fmt.Sprintf("%x", sha256.Sum256(pin)),
	}
	kit.Must(roots.Store{Profile: profile.Profile{Config: home, Data: home}}.Fetch(b.Context(), from, func(int, int) {}))
	b.Setenv("FONTSEAL_HOME", home)
}

func BenchmarkVerifyingRealFonts(b *testing.B) {
	const limit = 1.3
	m := newMarket(b)
	fonts := m.sign(b, realFonts(b))
	var size int
	for _, path := range fonts {
		size += len(kit.Read(path))
	}
	what := fmt.Sprintf("verify %d real fonts of %d MB / openssl", len(fonts), size/1e6)
	hashingOnEveryCore := onEveryCore(fonts, func(share []string) timed { return hashing(b, share...) })

	underBundle := process(b, cli(b), slices.Concat(withBundle(b, m.roots), fonts)...)
	compareOnOneCore(what+", 500 roots in PEM", limit, underBundle, hashing(b, fonts...))
	compare(what+", 500 roots in PEM, every core", limit, underBundle, hashingOnEveryCore)

	fetchList(b, m.roots)
	underList := process(b, cli(b), slices.Concat([]string{"verify"}, fonts)...)
	compareOnOneCore(what+", a fetched list", limit, underList, hashing(b, fonts...))
}

// Nothing is remembered of a font, so ten copies of each will do.
func BenchmarkVerifyingThousands(b *testing.B) {
	m := newMarket(b)
	var generated []*sfnt.Font
	for i := range 400 {
		generated = append(generated, kit.Must(sfnt.Parse(randomFont(i))))
	}
	fonts := m.sign(b, generated)
	few := slices.Concat(withBundle(b, m.roots), fonts)
	all := slices.Clone(few)
	folder := b.TempDir()
	for i := len(fonts); i < 4000; i++ {
		all = append(all, kit.Write(folder, fmt.Sprintf("%04d.ttf", i), kit.Read(fonts[i%len(fonts)])))
	}
	compare("verify 4,000 fonts / 400", 11, process(b, cli(b), all...), process(b, cli(b), few...))
	report("peak memory, verify 4,000 fonts / 400", "MB", peakMB(b, all...), peakMB(b, few...), 1.5)
}
