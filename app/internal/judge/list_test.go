package judge

import (
	"bytes"
	"crypto/x509"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var (
	selfSigned = kit.Party{}.Issue("Acme Type")
	rival      = releaseRoot.Issue("Other Type")
)

const eotCompressed, eotMasked = 4, 0x10000000

// eot wraps a font in a header of version 1 with no names.
func eot(font []byte, flags uint32) []byte {
	const headerSize = 96
	header := make([]byte, headerSize)
	for i, field := range []uint32{uint32(headerSize + len(font)), uint32(len(font)), 0x10000, flags} {
		binary.LittleEndian.PutUint32(header[4*i:], field)
	}
	copy(header[34:], "LP")
	return append(header, font...)
}

func voided(font []byte) []byte { return bytes.Replace(font, []byte("bold"), []byte("BOLD"), 1) }

func TestWhenAListedFontsOwnSignatureCounts(t *testing.T) {
	withC2PA := kit.Font(append(kit.Tables(), kit.Table{Tag: "C2PA", Data: []byte("jumb")})...)
	for what, c := range map[string]struct {
		sealer        kit.Party
		name          string
		font          []byte
		file, release dsig.Status
		saysLess      bool
		byOthers      bool
	}{
		"unsigned":               {foundry, "A.otf", bare, dsig.Trusted, dsig.Trusted, false, false},
		"unconfirmed":            {foundry, "A.otf", signedBy(selfSigned, "bold"), dsig.Trusted, dsig.Trusted, true, false},
		"voided":                 {foundry, "A.otf", voided(signedBy(foundry, "bold")), dsig.Trusted, dsig.Trusted, true, false},
		"another's":              {foundry, "A.otf", signedBy(rival, "bold"), dsig.Trusted, dsig.Trusted, false, true},
		"under a stranger":       {selfSigned, "A.otf", signedBy(foundry, "bold"), dsig.Trusted, dsig.Untrusted, false, true},
		"bare, under a stranger": {selfSigned, "A.otf", bare, dsig.Untrusted, dsig.Untrusted, false, false},
		"C2PA":                   {foundry, "A.otf", withC2PA, dsig.Trusted, dsig.Trusted, false, false},
		"an EOT by a former key": {foundry, "A.eot", eot(signedBy(selfSigned, "bold"), 0), dsig.Trusted, dsig.Trusted, false, false},
		"a voided EOT":           {foundry, "A.eot", eot(voided(signedBy(foundry, "bold")), 0), dsig.Trusted, dsig.Trusted, false, false},
		"a compressed EOT":       {foundry, "A.eot", eot(bare, eotCompressed), dsig.Trusted, dsig.Trusted, false, false},
		"a masked EOT":           {foundry, "A.EOT", eot(bare, eotMasked), dsig.Trusted, dsig.Trusted, false, false},
		"an EOT cut short":       {foundry, "A.eot", eot(bare, 0)[:120], dsig.Trusted, dsig.Trusted, false, false},
	} {
		r := judged(sealedBy(c.sealer, map[string][]byte{c.name: c.font}))
		f := r.Files[0]
		if f.Status() != c.file || r.Status() != c.release || f.OwnSignatureSaysLess() != c.saysLess || (len(r.ByOthers) > 0) != c.byOthers {
			t.Errorf("%s: the file is %s and the release %s; says less %t, by others %d", what, f.Status(), r.Status(), f.OwnSignatureSaysLess(), len(r.ByOthers))
		}
		if f.EOT && len(f.Label.Notes) > 0 || f.EOT != (c.name != "A.otf") || f.C2PA != (what == "C2PA") || len(r.Fonts()) != 1 {
			t.Errorf("%s: got %+v", what, f)
		}
	}
}

func TestAListedWOFF2ThatIsWholeButUnsoundIsAWarning(t *testing.T) {
	unsound := kit.PackWOFF2(kit.Table{Tag: "name", Data: []byte("and no head")})
	r := judged(sealedBy(foundry, map[string][]byte{"A.woff2": unsound}))
	if f := r.Files[0]; r.Status() != dsig.Trusted || f.Damage == nil || len(f.Label.Notes) != 1 {
		t.Errorf("it is %s, with %v and the notes %q", r.Status(), f.Damage, f.Label.Notes)
	}
	if r := judged(sealedBy(foundry, map[string][]byte{"A.woff2": unsound[:len(unsound)-4]})); r.Status() != dsig.Malformed {
		t.Errorf("cut short, it is %s", r.Status())
	}
}

func TestNoListMakesGoodARevokedFont(t *testing.T) {
	r := judged(sealedBy(foundry, map[string][]byte{"A.otf": signedBy(rival, "bold")}))
	for _, kind := range []File{{}, {EOT: true}, {C2PA: true}} {
		font := *r.Files[0].Font
		font.Status = dsig.Revoked
		font.Signatures = []dsig.Signature{{Status: dsig.Revoked}}
		f := &File{Input: r.Files[0].Input, Font: &font, SHA256: "00", EOT: kind.EOT, C2PA: kind.C2PA}
		(&list{r.Seal.Label, map[string]string{"A.otf": "00"}}).vouchFor(f)
		revoked := Release{Tree: r.Tree, Seal: r.Seal, Files: []*File{f}}
		revoked.compare()
		if f.Status() != dsig.Revoked || revoked.Status() != dsig.Revoked {
			t.Errorf("the file is %s and the release %s", f.Status(), revoked.Status())
		}
	}
}

func TestARequiredSignerMustHaveMadeTheSeal(t *testing.T) {
	for what, c := range map[string]struct {
		required, sealer, signer kit.Party
		release, font            bool // whether each is refused
	}{
		"ours":                           {foundry, foundry, foundry, false, false},
		"another's font in our seal":     {foundry, foundry, rival, false, false},
		"our font in another's seal":     {foundry, rival, foundry, true, false},
		"another's altogether":           {foundry, rival, rival, true, true},
		"trusted only by another's seal": {selfSigned, rival, selfSigned, true, true},
		"trusted only by another's font": {selfSigned, selfSigned, rival, false, true},
	} {
		inspector := trusting()
		inspector.Required = [][]*x509.Certificate{c.required.Certificates}
		files := asFS(under("r/", sealedBy(c.sealer, map[string][]byte{"A.otf": signedBy(c.signer, "bold")})))
		r := inspector.Release(t.Context(), ReleaseSearch.TreeIn(t.Context(), files, "r"), nil)
		if r.WrongSigner() != c.release || r.Files[0].WrongSigner != c.font {
			t.Errorf("%s: the release is refused: %t; the font: %t", what, r.WrongSigner(), r.Files[0].WrongSigner)
		}
	}
}

func TestOnlyALabelMadeForTheListIsASeal(t *testing.T) {
	files := sealedBy(foundry, family())
	for _, name := range []string{"hashes.txt", "SHA256SUMS.txt", "sha256sums"} {
		files["SHA256SUMS.label"] = labelBy(foundry, name, files["SHA256SUMS"])
		r := judged(files)
		if r.Status() != dsig.Unsigned || slices.ContainsFunc(r.All(), func(f *File) bool { return f.ByLabel() && f.Status().Intact() }) {
			t.Errorf("with a label for %s, it is %s", name, r.Status())
		}
	}
}

func TestEachSealOfAMixedDownloadHasItsVerdict(t *testing.T) {
	files := under("Order/Acme/", sealedBy(foundry, family()))
	maps.Copy(files, under("Order/Beta/", sealedBy(selfSigned, family())))
	files["Receipt.pdf"] = []byte("paid")
	for form, as := range forms {
		tree, top := as(files)
		r := releaseIn(tree)
		if len(r.Parts) != 2 || r.Parts[0].Status() != dsig.Trusted || r.Parts[1].Status() != dsig.Untrusted {
			t.Fatalf("%s: got %+v", form, r)
		}
		if r.Status() != dsig.Unsigned || r.Differs() || !slices.Equal(r.Uncovered, []string{top + "Receipt.pdf"}) {
			t.Errorf("%s: it is %s, with %q uncovered", form, r.Status(), r.Uncovered)
		}
	}
	delete(files, "Order/Beta/LICENSE")
	r := judged(files)
	if r.Status() != dsig.Modified || r.Parts[0].Status() != dsig.Trusted || !slices.Equal(r.Missing, []string{"Order/Beta/LICENSE"}) {
		t.Errorf("it is %s, with %q missing", r.Status(), r.Missing)
	}
}

func TestAChangeGetsItsLikelyCauseAndStillFails(t *testing.T) {
	const pointer = "version https://git-lfs.github.com/spec/v1\n"
	sealed := sealedBy(foundry, map[string][]byte{
		"unix.txt": []byte("a\nb\n"), "windows.txt": []byte("a\r\nb\r\n"), "index.html": []byte("<html>"), "A.otf": bare,
	})
	for _, c := range []struct {
		name, content string
		want          Cause
	}{
		{"unix.txt", "a\r\nb\r\n", LineEnds},
		{"windows.txt", "a\nb\n", LineEnds},
		{"unix.txt", "a\r\nc\r\n", 0},
		{"SHA256SUMS", string(bytes.ReplaceAll(sealed["SHA256SUMS"], []byte("\n"), []byte("\r\n"))), LineEnds},
		{"SHA256SUMS", string(sealed["SHA256SUMS"]) + "\r\n", 0},
		{"A.otf", pointer, LFSPointer},
		{"unix.txt", pointer, LFSPointer},
		{"A.otf", "<HTML>", WebPage},
		{"index.html", "<html><p>", 0},
	} {
		files := maps.Clone(sealed)
		files[c.name] = []byte(c.content)
		r := judged(files)
		at := slices.IndexFunc(r.All(), func(f *File) bool { return f.Relative == c.name })
		if got := r.All()[at].Cause; got != c.want || !slices.Equal(r.Changed, []string{c.name}) {
			t.Errorf("%s as %.20q: the cause is %d, and %q changed", c.name, c.content, got, r.Changed)
		}
	}
}

func TestAWOFFsOwnBlocksAreUncoveredOutsideAGoodSeal(t *testing.T) {
	signed := signedBy(foundry, "bold")
	web := func(metadata, private string) map[string][]byte {
		return map[string][]byte{"A.woff": kit.WOFF(signed, metadata, private)}
	}
	for what, c := range map[string]struct {
		files map[string][]byte
		want  []Block
	}{
		"none":              {web("", ""), nil},
		"both":              {web("<metadata/>", "order 42"), []Block{WOFFMetadata, WOFFPrivate}},
		"sealed":            {sealedBy(foundry, web("<metadata/>", "order 42")), nil},
		"a stranger's seal": {sealedBy(selfSigned, web("", "order 42")), []Block{WOFFPrivate}},
	} {
		f := judged(c.files).Files[0]
		if got := f.UncoveredBlocks(); !slices.Equal(got, c.want) || f.Status() != dsig.Trusted {
			t.Errorf("%s: it is %s, with %v uncovered", what, f.Status(), got)
		}
	}
}

func TestWhatFilesUnpackToCountsTowardsTheirReleasesLimit(t *testing.T) {
	woff := kit.WOFF(bare, "", "")
	binary.BigEndian.PutUint32(woff[16:], 120<<20)

	// Its header tells of a small font, and its directory of a table of 120 MB.
	woff2 := kit.PackWOFF2(kit.Table{Tag: "zero", Data: make([]byte, 1<<21)})[:100]
	copy(woff2[48+5:], "\xBC\x80\x80\x00")

	const members = 8000
	collection := binary.BigEndian.AppendUint32([]byte("ttcf\x00\x01\x00\x00"), members)
	collection = append(collection, bytes.Repeat(binary.BigEndian.AppendUint32(nil, 12+4*members), members)...)
	collection = append(collection, "\x00\x01\x00\x00\x00\x20"...)

	for what, c := range map[string]struct{ file, label []byte }{
		"WOFF": {woff, nil}, "WOFF2": {woff2, nil}, "collection": {collection, nil}, "label": {bare, make([]byte, 1<<20)},
	} {
		files := map[string][]byte{}
		for i := range 40 {
			files[fmt.Sprint(i, ".ttf")] = c.file
			if c.label != nil {
				files[fmt.Sprint(i, ".ttf.label")] = c.label
			}
		}
		if r := judged(files); !errors.Is(r.Problem, source.ErrOverBudget) || r.Status() != dsig.Malformed {
			t.Errorf("%s: got %v", what, r.Problem)
		}
	}
	if r := judged(map[string][]byte{"A.woff": woff, "B.woff2": woff2}); r.Problem != nil {
		t.Errorf("two are refused: %v", r.Problem)
	}
}
