package label

import (
	"context"
	"errors"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestOnlyItsOwnTrustedStampLetsALabelOutliveItsCertificate(t *testing.T) {
	stamped := func(by kit.Party) string {
		l := signed(acme)
		stamper := &dsig.Stamper{Server: dsig.TimestampServer{URL: kit.Serve(t, kit.NewTSA(t, by.Issue("Stamps", kit.Stamping)).Handle)}}
		kit.Check(l.AddTimestamp(context.Background(), stamper, nil))
		if err := l.AddTimestamp(context.Background(), stamper, nil); !errors.Is(err, dsig.ErrStamped) {
			t.Errorf("stamping twice gives %v", err)
		}
		return string(Format(l))
	}
	later := options()
	later.Now = time.Now().Add(2 * kit.Year)
	judgeLater := func(text, file string) *dsig.Report {
		return kit.Must(Verify(kit.Must(Parse([]byte(text))), "Acme Sans #1.woff2", strings.NewReader(file), later))
	}
	good := stamped(root)
	field := regexp.MustCompile(`\("TimeStamp" "[^"]*"\)`)
	want(t, judgeLater(good, content), dsig.Trusted, "")
	want(t, judgeLater(strings.ReplaceAll(good, "\n", "\r\n"), content), dsig.Trusted, "")
	want(t, judgeLater(good, "another file"), dsig.Modified, "")
	want(t, judgeLater(field.ReplaceAllString(good, ""), content), dsig.Untrusted, "no time stamp")
	want(t, judgeLater(field.ReplaceAllString(stamped(root), field.FindString(good)), content), dsig.Untrusted, "another signature")
	want(t, judgeLater(stamped(kit.NewRoot("Other")), content), dsig.Untrusted, "not among the trusted")
	want(t, judgeLater(field.ReplaceAllString(good, strings.Repeat("$0", 9)), content), dsig.Malformed, "limit")
}

func TestTheChecksForetellWhatALabelTakes(t *testing.T) {
	friend := root.Issue("Friend")
	l := signed(acme)
	kit.Check(l.Sign(dsig.Signer(friend)))
	address := kit.Serve(t, kit.NewTSA(t, root.Issue("Stamps", kit.Stamping)).Handle)
	stamper := &dsig.Stamper{Server: dsig.TimestampServer{URL: address}, Roots: options().Roots}

	older := &dsig.Stamper{Server: dsig.TimestampServer{URL: address, Kind: dsig.Authenticode}}
	if _, err := l.CheckAddTimestamp(older, nil); !errors.Is(err, dsig.ErrTimestamp) {
		t.Errorf("the older protocol gives %v", err)
	}
	if n := kit.Must(l.CheckAddTimestamp(stamper, nil)); n != 2 {
		t.Errorf("two signatures need %d stamps", n)
	}
	kit.Check(l.AddTimestamp(context.Background(), stamper, friend.Cert()))
	if n := kit.Must(l.CheckAddTimestamp(stamper, nil)); n != 1 {
		t.Errorf("with one stamped, %d are needed", n)
	}
	if _, err := l.CheckAddTimestamp(stamper, friend.Cert()); !errors.Is(err, dsig.ErrStamped) {
		t.Errorf("the stamped one gives %v", err)
	}

	for l.CheckSign(friend.Certificates) == nil {
		kit.Check(l.Sign(dsig.Signer(friend)))
	}
	full := kit.Must(Verify([]*Label{l}, l.FileName(), strings.NewReader(content), options()))
	want(t, full, dsig.Trusted, "")
	kit.Check(l.Sign(dsig.Signer(friend)))
	want(t, kit.Must(Verify([]*Label{l}, l.FileName(), strings.NewReader(content), options())), dsig.Malformed, "limit")
}
