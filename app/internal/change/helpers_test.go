package change

import (
	"context"
	"crypto"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var (
	acme  = kit.Party{}.Issue("Acme Type")
	rival = kit.Party{}.Issue("Other Foundry")
	plain = kit.Font(kit.Tables()...)
)

// TestMain keeps the tests out of the user's own profile.
func TestMain(m *testing.M) {
	home := kit.Must(os.MkdirTemp("", "fontseal-change"))
	defer func() { _ = os.RemoveAll(home) }()
	kit.Check(os.Setenv("FONTSEAL_HOME", home))
	m.Run()
}

// style returns a font that is like no other.
func style(name string) []byte {
	return kit.Font(append(kit.Tables(), kit.Table{Tag: "CFF ", Data: []byte(name)})...)
}

// inTree makes a new folder with the given files the working one.
func inTree(t *testing.T, files map[string][]byte) { t.Chdir(kit.WriteAll(kit.TempDir(t), files)) }

func by(p kit.Party, action Action, out string) Request {
	return Request{Action: action, Key: keys.InMemory(dsig.Signer(p)), OutputFolder: out}
}

// hooked runs something each time before it signs.
type hooked struct {
	crypto.Signer
	hook func()
}

func (h hooked) Sign(r io.Reader, digest []byte, o crypto.SignerOpts) ([]byte, error) {
	h.hook()
	return h.Signer.Sign(r, digest, o)
}

func signing(hook func()) Request {
	return Request{Action: Sign, Key: keys.InMemory(dsig.Signer{Key: hooked{acme.Key, hook}, Certificates: acme.Certificates})}
}

// attempt runs a request as the command line would.
func attempt(ctx context.Context, r Request, paths ...string) (outcomes []Outcome, err error) {
	emit := func(o Outcome) { outcomes = append(outcomes, o) }
	if r.Action != Seal {
		err = r.Run(ctx, r.Search().Find(ctx, paths).Inputs, emit)
		return outcomes, err
	}
	sealing, err := r.PlanSeal(ctx, paths[0], nil)
	if err == nil {
		_, err = sealing.Run(ctx, emit)
	}
	return outcomes, err
}

func runAll(ctx context.Context, r Request, paths ...string) []Outcome {
	return kit.Must(attempt(ctx, r, paths...))
}

// said runs a request, and returns all that the user would read.
func said(r Request, paths ...string) string {
	outcomes, err := attempt(context.Background(), r, paths...)
	var lines []string
	if err != nil {
		lines = append(lines, "Not changed: "+err.Error())
	}
	for _, o := range outcomes {
		lines = append(lines, filepath.ToSlash(o.Destination)+": "+o.Sentence())
	}
	return strings.Join(lines, "\n")
}

// does runs a request that must refuse nothing, and returns the files that changed.
func does(t *testing.T, r Request, paths ...string) []string {
	t.Helper()
	before := kit.FilesIn(".")
	if out := said(r, paths...); strings.Contains(out, "Not changed") {
		t.Fatal(out)
	}
	return kit.Differing(before, kit.FilesIn("."))
}

// refuses runs a request that must change nothing, and must say why.
func refuses(t *testing.T, why string, r Request, paths ...string) {
	t.Helper()
	before := kit.FilesIn(".")
	out := said(r, paths...)
	if changed := kit.Differing(before, kit.FilesIn(".")); !strings.Contains(out, why) || changed != nil {
		t.Errorf("want %q and no change, but %q changed:\n%s", why, changed, out)
	}
}

func verdictOn(path string) (file *judge.File) {
	new(judge.Bench).Inspect(context.Background(), source.Search{Labelled: true}.Find(context.Background(), []string{path}).Inputs, func(f *judge.File) { file = f })
	return file
}

func same(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
