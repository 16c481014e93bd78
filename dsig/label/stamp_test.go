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
		l, stamper := signed(acme), &dsig.Stamper{Server: dsig.TimestampServer{URL: kit.Serve(t, kit.NewTSA(t, by.Issue("Stamps", kit.Stamping)).Handle)}}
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
	good, field := stamped(root), regexp.MustCompile(`\("TimeStamp" "[^"]*"\)`)
	want(t, judgeLater(good, content), dsig.Trusted, "")
	want(t, judgeLater(strings.ReplaceAll(good, "\n", "\r\n"), content), dsig.Trusted, "")
	want(t, judgeLater(good, "another file"), dsig.Modified, "")
	want(t, judgeLater(field.ReplaceAllString(good, ""), content), dsig.Untrusted, "no time stamp")
	want(t, judgeLater(field.ReplaceAllString(stamped(root), field.FindString(good)), content), dsig.Untrusted, "another signature")
	want(t, judgeLater(stamped(kit.NewRoot("Other")), content), dsig.Untrusted, "not among the trusted")
	want(t, judgeLater(field.ReplaceAllString(good, strings.Repeat("$0", 9)), content), dsig.Malformed, "limit")
}
