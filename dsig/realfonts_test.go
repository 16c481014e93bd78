package dsig

import (
	"bytes"
	"crypto"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

// realFamily is a Debian package whose fonts keep their makers' signatures. The
// values agree with those of an independent verifier.
type realFamily struct {
	debianPackage, folder string
	signer, root, stamper string
	digest                crypto.Hash
	stamped               map[string]string // by file, in UTC
}

var realFamilies = []realFamily{{
	debianPackage: "fonts-open-sans",
	folder:        "/usr/share/fonts/truetype/open-sans",
	signer:        "Monotype Imaging Inc.",
	root:          "Class 3 Public Primary Certification Authority",
	stamper:       "VeriSign Time Stamping Services Signer - G2",
	digest:        crypto.SHA1,
	stamped: map[string]string{
		"OpenSans-Bold.ttf":            "2011-05-05 16:55:08",
		"OpenSans-BoldItalic.ttf":      "2011-05-05 16:55:09",
		"OpenSans-CondLight.ttf":       "2011-05-05 16:55:09",
		"OpenSans-CondLightItalic.ttf": "2011-05-05 16:55:09",
		"OpenSans-ExtraBold.ttf":       "2011-05-05 16:55:09",
		"OpenSans-ExtraBoldItalic.ttf": "2011-05-05 16:55:09",
		"OpenSans-Italic.ttf":          "2011-05-05 16:55:10",
		"OpenSans-Light.ttf":           "2011-05-05 16:55:10",
		"OpenSans-LightItalic.ttf":     "2011-05-05 16:55:10",
		"OpenSans-Regular.ttf":         "2011-05-05 16:55:10",
		"OpenSans-Semibold.ttf":        "2011-05-05 16:55:10",
		"OpenSans-SemiboldItalic.ttf":  "2011-05-05 16:55:11",
	},
}, {
	debianPackage: "fonts-paratype",
	folder:        "/usr/share/fonts/truetype/paratype",
	signer:        "Paratype, Inc.",
	root:          "thawte Primary Root CA",
	stamper:       "Symantec Time Stamping Services Signer - G4",
	digest:        crypto.MD5,
	stamped: map[string]string{
		"PTC55F.ttf": "2014-05-26 05:43:33",
		"PTC75F.ttf": "2014-05-26 05:43:35",
		"PTF55F.ttf": "2014-05-21 12:13:30",
		"PTF56F.ttf": "2014-05-21 12:13:33",
		"PTF75F.ttf": "2014-05-21 12:13:35",
		"PTF76F.ttf": "2014-06-17 18:45:53",
		"PTM55F.ttf": "2014-06-16 14:16:46",
		"PTM75F.ttf": "2014-06-16 14:16:52",
		"PTN57F.ttf": "2014-05-26 05:43:41",
		"PTN77F.ttf": "2014-05-26 05:43:43",
		"PTS55F.ttf": "2014-05-26 05:43:45",
		"PTS56F.ttf": "2014-05-26 05:43:48",
		"PTS75F.ttf": "2014-05-26 05:43:47",
		"PTS76F.ttf": "2014-05-26 05:43:49",
		"PTZ55F.ttf": "2014-05-21 12:13:42",
		"PTZ56F.ttf": "2014-05-23 12:03:29",
	},
}}

func forEachRealFont(t *testing.T, test func(t *testing.T, family realFamily, name string, font *sfnt.Font)) {
	kit.NeedLinux(t, "Debian's fonts")
	for _, family := range realFamilies {
		if _, err := os.Stat(family.folder); err != nil {
			kit.Skip(t, family.debianPackage)
		}
		for name := range family.stamped {
			font := parse(kit.Read(filepath.Join(family.folder, name)))
			t.Run(name, func(t *testing.T) { test(t, family, name, font) })
		}
	}
}

func TestRealSignersAndTimeStampsAreRead(t *testing.T) {
	forEachRealFont(t, func(t *testing.T, family realFamily, name string, font *sfnt.Font) {
		report := Verify(font, VerifyOptions{})
		want(t, report, Untrusted, "not among the trusted roots")
		s := report.Signatures[0]
		if trust.Name(s.Certificate) != family.signer || s.Chain.MissingRoot != family.root {
			t.Errorf("signed by %q under %q", trust.Name(s.Certificate), s.Chain.MissingRoot)
		}
		if s.Digest != family.digest || s.Edition != EditionCurrent || len(s.Weaknesses) == 0 || !report.Locked {
			t.Errorf("got the digest %s by the rule %q, the weaknesses %q and the lock %t", s.Digest, s.Edition, s.Weaknesses, report.Locked)
		}
		stamp := s.Timestamp
		if !stamp.Intact || stamp.Kind != Authenticode || stamp.Time.Format(time.DateTime) != family.stamped[name] {
			t.Errorf("the stamp is %+v", stamp)
		}
		if stamper := trust.Name(stamp.Chain.Certificates[0]); stamper != family.stamper {
			t.Errorf("stamped by %q", stamper)
		}
	})
}

// The fonts don't carry their roots, so the highest authorities that they do carry
// stand in.
func TestARealSignatureOutlivesItsCertificateByItsStampAlone(t *testing.T) {
	highest := func(chain trust.Chain) []byte { return chain.Certificates[len(chain.Certificates)-1].Raw }
	forEachRealFont(t, func(t *testing.T, _ realFamily, _ string, font *sfnt.Font) {
		s := Verify(font, VerifyOptions{}).Signatures[0]
		var roots trust.Pool
		kit.Check(roots.Add(highest(s.Chain)))
		if cause := Verify(font, VerifyOptions{Roots: &roots}).Signatures[0].Cause; cause != CauseStampUntrusted {
			t.Errorf("without the stamp's authority, the cause is %q", cause)
		}
		kit.Check(roots.AddForTimeStamps(highest(s.Timestamp.Chain)))
		want(t, Verify(font, VerifyOptions{Roots: &roots}), Trusted, "")
	})
}

func TestSigningARealFontHashesTheBytesThatItsMakerDid(t *testing.T) {
	forEachRealFont(t, func(t *testing.T, _ realFamily, _ string, font *sfnt.Font) {
		hash, theirs, err := signedDigest(packetOf(font))
		kit.Check(err)
		resigned := signed(kit.Must(Remove(font)), acme, SignOptions{})
		want(t, verify(resigned), Trusted, "")
		digests := &digester{font: resigned, flags: lockFlag}
		if ours := kit.Must(digests.digest(hash, EditionCurrent)); !bytes.Equal(ours, theirs) {
			t.Errorf("we hash to %x, and they to %x", ours, theirs)
		}
	})
}

func TestAChangedBitInARealFontIsNoticed(t *testing.T) {
	forEachRealFont(t, func(t *testing.T, _ realFamily, _ string, font *sfnt.Font) {
		edited := bytes.Clone(font.Bytes())
		offset, length := kit.Place(edited, "glyf")
		edited[offset+length/2] ^= 1
		want(t, Verify(parse(kit.Adjust(edited)), VerifyOptions{}), Modified, "")
	})
}
