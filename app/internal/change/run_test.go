package change

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func fonts(t *testing.T, n int) string {
	dir := t.TempDir()
	for i := range n {
		kit.Write(dir, fmt.Sprintf("%03d.ttf", i), plain)
	}
	return dir
}

func TestAnExportDuringSigningIsNotOverwritten(t *testing.T) {
	dir := fonts(t, 1)
	o := runAll(context.Background(), signing(func() { kit.Write(dir, "000.ttf", []byte("newer work")) }), dir)[0]
	if !errors.Is(o.Err, safefile.ErrChanged) || string(kit.Read(dir, "000.ttf")) != "newer work" {
		t.Errorf("got %v", o.Err)
	}
}

func TestCancelLeavesEachFontSignedOrUntouched(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	outcomes := runAll(ctx, signing(cancel), fonts(t, 300))
	for _, o := range outcomes {
		if untouched := bytes.Equal(kit.Read(o.Path), plain); untouched != (o.Result == Cancelled) {
			t.Fatalf("%s: %s", o.Path, o.Sentence())
		}
	}
	if summary := Summary(Sign, outcomes); !strings.HasSuffix(summary, " cancelled") || strings.HasPrefix(summary, "0 ") {
		t.Errorf("the summary is %q", summary)
	}
}

func TestADeadTimestampServerIsNotAskedForEveryFont(t *testing.T) {
	var requests atomic.Int32
	r := signing(func() {})
	r.Options.Timestamp = TimestampServer(kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		w.WriteHeader(http.StatusNotFound)
	}), false, "")
	for _, o := range runAll(context.Background(), r, fonts(t, 300)) {
		if !errors.Is(o.Err, dsig.ErrTimestamp) || !bytes.Equal(kit.Read(o.Path), plain) {
			t.Fatalf("%s: %s", o.Path, o.Sentence())
		}
	}
	if requests.Load() > 150 {
		t.Errorf("%d requests", requests.Load())
	}
}

func TestUntrustedNamesStayText(t *testing.T) {
	const name = "Evil\x1b[2J\u202E\n<b>/../x"
	dir := fonts(t, 1)
	runAll(context.Background(), Request{Action: Sign, Key: keys.InMemory(dsig.Signer(kit.Party{}.Issue(name))), Options: dsig.SignOptions{Description: name}}, dir)
	(&judge.Bench{Detail: true}).Inspect(context.Background(), source.Search{}.Find(t.Context(), []string{dir}).Inputs, func(f *judge.File) {
		s := f.Signatures()[0]
		shown := fmt.Sprint(report.Sentence(f), report.SignatureFacts(f, s), report.CertificateFacts(s.Certificate), string(report.JSON(f)))
		if strings.ContainsAny(shown, "\x1b\u202E\n") || !strings.Contains(shown, "Evil<U+001B>[2J<U+202E>") {
			t.Errorf("shown as %q", shown)
		}
		if page := kit.Must(report.Document{Files: []*judge.File{f}}.HTML()); bytes.Contains(page, []byte("<b>/")) || !bytes.Contains(page, []byte("&lt;b&gt;/")) {
			t.Errorf("the report is %s", page)
		}
	})
	if got := report.FileName(name, ".pem"); got != "Evil-2J-b-x.pem" {
		t.Errorf("the file's name is %q", got)
	}
}
