package checkpage

import (
	"bytes"
	"crypto/x509"
	"encoding/asn1"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var (
	root         = kit.NewRoot("Root")
	intermediate = root.Issue("Intermediate", kit.CA)
	acme         = intermediate.Issue("Acme Type")
	neighbour    = intermediate.Issue("Another Customer")
)

// sources is the folder "site" with a stand-in for the program, which the tests
// in app/page build and run.
func sources() fstest.MapFS {
	files := fstest.MapFS{}
	for _, entry := range kit.Must(site.ReadDir("site")) {
		files["site/"+entry.Name()] = &fstest.MapFile{Data: kit.Must(site.ReadFile("site/" + entry.Name()))}
	}
	files["site/checker.bin"], files["site/wasm_exec.js"] = &fstest.MapFile{}, &fstest.MapFile{}
	files["site/outlines.bin"] = &fstest.MapFile{Data: []byte("a program")}
	return files
}

func foundryOf(parties ...kit.Party) *Foundry {
	f := new(Foundry)
	for _, p := range parties {
		f.Add(Signer(p.Cert()))
	}
	return f
}

func trusts(f *Foundry, p kit.Party, usage trust.Usage) bool {
	return kit.Must(f.Pool()).Chain(p.Cert(), p.Certificates[1:], usage, time.Now()).Problem == nil
}

func TestAChainPublishesOnlyItsSigner(t *testing.T) {
	for name, file := range map[string][]*x509.Certificate{
		"in order":      {acme.Cert(), intermediate.Cert(), root.Cert()},
		"root first":    {root.Cert(), intermediate.Cert(), acme.Cert()},
		"with a gap":    {acme.Cert(), root.Cert()},
		"with no chain": {acme.Cert()},
	} {
		f := new(Foundry)
		f.Add(FromFile(file)...)
		if f.Name != "Acme Type" || !trusts(f, acme, trust.CodeSigning) || trusts(f, neighbour, trust.CodeSigning) {
			t.Errorf("%s: %q publishes %d certificates", name, f.Name, len(f.Certificates))
		}
	}
}

func TestOfAuthoritiesTheLowestIsPublishedWithACaution(t *testing.T) {
	f := new(Foundry)
	f.Add(FromFile([]*x509.Certificate{root.Cert(), intermediate.Cert()})...)
	if !trusts(f, neighbour, trust.CodeSigning) || trusts(f, root.Issue("Outsider"), trust.CodeSigning) {
		t.Error("it is not just the intermediate that counts")
	}
	if caution := f.Certificates[0].Caution(); !strings.Contains(caution, "authority") {
		t.Errorf("the caution is %q", caution)
	}
}

func TestCautions(t *testing.T) {
	for want, p := range map[string]kit.Party{
		"lasts only days": root.Issue("Daily", kit.Valid(-time.Hour, 72*time.Hour)),
		"not for code":    root.Issue("Web", kit.For(x509.ExtKeyUsageServerAuth)),
		"expired":         root.Issue("Old", kit.Valid(-2*kit.Year, -kit.Year)),
	} {
		if got := Signer(p.Cert()).Caution(); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got := Signer(acme.Cert()).Caution(); got != "" {
		t.Errorf("got %q of a sound certificate", got)
	}
}

func TestOtherRootsCountForStampsAlone(t *testing.T) {
	f := foundryOf(acme)
	f.AddStampRoots([]roots.Trusted{{DER: root.Cert().Raw}, {DER: kit.Party{}.Issue("A Colleague").Cert().Raw}})
	if !trusts(f, root.Issue("Stamper", kit.Stamping), trust.TimeStamping) || trusts(f, neighbour, trust.CodeSigning) {
		t.Error("the root does not count for stamps alone")
	}
	if len(f.StampRoots) != 1 {
		t.Error("a colleague's certificate would be published")
	}
}

func TestOnlyRootsThatCouldStampTheFoundrysSignaturesArePublished(t *testing.T) {
	began := acme.Cert().NotBefore
	current, ended := root.Cert().Raw, kit.Party{}.Issue("Ended", kit.CA, kit.Valid(-9*kit.Year, -8*kit.Year)).Cert().Raw
	for name, c := range map[string]struct {
		trusted []roots.Trusted
		want    int
	}{
		"the system's and the list's copy": {[]roots.Trusted{{DER: current}, {DER: current}}, 1},
		"expired before the foundry began": {[]roots.Trusted{{DER: ended}}, 0},
		"disabled before":                  {[]roots.Trusted{{DER: current, Terms: trust.Terms{Disabled: began.Add(-time.Second)}}}, 0},
		"disabled since":                   {[]roots.Trusted{{DER: current, Terms: trust.Terms{Disabled: began.Add(time.Second)}}}, 1},
		"for other usages":                 {[]roots.Trusted{{DER: current, Terms: trust.Terms{TimeStamping: trust.Term{Excluded: true}}}}, 0},
		"withdrawn":                        {[]roots.Trusted{{DER: current, Terms: trust.Terms{TimeStamping: trust.Term{Withdrawn: true}}}}, 0},
	} {
		f := foundryOf(acme)
		f.AddStampRoots(c.trusted)
		if len(f.StampRoots) != c.want {
			t.Errorf("%s: %d are published", name, len(f.StampRoots))
		}
	}
}

func TestEveryCertificateOfASubscriberCounts(t *testing.T) {
	subscriber := func(number int) kit.Option {
		return func(c *x509.Certificate) {
			c.UnknownExtKeyUsage = []asn1.ObjectIdentifier{{1, 3, 6, 1, 4, 1, 311, 97, number, 2, 3, 4}}
		}
	}
	stored := intermediate.Issue("Acme Type", subscriber(1), kit.Valid(-96*time.Hour, -24*time.Hour))
	written := new(Foundry)
	written.Add(FromFile([]*x509.Certificate{root.Cert(), stored.Cert(), intermediate.Cert()})...)
	if caution := written.Certificates[0].Caution(); caution != "" {
		t.Error(caution)
	}
	f := new(Foundry) // as the page has it
	kit.Check(json.Unmarshal(kit.Must(json.Marshal(written)), f))
	for name, c := range map[string]struct {
		signer kit.Party
		ours   bool
	}{
		"today's":                 {intermediate.Issue("Acme Type", subscriber(1)), true},
		"from another issuer":     {root.Issue("Second", kit.CA).Issue("Acme Type", subscriber(1)), true},
		"another subscriber":      {intermediate.Issue("Acme Type", subscriber(9)), false},
		"no subscriber":           {acme, false},
		"copied, and self-signed": {kit.Party{}.Issue("Acme Type", subscriber(1)), false},
	} {
		published := f.Published(dsig.Signature{Certificate: c.signer.Cert(), Certificates: c.signer.Certificates})
		if trusted := trusts(f, c.signer, trust.CodeSigning); trusted != c.ours || published != c.ours {
			t.Errorf("%s: trusted is %t, and published %t", name, trusted, published)
		}
	}
	if !trusts(f, root.Issue("Stamper", kit.Stamping), trust.TimeStamping) {
		t.Error("the service's stamps don't count")
	}
}

func TestTheNameStaysText(t *testing.T) {
	index := kit.Must(foundryOf(root.Issue(`<script src=//x>"&`+"\u202e")).render(sources(), Records{}))[indexFile]
	if bytes.Count(index, []byte("<script")) != 1 || bytes.ContainsRune(index, '\u202e') {
		t.Errorf("the name became markup:\n%s", index)
	}
}

func TestAPageReplacesOnlyAPage(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "site", "check")
	kit.Check(foundryOf(acme, neighbour).publishAs(sources(), Publication{Folder: folder}))
	first := kit.Read(folder, indexFile)
	kit.Write(folder, "certificate-3.crt", []byte("the user's own"))

	kit.Check(foundryOf(neighbour).publishAs(sources(), Publication{Folder: folder, Drop: fingerprints(acme)}))
	if _, err := os.Stat(filepath.Join(folder, "certificate-2.crt")); err == nil {
		t.Error("a retired certificate is still offered")
	}
	address := func(index []byte) string { return strings.SplitAfter(string(index), foundryFile)[1][:15] }
	if address(first) == address(kit.Read(folder, indexFile)) {
		t.Error("a browser would keep the earlier keys")
	}
	if !bytes.Equal(kit.Read(folder, "certificate.crt"), kit.Party{Certificates: neighbour.Certificates[:1]}.CertPEM()) {
		t.Error("the certificate offered is not the foundry's")
	}

	if err := foundryOf(acme, neighbour, root).publishAs(sources(), Publication{Folder: folder}); err == nil {
		t.Error("the user's certificate-3.crt was replaced")
	}
	for _, name := range []string{indexFile, "check.css"} {
		theirs := t.TempDir()
		kit.Write(theirs, name, []byte("the foundry's home page"))
		err := foundryOf(acme).publishAs(sources(), Publication{Folder: theirs})
		if err == nil || !strings.Contains(err.Error(), name) || len(kit.Must(os.ReadDir(theirs))) != 1 ||
			!slices.Equal(kit.Read(theirs, name), []byte("the foundry's home page")) {
			t.Errorf("beside another's %s: %v", name, err)
		}
	}
}

func TestWithoutTheProgramNothingIsWritten(t *testing.T) {
	files, folder := sources(), filepath.Join(t.TempDir(), "check")
	delete(files, "site/checker.bin")
	if err := foundryOf(acme).publishAs(files, Publication{Folder: folder}); !errors.Is(err, ErrNotBuilt) {
		t.Errorf("got %v", err)
	}
	if _, err := os.Stat(folder); err == nil {
		t.Error("the folder was made")
	}
}
