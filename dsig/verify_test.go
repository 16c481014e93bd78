package dsig

import (
	"bytes"
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/ber"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func passes(data []byte) bool {
	font, err := sfnt.Parse(data)
	return err == nil && Verify(font, VerifyOptions{}).Status.Intact()
}

func signedOfEachKind() map[string]*sfnt.Font {
	unpadded := kit.Font(kit.Tables()...)
	return map[string]*sfnt.Font{
		"DSIG last":   signed(plain(), acme, SignOptions{}),
		"DSIG inside": signed(parse(unpadded[:len(unpadded)-3]), acme, SignOptions{}),
		"collection":  signed(parse(kit.Collection(kit.Tables(), kit.Tables()[:3])), acme, SignOptions{}),
	}
}

func TestNoChangedByteOutsideTheDSIGPasses(t *testing.T) {
	for name, font := range signedOfEachKind() {
		record, _ := font.DSIG()
		if !passes(font.Bytes()) {
			t.Fatalf("%s does not pass unchanged", name)
		}
		for at := range font.Bytes() {
			if at >= int(record.Offset) && at < int(record.Offset+record.Length) {
				continue
			}
			for _, delta := range []byte{1, 2, 4, 0x80, 0xFC, 0xFD, 0xFF} {
				data := slices.Clone(font.Bytes())
				data[at] += delta
				if passes(data) {
					t.Fatalf("%s passes with %d added to byte %d", name, delta, at)
				}
			}
		}
	}
}

func TestAChangeWithMendedChecksumsIsModified(t *testing.T) {
	changed := parse(bytes.Replace(signed(plain(), acme, SignOptions{}).Bytes(), []byte("profile"), []byte("Profile"), 1))
	want(t, verify(changed), Modified, "")
	want(t, verify(kit.Must(changed.Repair())), Modified, "")
}

func TestClearingTheLockFlagIsModified(t *testing.T) {
	want(t, verify(withPackets(0, forge(acme, nil))), Modified, "")
}

func TestNoAppendedBytePasses(t *testing.T) {
	fonts := signedOfEachKind()
	fonts["WOFF"] = signed(parse(kit.WOFF(plain().Bytes(), "", "")), acme, SignOptions{})
	fonts["flags 0"] = signed(plain(), acme, SignOptions{Unlocked: true})
	for name, font := range fonts {
		for _, extra := range []string{"\x00", "\x00\x00", "\x00\x01", "\x00\x00\x00\x00", "x", "a payload"} {
			data := append(slices.Clone(font.Bytes()), extra...)
			if passes(data) || font.Format() == sfnt.Single && passes(kit.Adjust(data)) {
				t.Errorf("%s passes with %q appended", name, extra)
			}
		}
	}
}

// A DSIG in the middle of another table leaves the digest right, while a
// renderer reads the DSIG's bytes as that table's.
func TestNoDSIGSplicedIntoAnotherTablePasses(t *testing.T) {
	good := signed(plain(), acme, SignOptions{}).Bytes()
	start, length := kit.Place(good, "DSIG")
	glyf, glyfLength := kit.Place(good, "glyf")
	for at := glyf + 4; at < glyf+glyfLength; at += 4 {
		data := kit.Insert(good[:start], at, good[start:][:length])
		be.PutUint32(kit.Record(data, "DSIG")[8:], uint32(at))
		want(t, verify(parse(kit.Adjust(data))), Malformed, "spacing")
	}
}

func TestNoChangedByteInsideThePacketCrashesOrChangesTheSigner(t *testing.T) {
	packet := counterSigned(forge(acme, nil), stamper, time.Now())
	pool := poolOf(root)
	statuses := map[Status]int{}
	for at := range packet {
		changed := slices.Clone(packet)
		changed[at]++
		report := Verify(withPackets(lockFlag, changed), VerifyOptions{Roots: pool})
		statuses[report.Status]++
		if report.Status == Trusted && !report.Signatures[0].Certificate.Equal(acme.Cert()) {
			t.Fatalf("byte %d changes the trusted signer", at)
		}
	}
	if statuses[Invalid] == 0 || statuses[Malformed] == 0 || statuses[Untrusted] == 0 || statuses[Modified] > 0 {
		t.Errorf("verdicts: %v", statuses)
	}
}

func TestWhoEarnsNoTrust(t *testing.T) {
	noFurtherCAs := func(c *x509.Certificate) { c.MaxPathLen, c.MaxPathLenZero = 0, true }
	critical := func(c *x509.Certificate) {
		c.ExtraExtensions = []pkix.Extension{{Id: asn1.ObjectIdentifier{1, 2, 3}, Critical: true, Value: []byte{5, 0}}}
	}
	tls := kit.For(x509.ExtKeyUsageServerAuth)
	for _, link := range []kit.Option{func(*x509.Certificate) {}, sha1Signed} { // crypto/x509 judges only the first
		for _, c := range []struct {
			signer kit.Party
			reason string
		}{
			{acme.Issue("Sub", link), "not a certificate authority"},
			{root.Issue("CA", kit.CA, func(c *x509.Certificate) { c.KeyUsage = x509.KeyUsageCRLSign }).Issue("Sub", link), "not a certificate authority"},
			{issuer.Issue("Web", tls, link), "not for code signing"},
			{issuer.Issue("Any", kit.For(x509.ExtKeyUsageAny), link), "not for code signing"},
			{issuer.Issue("None", kit.For(), link), "not for code signing"},
			{issuer.Issue("Cipher", func(c *x509.Certificate) { c.KeyUsage = x509.KeyUsageKeyEncipherment }, link), "not for code signing"},
			{root.Issue("Web CA", kit.CA, tls).Issue("Sub", link), "may not issue"},
			{root.Issue("Last CA", kit.CA, noFurtherCAs).Issue("CA", kit.CA).Issue("Sub", link), "so many authorities"},
			{issuer.Issue("Odd", critical, link), "critical extension"},
			{root.Issue("Old CA", kit.CA, kit.Valid(-3*kit.Year, -time.Hour)).Issue("Sub", link), "expired on"},
			{issuer.Issue("Early", kit.Valid(time.Hour, kit.Year), link), "not valid before"},
			{root.Issue("Narrow CA", kit.CA, func(c *x509.Certificate) { c.PermittedDNSDomains = []string{"a.example"} }).
				Issue("Sub", func(c *x509.Certificate) { c.DNSNames = []string{"b.example"} }, link), "constraint"},
			{kit.NewRoot("Test Root").Issue("Impostor", link), "did not sign it"},
			{kit.NewRoot("Other Root").Issue("Stranger", link), "“Other Root” is not among the trusted roots"},
			{kit.Party{}.Issue("Acme Type", link), "self-signed"},
		} {
			want(t, verify(withPackets(lockFlag, forge(c.signer, nil))), Untrusted, c.reason)
		}
	}
}

func TestASHA1LinkIsTrustedButWeak(t *testing.T) {
	report := verify(signed(plain(), issuer.Issue("Old Type", sha1Signed), SignOptions{}))
	want(t, report, Trusted, "")
	if len(report.Signatures[0].Weaknesses) != 1 {
		t.Errorf("weaknesses: %v", report.Signatures[0].Weaknesses)
	}
}

func TestAnMD5LinkEarnsNoTrust(t *testing.T) {
	old := kit.Party{}.IssueTo(kit.RSAKey(), "Old Root", kit.CA)
	dir := t.TempDir()
	kit.Write(dir, "ca.pem", append(old.CertPEM(), old.KeyPEM()...))
	kit.Write(dir, "key.pem", acme.KeyPEM())
	kit.Write(dir, "ext", []byte("extendedKeyUsage=codeSigning"))
	for digest, status := range map[string]Status{"-md5": Untrusted, "-sha256": Trusted} {
		kit.Run(t, dir, "openssl", "req", "-new", "-key", "key.pem", "-subj", "/CN=Leaf", "-out", "csr")
		kit.Run(t, dir, "openssl", "x509", "-req", digest, "-in", "csr", "-CA", "ca.pem", "-extfile", "ext", "-outform", "der", "-out", "leaf")
		leaf := kit.Party{Key: acme.Key, Certificates: []*x509.Certificate{kit.Must(x509.ParseCertificate(kit.Read(dir, "leaf")))}}
		want(t, Verify(signed(plain(), leaf, SignOptions{}), VerifyOptions{Roots: poolOf(old)}), status, map[Status]string{Untrusted: "MD5"}[status])
	}
}

func TestTrustingOneCertificateTrustsNothingItIssued(t *testing.T) {
	self := kit.Party{}.Issue("Solo Type")
	options := VerifyOptions{Roots: poolOf(self)}
	want(t, Verify(signed(plain(), self, SignOptions{}), options), Trusted, "")
	want(t, Verify(signed(plain(), self.Issue("Big Foundry"), SignOptions{}), options), Untrusted, "not a certificate authority")
}

func TestCertificatesThatCrossSignInLoopsEndQuickly(t *testing.T) {
	ca := kit.NewRoot("Loop")
	leaf := ca.Issue("Leaf")
	for range cms.MaxCertificates - 1 { // each verifies every other
		leaf.Certificates = append(leaf.Certificates, ca.IssueTo(ca.Key, "Loop", kit.CA).Cert())
	}
	if s := verify(withPackets(lockFlag, forge(leaf, nil))).Signatures[0]; !strings.Contains(s.Chain.Problem.Error(), "too tangled") {
		t.Errorf("got %v", s.Chain.Problem)
	}
}

func TestTheOtherEditionsAreRecognised(t *testing.T) {
	zeroed := slices.Clone(plain().Bytes())
	head, _ := kit.Place(zeroed, "head")
	clear(zeroed[head+8:][:4])
	for edition, covered := range map[Edition][]byte{
		EditionCurrent: append(plain().Bytes(), 0, 1),
		Edition2002:    append(zeroed, 0, 1),
		EditionISO:     plain().Bytes(),
	} {
		digest := sha256.Sum256(covered)
		packet := kit.Must(cms.Sign(acme.Key, acme.Certificates, newMessage(crypto.SHA256, digest[:], "", "")))
		report := verify(withPackets(lockFlag, packet))
		want(t, report, Trusted, "")
		if report.Signatures[0].Edition != edition {
			t.Errorf("%s is taken for %s", edition, report.Signatures[0].Edition)
		}
		want(t, verify(withPackets(0, packet)), Modified, "")
	}
}

func TestPacketsThatAreNotAFontsSignature(t *testing.T) {
	good := forge(acme, nil)
	program := forge(acme, func(m *cms.Message) {
		m.Hashed = bytes.Replace(m.Hashed, oidLink.Encode(), ber.MustOID("1.3.6.1.4.1.311.2.1.15").Encode(), 1)
		m.Content = ber.Encode(ber.Sequence, m.Hashed)
	})
	otherType := ber.MustOID("1.3.6.1.4.1.311.2.1.5")
	ofOtherType := forge(acme, func(m *cms.Message) { m.Type = otherType })
	crowd := kit.Party{Key: acme.Key, Certificates: slices.Repeat(acme.Certificates, 40)}
	endorsed := good
	for range maxEndorsements + 1 {
		endorsed = counterSigned(endorsed, acme, time.Now())
	}
	for i, c := range []struct {
		packets [][]byte
		status  Status
		reason  string
	}{
		{[][]byte{program}, Malformed, "another kind of file"},
		{[][]byte{ofOtherType}, Malformed, "content type"},
		{[][]byte{bytes.Replace(ofOtherType, otherType.Encode(), oidIndirectData.Encode(), 1)}, Invalid, "type is not the one"},
		{[][]byte{forge(kit.Party{Key: kit.ECKey(), Certificates: acme.Certificates}, nil)}, Invalid, "key"},
		{[][]byte{append(slices.Clone(good), "smuggled"...)}, Malformed, "other data follows"},
		{[][]byte{good, []byte("stub")}, Malformed, ""},
		{[][]byte{append(slices.Clone(good), 0, 0, 0)}, Trusted, ""},
		{[][]byte{bytes.Repeat([]byte{0x30, 0x80}, 100000)}, Malformed, "nested deeper"},
		{[][]byte{forge(crowd, nil)}, Malformed, "limit of 64 certificates"},
		{[][]byte{endorsed}, Malformed, "limit of 8"},
		{slices.Repeat([][]byte{good}, maxSignatures), Trusted, ""},
		{slices.Repeat([][]byte{good}, maxSignatures+1), Malformed, "limit is 32"},
		{[][]byte{make([]byte, maxTableSize)}, Malformed, "limit of 1024 KB"},
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) { want(t, verify(withPackets(lockFlag, c.packets...)), c.status, c.reason) })
	}
}

// The seeds' keys are new in every process, so no input can be trusted but one
// that this process signed; the font is the same for all.
func FuzzDSIG(f *testing.F) {
	packet := forge(acme, func(m *cms.Message) {
		m.Attributes[1] = cms.EncodeAttribute(oidOpusInfo, encodeOpusInfo("Name", "https://example.com"))
	})
	f.Add(table{lockFlag, [][]byte{counterSigned(packet, stamper, time.Now())}}.encode())
	f.Add(table{0, [][]byte{withToken(packet, stamper, time.Now(), nil), []byte("stub")}}.encode())
	pool := poolOf(root)
	font := plain()
	f.Fuzz(func(t *testing.T, data []byte) {
		with := kit.Must(font.WithDSIG(append([]byte{}, data...)))
		SignerChains(with)
		for _, s := range Verify(with, VerifyOptions{Roots: pool}).Signatures {
			if s.Status == Trusted && !s.Certificate.Equal(acme.Cert()) {
				t.Fatalf("%s is trusted", s.Certificate.Subject)
			}
		}
	})
}

func TestAShortRSAKeyIsWeakAnywhereInAChain(t *testing.T) {
	short := kit.Must(rsa.GenerateKey(rand.Reader, 2047))
	oldRoot := kit.Party{}.IssueTo(short, "Old Root", kit.CA)
	stampedBy := func(by kit.Party) []byte { return withToken(forge(acme, nil), by, time.Now(), nil) }
	for name, c := range map[string]struct {
		packet     []byte
		weaknesses int
	}{
		"nowhere":        {forge(issuer.IssueTo(kit.RSAKey(), "Signer"), nil), 0},
		"the signer":     {forge(issuer.IssueTo(short, "Signer"), nil), 1},
		"the issuer":     {forge(root.IssueTo(short, "CA", kit.CA).Issue("Signer"), nil), 1},
		"the root":       {forge(oldRoot.Issue("Signer"), nil), 1},
		"the stamper":    {stampedBy(root.IssueTo(short, "Stamps", kit.Stamping)), 1},
		"a stamp's root": {stampedBy(oldRoot.Issue("Stamps", kit.Stamping)), 1},
	} {
		s := Verify(withPackets(lockFlag, c.packet), VerifyOptions{Roots: poolOf(root, oldRoot)}).Signatures[0]
		if s.Status != Trusted || len(s.Weaknesses) != c.weaknesses {
			t.Errorf("%s: it is %s, with the weaknesses %q", name, s.Status, s.Weaknesses)
		}
	}
}
