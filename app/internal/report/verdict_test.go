package report

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/judge"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestEachVerdictIsOneShortSentenceWithItsReasonsOnce(t *testing.T) {
	lone := testRoot.Issue("Test CA", kit.CA).Issue("Acme Type")
	lone.Certificates = lone.Certificates[:1]
	for _, c := range []struct {
		file                    *judge.File
		badge, headline, reason string
	}{
		{verdictOn(signedBy(acme)), "Signed", "Signed by Acme Type.", "Unchanged since"},
		{verdictOn(signedBy(stranger)), "Unconfirmed", "Unchanged, but the signer can't be confirmed.", "no one else vouches"},
		{verdictOn(signedBy(lone)), "Unconfirmed", "Unchanged, but the signer can't be confirmed.", "the signer left it out"},
		{verdictOn(signedBy(stranger), stranger), "Signed by you", "Signed by you.", "check page"},
		{verdictOn(tampered(signedBy(acme))), "Changed", "Changed after it was signed.", "Its outlines differ."},
		{verdictOn(tampered(signedBy(stranger)), stranger), "Changed", "Changed after you signed it.", "as you signed them"},
		{verdictOn(bare), "Unsigned", "Not signed.", ""},
		{verdictOn(tampered(bare)), "Needs repair", "Not signed.", "a repair can mend"},
	} {
		if badge, headline := FileBadge(c.file).Word, Headline(c.file); badge != c.badge || headline != c.headline {
			t.Errorf("got %q and %q, want %q and %q", badge, headline, c.badge, c.headline)
		}
		all := slices.Concat([]string{c.headline}, Reasons(c.file), Warnings(c.file))
		if !strings.Contains(strings.Join(all[1:], " "), c.reason) || len(slices.Compact(slices.Sorted(slices.Values(all)))) != len(all) {
			t.Errorf("want %q, and nothing twice, in %q", c.reason, all)
		}
	}
}

func TestHoldingTheKeyChangesNothingThatAScriptReads(t *testing.T) {
	changed := tampered(signedBy(stranger))
	if own, other := JSON(verdictOn(changed, stranger)), JSON(verdictOn(changed)); !bytes.Equal(own, other) {
		t.Errorf("got\n%s\nand\n%s", own, other)
	}
	font := signedBy(stranger)
	if own, other := JSON(verdictOn(font, stranger)), JSON(verdictOn(font)); !bytes.Equal(own, other) || !bytes.Contains(own, []byte(`"status":"untrusted"`)) {
		t.Errorf("got\n%s\nand\n%s", own, other)
	}
}

func TestNamesFromCertificatesAndFilesStayText(t *testing.T) {
	const name = "<b>Acme\x1b[2J\u202e\u200b"
	r := judged(sealedBy(testRoot.Issue(name), map[string][]byte{name + ".otf": signedBy(testRoot.Issue(name))}))
	f := r.Files[0]
	document := Document{Files: r.All(), Releases: []*judge.Release{r}}
	html := string(kit.Must(document.HTML()))
	shown := []string{Headline(f), Sentence(f), ReleaseSentence(r), string(JSON(f)), string(ReleaseJSON(r)), html, string(kit.Must(document.JSON()))}
	for _, fact := range slices.Concat(Facts(f, 0), SignatureFacts(f, f.Signatures()[0]), CertificateFacts(f.Signatures()[0].Certificate)) {
		shown = append(shown, fact.Value)
	}
	for _, s := range shown {
		if strings.ContainsAny(s, "\x1b\u202e\u200b") {
			t.Errorf("a hidden character got through: %.300q", s)
		}
	}
	if strings.Contains(html, "<b>Acme") || !strings.Contains(html, "&lt;b&gt;Acme") {
		t.Error("the name became markup")
	}
	var read struct{ Signatures []struct{ Signer string } }
	kit.Check(json.Unmarshal(JSON(f), &read))
	if read.Signatures[0].Signer != name {
		t.Errorf("JSON gives the signer as %q", read.Signatures[0].Signer)
	}
}

func TestAFileNameIsMadeOfLettersAndDigits(t *testing.T) {
	for name, want := range map[string]string{
		"Acme Type, Inc.": "Acme-Type-Inc.crt", "../../.ssh/x": "ssh-x.crt", "\u202e/": "certificate.crt", "Schriftgießerei": "Schriftgießerei.crt",
		strings.Repeat("é", 200): strings.Repeat("é", 60) + ".crt",
	} {
		if got := FileName(name, ".crt"); got != want {
			t.Errorf("%q gives %q, want %q", name, got, want)
		}
	}
}
