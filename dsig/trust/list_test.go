package trust

import (
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

var (
	publisher = top.Issue("Publisher", kit.ListSigning, kit.Valid(-2*kit.Year, -kit.Year))
	listDate  = now.Add(-kit.Year - time.Hour)
	entry     = kit.Listed{Cert: top.Cert(), Properties: kit.Properties{
		9: kit.Usages(kit.UsageCode), 104: kit.FileTime(now), 122: kit.Usages(kit.UsageWeb), 126: {}, 127: kit.Usages(kit.UsageStamps),
	}}
)

func believe(data []byte, root *x509.Certificate) (*List, error) {
	list, err := ParseList(data)
	if err != nil {
		return nil, err
	}
	return list, list.Verify(root.Raw)
}

func TestWhoseListIsBelieved(t *testing.T) {
	list := func(by kit.Party, date time.Time) []byte { return kit.RootList(by, kit.UsageListSigning, date, entry) }
	sha1Link := func(c *x509.Certificate) { c.SignatureAlgorithm = x509.ECDSAWithSHA1 }
	for name, c := range map[string]struct {
		data    []byte
		problem string
	}{
		"its signer has since expired":  {list(publisher, listDate), ""},
		"dated after its signer ended":  {list(publisher, now), "expired on"},
		"dated before its signer began": {list(publisher, now.Add(-3*kit.Year)), "not valid before"},
		"by a code signer":              {list(top.Issue("Signer"), now), "not for signing lists"},
		"through a code signers' CA":    {list(top.Issue("CA", kit.CA, kit.For(x509.ExtKeyUsageCodeSigning)).Issue("P", kit.ListSigning), now), "may not issue"},
		"under another root":            {list(kit.NewRoot("Top").Issue("P", kit.ListSigning), now), "not Microsoft's"},
		"with another key":              {list(kit.Party{Key: kit.ECKey(), Certificates: publisher.Certificates}, listDate), "altered"},
		"through SHA-1":                 {list(top.Issue("P", kit.ListSigning, sha1Link), now), "SHA-1"},
		"of distrusted roots":           {kit.RootList(publisher, "1.3.6.1.4.1.311.10.3.30", listDate, entry), "another purpose"},
		"cut off":                       {list(publisher, listDate)[:300], "cut off"},
		"a root with no SHA-256":        {kit.RootList(publisher, kit.UsageListSigning, listDate, kit.Listed{Cert: top.Cert(), Properties: kit.Properties{98: {}}}), "hashes are missing"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := believe(c.data, top.Cert())
			wantProblem(t, err, c.problem)
		})
	}
	if _, err := ParseList(top.CertPEM()); !errors.Is(err, ErrNotList) {
		t.Errorf("PEM gives %v", err)
	}
}

// says is all that a caller learns from a list.
func says(l *List) (all []string) {
	for _, root := range l.Roots {
		all = append(all, fmt.Sprint(root.SHA1, root.SHA256, root.Terms, root.Name()))
	}
	return append(all, l.Date.String())
}

func TestNoChangedByteChangesWhatAListSays(t *testing.T) {
	good := kit.RootList(publisher, kit.UsageListSigning, listDate, entry)
	want := says(kit.Must(believe(good, top.Cert())))
	for at := range good {
		changed := slices.Clone(good)
		changed[at]++
		if list, err := believe(changed, top.Cert()); err == nil && !slices.Equal(says(list), want) {
			t.Fatalf("byte %d", at)
		}
	}
}

func TestAListFindsARootThatWasIssuedTwice(t *testing.T) {
	list := kit.Must(ParseList(kit.RootList(publisher, kit.UsageListSigning, listDate, entry)))
	if list.Find(kit.Party{}.IssueTo(top.Key, "Top", kit.CA).Cert().Raw) == nil || list.Find(kit.NewRoot("Top").Cert().Raw) != nil {
		t.Error("the name and the key must both match")
	}
}

func TestMicrosoftsOwnList(t *testing.T) {
	roots := map[string]*x509.Certificate{}
	for _, cert := range kit.Certificates(kit.Read(kit.Shared(t, "corpus/roots.pem"))) {
		roots[Name(cert)] = cert
	}
	data := kit.Read(kit.Shared(t, "cases/files/authroot.stl"))
	list := kit.Must(believe(data, roots["Microsoft Root Certificate Authority 2010"]))
	forFonts := 0
	for _, root := range list.Roots {
		if root.Terms.Serves(CodeSigning) || root.Terms.Serves(TimeStamping) {
			forFonts++
		}
	}
	if len(list.Roots) != 515 || forFonts != 371 || list.Date.Format(time.DateOnly) != "2026-04-22" {
		t.Errorf("%d roots, %d for fonts, of %v", len(list.Roots), forFonts, list.Date)
	}
	old := list.Find(roots["Microsoft Root Certificate Authority"].Raw)
	if old.Name() != "Microsoft Root Certificate Authority" || old.Terms.Disabled.Format(time.DateOnly) != "2021-08-01" || old.Terms.CodeSigning.LastIssue.Format(time.DateOnly) != "2017-04-30" {
		t.Errorf("%s has %+v", old.Name(), old.Terms)
	}
	_, err := believe(data, roots["Microsoft Root Certificate Authority 2011"])
	wantProblem(t, err, "not Microsoft's")
}

// The keys are new in every process, so no list can be believed but this one's.
func FuzzList(f *testing.F) {
	good := kit.RootList(publisher, kit.UsageListSigning, listDate, entry, kit.Listed{Cert: middle.Cert()})
	want := says(kit.Must(ParseList(good)))
	f.Add(good)
	f.Fuzz(func(t *testing.T, data []byte) {
		list, err := ParseList(data)
		if err != nil {
			return
		}
		list.Find(top.Cert().Raw)
		if got := says(list); list.Verify(top.Cert().Raw) == nil && !slices.Equal(got, want) {
			t.Fatal("another list is believed")
		}
	})
}
