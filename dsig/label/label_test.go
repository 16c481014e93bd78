package label

import (
	"bytes"
	"crypto/md5"
	"crypto/sha1"
	"crypto/x509"
	"encoding/asn1"
	"encoding/base64"
	"fmt"
	"html"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

const content = "the released file"

var (
	root = kit.NewRoot("Test Root")
	acme = root.Issue("Test Issuer", kit.CA).Issue("Acme Type Föundry")
	b64  = base64.StdEncoding.EncodeToString
)

func options() dsig.VerifyOptions {
	pool := new(trust.Pool)
	kit.Check(pool.Add(root.Cert().Raw))
	return dsig.VerifyOptions{Roots: pool}
}

func signed(by ...kit.Party) *Label {
	l := kit.Must(New("Acme Sans #1.woff2", "Acme Type Föundry", strings.NewReader(content)))
	for _, p := range by {
		kit.Check(l.Sign(dsig.Signer(p)))
	}
	return l
}

func judge(text, file string) *dsig.Report {
	labels, err := Parse([]byte(text))
	if err != nil {
		return &dsig.Report{Status: dsig.Malformed, Reason: err.Error()}
	}
	return kit.Must(Verify(labels, "Acme Sans #1.woff2", strings.NewReader(file), options()))
}

func want(t *testing.T, report *dsig.Report, status dsig.Status, says string) {
	t.Helper()
	if all := report.Reason + strings.Join(report.Notes, ";"); report.Status != status || !strings.Contains(all, says) {
		t.Errorf("got %s (%s), want %s (%s)", report.Status, all, status, says)
	}
}

func TestTheSpecificationsExamples(t *testing.T) {
	spec := string(kit.Read(kit.Shared(t, "spec/signed-labels.txt")))
	between := func(from, to string) string {
		_, rest, _ := strings.Cut(spec, from)
		inside, _, _ := strings.Cut(rest, to)
		return inside
	}
	printed := strings.Join(strings.Fields(between("would have no\ncarriage-returns.)", "Step 4:")), " ")
	for _, example := range []string{between("insert it in the label\n", "Step 3:"), between("of the label and insert it in the label\n", "And now we have"), printed} {
		if got := string(kit.Must(Parse([]byte(example)))[0].Canonical()); got != printed || len(got) < 300 {
			t.Errorf("got  %s\nwant %s", got, printed)
		}
	}
	want(t, judge(between("Step 1: creates a PICS 1.1 label\n", "Step 2:"), content), dsig.Unsigned, "no signature")
	both := between("hashes of the referenced information resource.\n", "In this example") + between("An example sigblock extension:\n", "Detailed Syntax")
	report := judge(`(PICS-1.1 "http://example.com" l `+both+` r (a 1))`, content)
	for _, note := range []string{"PGP key", "never fetched", "key is not in the label"} {
		want(t, report, dsig.Invalid, note) // its numbers are made up
	}
}

func TestListsInheritServiceOptions(t *testing.T) {
	labels := kit.Must(Parse([]byte(`(PICS-1.1 "http://a" by "A" until "1995-12-31T23:59:30.5-0000" md5 "eA==" comment "z" comment "y"
		labels for "http://a/1" ratings (Size (1 2:3.5) b -1) error (not-labeled "http://a/2")
		( BY "B" GENERIC True complete-label "http://a/full" for "http://a/" r (a 0) )
		"http://b" error service-unavailable error (no-ratings "none") "http://c" l on "1994.11.05T08:60-0500" r (c 1))`)))
	var got []string
	for _, l := range labels {
		got = append(got, string(l.Canonical()))
	}
	if want := []string{
		`( PICS-1.1 "http://a" l by "A" comment "y" comment "z" exp "1995-12-31T23:59:30.5-0000" for "http://a/1" r ( b -1 size ( 1 2:3.5 ) ) )`,
		`( PICS-1.1 "http://a" l by "B" comment "y" comment "z" exp "1995-12-31T23:59:30.5-0000" for "http://a/" full "http://a/full" gen true r ( a 0 ) )`,
		`( PICS-1.1 "http://c" l on "1994.11.05T08:60-0500" r ( c 1 ) )`,
	}; !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	for i, l := range kit.Must(Parse(Format(labels...))) {
		if string(l.Canonical()) != got[i] {
			t.Errorf("label %d changed in writing", i)
		}
	}
}

func TestALabelSurvivesHowItIsSavedAndCarried(t *testing.T) {
	l := signed(acme)
	text := string(Format(l))
	oneLine := strings.Join(strings.Fields(text), " ")
	reordered := *l
	reordered.options = slices.Clone(l.options)
	slices.Reverse(reordered.options)
	for name, variant := range map[string]string{
		"as written":      text,
		"CRLF":            strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(text, "\n", "\r"),
		"BOM":             "\uFEFF" + text,
		"UTF-16":          kit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)),
		"one line":        oneLine,
		"a word a line":   strings.ReplaceAll(oneLine, " ", "\n  "),
		"a broken string": strings.ReplaceAll(text, "REC-DSig", "REC-\r\n   DSig"),
		"upper case":      strings.NewReplacer("labels\n", "LABELS\n", "optional", "Optional", "ratings", "R").Replace(text),
		"reordered":       string(Format(&reordered)),
		"meta tag":        `<!DOCTYPE html><!-- <meta http-equiv="PICS-Label" content="("> --><META content="` + html.EscapeString(text) + `" HTTP-EQUIV=pics-label>`,
		"header":          "HTTP/1.1 200 OK\r\nServer: x\r\npics-label: " + strings.ReplaceAll(strings.TrimSpace(text), "\n", "\r\n ") + "\r\nVia: y\r\n\r\nPICS-Label: (",
	} {
		t.Run(name, func(t *testing.T) {
			report := judge(variant, content)
			want(t, report, dsig.Trusted, "")
			if report.Notes != nil || report.Signatures[0].Weaknesses != nil {
				t.Errorf("got %+v", report)
			}
		})
	}
}

func TestAnyChangeToTheFileOrASignedFieldFails(t *testing.T) {
	text := string(Format(signed(acme)))
	want(t, judge(text, content+" "), dsig.Modified, "")
	start := strings.Index(text, "extension (optional \""+sigblockURL)
	end := strings.Index(text, "ratings")
	for at, c := range []byte(text) {
		if at >= start && at < end || c == ' ' || c == '\n' || at < len("(PICS-1.1") {
			continue
		}
		if changed := text[:at] + string(c^1) + text[at+1:]; judge(changed, content).Status.Intact() {
			t.Fatalf("passes with byte %d changed:\n%s", at, changed[:at+1])
		}
	}
	want(t, judge(strings.Replace(text, "ratings", `comment "added" ratings`, 1), content), dsig.Invalid, "")
}

func TestParallelSignaturesTakeTheWorst(t *testing.T) {
	report := judge(string(Format(signed(acme, kit.Party{}.IssueTo(kit.RSAKey(), "Stranger")))), content)
	want(t, report, dsig.Untrusted, "self-signed")
	if report.Signatures[0].Status != dsig.Trusted {
		t.Errorf("got %+v", report.Signatures[0])
	}
}

func TestTheUnsignedDateEarnsNoTrust(t *testing.T) {
	text := regexp.MustCompile(`\("on" "[^"]*"`).ReplaceAllString(string(Format(signed(acme))), `("on" "2001.01.01T00:00+0000"`)
	want(t, judge(text, content), dsig.Trusted, "")
	later := options()
	later.Now = time.Now().Add(2 * kit.Year)
	want(t, kit.Must(Verify(kit.Must(Parse([]byte(text))), "renamed", strings.NewReader(content), later)), dsig.Untrusted, "has no time stamp")
}

func TestOpenSSLVerifiesOurSignature(t *testing.T) {
	for _, signer := range []kit.Party{acme, root.IssueTo(kit.RSAKey(), "Acme Type")} {
		l := kit.Must(Parse(Format(signed(signer))))[0]
		dir := t.TempDir()
		block, _ := l.extension(sigblockURL)
		kit.Write(dir, "signature", list(block...).find("SigCrypto").at(1).bytes())
		kit.Write(dir, "canonical", l.Canonical())
		kit.Write(dir, "public.der", signer.Cert().RawSubjectPublicKeyInfo)
		if out := kit.Run(t, dir, "openssl", "dgst", "-sha256", "-keyform", "der", "-verify", "public.der", "-signature", "signature", "canonical"); !bytes.Contains(out, []byte("Verified OK")) {
			t.Errorf("OpenSSL says %s", out)
		}
	}
}

// foreign builds labels as another program would, with OpenSSL's signatures.
type foreign struct {
	t   *testing.T
	dir string
}

var oldResinfo = fmt.Sprintf(`extension ( optional "%s" ( "%sMD5-1_0" "%s" ) ( "%[2]sSHA1-1_0" "%[4]s" ) )`,
	resinfoURL, specification, b64(new(md5.Sum([]byte(content)))[:]), b64(new(sha1.Sum([]byte(content)))[:]))

func (f foreign) sign(digest, canonical string) []byte {
	kit.Write(f.dir, "canonical", []byte(canonical))
	kit.Run(f.t, f.dir, "openssl", "dgst", digest, "-sign", "key.pem", "-out", "signature", "canonical")
	return kit.Read(f.dir, "signature")
}

func oldLabel(options, attribution, suite, fields string) string {
	return fmt.Sprintf(`(PICS-1.1 "http://s" %s labels %s extension (optional "%s" ("AttribInfo" %s) ("Signature" "%s%s" %s)) ratings (b 2 a 1))`,
		oldResinfo, options, sigblockURL, attribution, specification, suite, fields)
}

func TestRSAMD5LabelsFromOpenSSL(t *testing.T) {
	f := foreign{t, t.TempDir()}
	old := root.IssueTo(kit.RSAKey(), "Old Type", func(c *x509.Certificate) { c.EmailAddresses = []string{"old@example.com"} })
	kit.Write(f.dir, "key.pem", old.KeyPEM())
	cert := fmt.Sprintf(`("%s" "%s")`, x509URL, b64(old.Cert().Raw))
	crypto := func(canonical string) string { return ` ("SigCrypto" "` + b64(f.sign("-md5", canonical)) + `")` }
	canonical := func(options, ratings string) string {
		return `( PICS-1.1 "http://s" l ` + options + `r ( ` + ratings + ` ) )`
	}
	whole := crypto(canonical(oldResinfo+" ", "a 1 b 2"))
	byName := `("ByName" "old@example.com")`
	byKey := fmt.Sprintf(`("byKey" (("N" "%s") ("E" "AQAB")))`, b64(kit.RSAKey().N.Bytes()))
	for name, c := range map[string]struct {
		options, attribution, fields string
		status                       dsig.Status
		says                         string
	}{
		"ByName":                                {"", cert, byName + whole, dsig.Trusted, "does not say “released”"},
		"ByKey":                                 {"", cert, byKey + whole, dsig.Trusted, ""},
		"ByHash":                                {"", cert, `("ByHash" "` + b64(new(md5.Sum(old.Cert().RawSubjectPublicKeyInfo))[:]) + `")` + whole, dsig.Trusted, ""},
		"ByCert":                                {"", cert, fmt.Sprintf(`("ByCert" ("CN=Test Root" %d))`, old.Cert().SerialNumber) + whole, dsig.Trusted, ""},
		"prose form":                            {"", cert, byName + crypto(`(pics-1.1 "http://s" l `+oldResinfo+` r ( a 1 b 2 ))`), dsig.Trusted, ""},
		"bare key":                              {"", "", byKey + whole, dsig.Untrusted, "bare key"},
		"bare key beside a trusted certificate": {"", fmt.Sprintf(`("%s" "%s")`, x509URL, b64(root.Issue("Acme").Cert().Raw)), byKey + `("ByName" "Acme")` + whole, dsig.Invalid, ""},
		"exclude":                               {`until "1999.01.01T00:00+0000"`, cert, byName + `("exclude" (("options" "until") ("ratings" "b")))` + crypto(canonical(oldResinfo+" ", "a 1")), dsig.Trusted, ""},
		"include":                               {`by "x"`, cert, byName + `("include" (("ratings" "b") ("extensions" "` + resinfoURL + `")))` + crypto(canonical(oldResinfo+" ", "b 2")), dsig.Trusted, ""},
		"both":                                  {"", cert, byName + `("include" ()) ("exclude" ())` + whole, dsig.Malformed, "more than one"},
		"resinfo left out":                      {"", cert, byName + `("exclude" (("extensions" "` + resinfoURL + `")))` + crypto(canonical("", "a 1 b 2")), dsig.Malformed, "vouches for no file"},
		"generic":                               {`gen t for "http://a/"`, cert, byName + crypto(canonical(oldResinfo+` for "http://a/" gen t `, "a 1 b 2")), dsig.Malformed, "generic"},
		"label expired":                         {`exp "1999.01.01T00:00+0000"`, cert, byName + crypto(canonical(`exp "1999.01.01T00:00+0000" `+oldResinfo+" ", "a 1 b 2")), dsig.Untrusted, "label expired"},
		"mandatory unknown":                     {`extension (mandatory "http://x" 1)`, cert, byName + `("exclude" (("extensions" "http://x")))` + whole, dsig.Malformed, "unknown extension"},
		"certificate's URL":                     {"", `("` + x509URL + `" "http://127.0.0.1/cert")`, byName + whole, dsig.Malformed, "never fetched"},
	} {
		t.Run(name, func(t *testing.T) {
			report := judge(oldLabel(c.options, c.attribution, "RSA-MD5-1_0", c.fields), content)
			want(t, report, c.status, c.says)
			if c.status == dsig.Trusted && len(report.Signatures[0].Weaknesses) != 2 {
				t.Errorf("weaknesses: %v", report.Signatures[0].Weaknesses)
			}
		})
	}
	want(t, judge(oldLabel("", cert, "RSA-MD5-1_0", byName+whole), "another file"), dsig.Modified, "")
	want(t, judge(oldLabel("", cert, "ROT13-1_0", byName+whole), content), dsig.Malformed, "not checked")
}

func TestADSSLabelFromOpenSSL(t *testing.T) {
	f := foreign{t, t.TempDir()}
	kit.Run(t, f.dir, "openssl", "genpkey", "-genparam", "-algorithm", "DSA", "-pkeyopt", "pbits:1024", "-pkeyopt", "qbits:160", "-out", "parameters")
	kit.Run(t, f.dir, "openssl", "genpkey", "-paramfile", "parameters", "-out", "key.pem")
	var key struct {
		Version int
		PKCS8   struct {
			Algorithm  asn1.ObjectIdentifier
			Parameters struct{ P, Q, G *big.Int }
		}
		Private []byte
	}
	kit.Run(t, f.dir, "openssl", "pkcs8", "-topk8", "-nocrypt", "-in", "key.pem", "-outform", "der", "-out", "key.der")
	kit.Must(asn1.Unmarshal(kit.Read(f.dir, "key.der"), &key))
	var x *big.Int
	kit.Must(asn1.Unmarshal(key.Private, &x))
	var signature struct{ R, S *big.Int }
	kit.Must(asn1.Unmarshal(f.sign("-sha1", `( PICS-1.1 "http://s" l `+oldResinfo+` r ( a 1 b 2 ) )`), &signature))
	p := key.PKCS8.Parameters
	fields := fmt.Sprintf(`("ByKey" ("P" "%s") ("Q" "%s") ("G" "%s") ("Y" "%s")) ("SigCrypto" (("R" "%s") ("S" "%s")))`,
		b64(p.P.Bytes()), b64(p.Q.Bytes()), b64(p.G.Bytes()), b64(new(big.Int).Exp(p.G, x, p.P).Bytes()), b64(signature.R.Bytes()), b64(signature.S.Bytes()))
	report := judge(oldLabel("", "", "DSS-1_0", fields), content)
	want(t, report, dsig.Untrusted, "bare key")
	if !slices.Contains(report.Signatures[0].Weaknesses, "the signature uses DSA with SHA-1") {
		t.Errorf("weaknesses: %v", report.Signatures[0].Weaknesses)
	}
	want(t, judge(oldLabel(`by "x"`, "", "DSS-1_0", fields), content), dsig.Invalid, "")
}

func TestBadLabelsAreRefusedWithTheCause(t *testing.T) {
	const start = `(PICS-1.1 "http://s" l `
	for text, says := range map[string]string{
		strings.Repeat(" ", MaxSize+1):                           "limit of 1024 KB",
		strings.Repeat("(", 100000):                              "limit of 16",
		start + strings.Repeat("r (a 1) ", 300) + ")":            "limit of 256 labels",
		start + strings.Repeat(`comment "x" `, 100) + "r (a 1))": "limit of 64 options",
		string(Format(signed(slices.Repeat([]kit.Party{{Key: acme.Key, Certificates: acme.Certificates[:1]}}, 33)...))): "limit of 32 signatures",
		"hello":                            "no PICS label",
		start + `for "a" for "b" r (a 1))`: "twice",
		start + `on "yesterday" r (a 1))`:  "wrong form",
		start + `colour "red" r (a 1))`:    "unknown",
		start + `r (a b))`:                 "no number",
		start + `gen t r (a 1))`:           "generic",
		start + `r (a 1)`:                  "cut off",
		`(PICS-1.1 "http://s" extension (optional "` + sigblockURL + `") l r (a 1))`: "not allowed",
	} {
		want(t, judge(text, content), dsig.Malformed, says)
	}
}

func TestPropertyAnyFileNameComesBack(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 200 {
		var name string
		for range 1 + r.IntN(12) {
			name += string([]rune("aZ9 \"%#()\n\té字'")[r.IntN(14)])
		}
		l := kit.Must(New(name, name, strings.NewReader(content)))
		again := kit.Must(Parse(Format(l)))[0]
		if again.FileName() != name || !bytes.Equal(again.Canonical(), l.Canonical()) {
			t.Fatalf("%q came back as %q", name, again.FileName())
		}
	}
}

func FuzzLabel(f *testing.F) {
	f.Add(Format(signed(acme)))
	f.Add([]byte(oldLabel(`gen f exp "1999-01-01T00:60:00.1+0000"`, "", "DSS-1_0", `("ByKey" ("P" "Fw==") ("Q" "gw==") ("G" "Ag==") ("Y" "Aw==")) ("include" (("extensions" "`+resinfoURL+`"))) ("SigCrypto" ("R" "AQ==") ("S" "AQ=="))`)))
	f.Add([]byte(oldLabel("", "", "RSA-MD5-1_0", `("ByKey" ("N" "`+b64(bytes.Repeat([]byte{0xC5}, 128))+`") ("E" "Aw==")) ("SigCrypto" "AQ==")`)))
	f.Add([]byte("PICS-Label: (PICS-1.1 \"s\" l\r\n (r (a (1:2))) error (x))\r\n\r\n<meta http-equiv=PICS-Label content='(PICS-1.1 \"t\" l r ())'>"))
	trusted := options()
	f.Fuzz(func(t *testing.T, data []byte) {
		labels, err := Parse(data)
		if err != nil {
			return
		}
		if report := kit.Must(Verify(labels, "name", strings.NewReader("not the released file"), trusted)); report.Status == dsig.Trusted {
			t.Fatal("a file that nobody signed is trusted")
		}
		written := Format(labels...)
		again, err := Parse(written)
		if len(written) <= MaxSize && (err != nil || !slices.EqualFunc(labels, again, func(a, b *Label) bool { return bytes.Equal(a.Canonical(), b.Canonical()) })) {
			t.Fatalf("writing changed the labels (%v):\n%s", err, written)
		}
	})
}
