package e2e

import (
	"bytes"
	"crypto/rand"
	"crypto/x509"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	fake "github.com/fontseal/fontseal/app/internal/identity/service/servicetest"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// The program runs where there is no network but loopback, so that it can reach
// neither a real service nor a metadata address.
func TestSigningServices(t *testing.T) {
	fake.LoopbackOnly(t, func() {
		for name, try := range map[string]func(*pipeline){
			"Artifact Signing signs a family":             (*pipeline).signsInArtifactSigning,
			"Key Vault signs a family":                    (*pipeline).signsInKeyVault,
			"KMS signs a family":                          (*pipeline).signsInKMS,
			"a short-lived certificate needs a stamp":     (*pipeline).needsAStamp,
			"a batch outlasts a key, a token and a limit": (*pipeline).outlastsChanges,
			"a subscriber stays the same signer":          (*pipeline).staysTheSameSigner,
			"a refusal leaves the fonts alone":            (*pipeline).explainsRefusals,
			"an interrupt ends polling":                   (*pipeline).stopsPolling,
			"the manual's GitHub workflow":                (*pipeline).followsTheWorkflow,
			"the manual's gftools-builder steps":          (*pipeline).followsTheBuilder,
		} {
			t.Run(name, func(t *testing.T) { try(newPipeline(t)) })
		}
	})
}

// pipeline is a build machine with an empty profile, that Azure knows by a secret.
type pipeline struct {
	*testing.T
	world        *fake.World
	entra        *fake.Entra
	home, stamps string
}

const familySize = 4

func newPipeline(t *testing.T) *pipeline {
	p := &pipeline{T: t, world: fake.Isolate(t), home: t.TempDir(), stamps: serveStamps(t)}
	p.entra = p.world.Entra()
	t.Setenv("FONTSEAL_HOME", p.home)
	t.Setenv("AZURE_TENANT_ID", fake.Tenant)
	t.Setenv("AZURE_CLIENT_ID", fake.ClientID)
	t.Setenv("AZURE_CLIENT_SECRET", fake.ClientSecret)
	return p
}

// family returns fonts that all differ, so that no signature fits another.
func (p *pipeline) family() (folder string, fonts []string) {
	folder = p.TempDir()
	for i := range familySize {
		fonts = append(fonts, kit.Write(folder, fmt.Sprint(i, ".otf"), smallFont(4*i)))
	}
	return folder, fonts
}

func (p *pipeline) untouched(folder string, fonts []string) {
	p.Helper()
	for i, font := range fonts {
		if !bytes.Equal(kit.Read(font), smallFont(4*i)) || len(kit.Must(os.ReadDir(folder))) != familySize {
			p.Fatalf("%s or its folder was changed", font)
		}
	}
}

func (p *pipeline) run(status int, args ...string) string {
	p.Helper()
	out := exits(p, status, cli(p), args...)
	p.holdsNoSecret("the output", out)
	return out
}

func (p *pipeline) holdsNoSecret(what, text string) {
	p.Helper()
	if strings.Contains(text, "token-") || strings.Contains(text, "made-up") {
		p.Errorf("%s holds a secret:\n%s", what, text)
	}
}

func (p *pipeline) signing(folder string, args ...string) []string {
	return append([]string{"sign", "--timestamp", p.stamps, "--in-place", folder}, args...)
}

func (p *pipeline) paid(server *fake.Server, want int64) {
	p.Helper()
	if got := server.Signatures.Swap(0); got != want {
		p.Errorf("%d signatures were paid for, want %d", got, want)
	}
}

// signs uses a key by its locator, and then as a stored identity to seal a release.
func (p *pipeline) signs(server *fake.Server, locator string, certs ...string) {
	p.Helper()
	named := []string{"--key", locator}
	for _, file := range certs {
		named = append(named, "--cert", file)
	}
	folder, fonts := p.family()
	out := p.run(0, p.signing(folder, named...)...)
	says(p, out, "up to 4 signatures", "4 signed.")
	if strings.Index(out, "signatures") > strings.Index(out, ".otf") || strings.Contains(out, "expires") {
		p.Errorf("the count comes late, or there is talk of expiry:\n%s", out)
	}
	p.paid(server, familySize)
	kit.SecondOpinion(p, rootFile, true, fonts...)
	says(p, p.run(0, p.signing(folder, named...)...), "no signatures")

	name := rand.Text()
	says(p, p.run(0, slices.Concat([]string{"identity", "import", "--name", name, locator}, certs)...), "Added")
	p.paid(server, 0)
	folder, fonts = p.family()
	says(p, p.run(0, "release", "seal", "--identity", name, "--timestamp", p.stamps, "--in-place", folder), "up to 5 signatures")
	p.paid(server, familySize+1)
	p.run(0, "release", "verify", "--roots", rootFile, folder)
	kit.SecondOpinion(p, rootFile, true, fonts...)
	kit.Check(filepath.WalkDir(p.home, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			p.holdsNoSecret(path, string(kit.Read(path)))
		}
		return err
	}))
}

var (
	serviceCA = root.Issue("Service CA", kit.CA)
	rsaAndEC  = []kit.Party{serviceCA.IssueTo(kit.RSAKey(), "Acme Type"), serviceCA.Issue("Curved Type")}
)

func (p *pipeline) signsInArtifactSigning() {
	server := p.entra.Artifact(root)
	p.signs(server.Server, server.Locator)
}

func (p *pipeline) signsInKeyVault() {
	p.Setenv("AZURE_CLIENT_SECRET", "")
	p.Setenv("FONTSEAL_PASSWORD", p.entra.Token(fake.VaultResource))
	for _, holder := range rsaAndEC {
		server := p.entra.Vault(holder)
		p.signs(server.Server, server.Locator, kit.Write(p.TempDir(), "ca.pem", serviceCA.CertPEM()))
	}
}

func (p *pipeline) signsInKMS() {
	held := fake.KMSKeys(rsaAndEC...)
	server := p.world.Before(p.world.LocalKMS(held...))
	for i, named := range []string{held[0].Alias, fake.KMSPrefix + "key/" + held[1].ID} {
		p.signs(server, "aws-kms:"+named, kit.Write(p.TempDir(), "acme.pem", held[i].CertPEM()))
	}

	folder, fonts := p.family()
	cert := kit.Write(p.TempDir(), "acme.pem", held[0].CertPEM())
	says(p, p.run(1, p.signing(folder, "--key", "aws-kms:"+held[0].ID)...), "--cert")
	says(p, p.run(1, p.signing(folder, "--key", "aws-kms:"+held[0].ID+"?region=us-east-1&profile=none", "--cert", cert)...), "no AWS profile")
	says(p, p.run(1, p.signing(folder, "--key", "aws-kms:arn:aws:kms:us-east-1:111122223333:key/"+held[0].ID, "--cert", cert)...), "check the region")
	p.untouched(folder, fonts)
}

func (p *pipeline) needsAStamp() {
	server := p.entra.Artifact(root)
	folder, fonts := p.family()
	for _, command := range [][]string{{"sign", "--in-place"}, {"release", "seal", "--in-place"}, {"label", "sign"}} {
		says(p, p.run(2, append(command, "--key", server.Locator, folder)...), "--timestamp http://timestamp.acs.microsoft.com")
	}
	p.paid(server.Server, 0)

	p.stamps = kit.Serve(p, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) })
	if out := p.run(1, p.signing(folder, "--key", server.Locator)...); strings.Contains(out, "leave out --timestamp") {
		p.Errorf("the advice can't be followed:\n%s", out)
	}
	p.untouched(folder, fonts)
}

func (p *pipeline) outlastsChanges() {
	server := p.entra.Artifact(root)
	server.RotateAt = 3
	p.entra.SetLife(time.Minute) // so short that Azure's library keeps no copy
	var asked atomic.Int64
	throttle := fake.Answer(":sign", 3, http.StatusTooManyRequests, "")
	server.Break(func(w http.ResponseWriter, r *http.Request) bool {
		if r.Method == http.MethodPost && asked.Add(1) == 5 {
			p.entra.Revoke()
		}
		return throttle(w, r)
	})
	folder, fonts := p.family()
	says(p, p.run(0, p.signing(folder, "--key", server.Locator)...), "asks to slow down", "4 signed.")
	p.paid(server.Server, familySize)
	kit.SecondOpinion(p, rootFile, true, fonts...)
	if out := p.run(0, "verify", "--json", "--roots", rootFile, folder); len(distinct(out, `"fingerprint":"`)) != 2 {
		p.Errorf("the fonts are not under two certificates:\n%s", out)
	}
}

// distinct returns the different JSON strings that follow a prefix.
func distinct(text, prefix string) map[string]bool {
	values := map[string]bool{}
	for _, rest := range strings.Split(text, prefix)[1:] {
		value, _, _ := strings.Cut(rest, `"`)
		values[value] = true
	}
	return values
}

func (p *pipeline) staysTheSameSigner() {
	server := p.entra.Artifact(root)
	exported := filepath.Join(p.TempDir(), "acme.pem")
	p.run(0, "identity", "import", server.Locator)
	p.run(0, "identity", "export", "Acme Type", exported)
	asAcme := func(folder string, more ...string) []string {
		return p.signing(folder, append(more, "--identity", "Acme Type")...)
	}
	mondays, _ := p.family()
	p.run(0, asAcme(mondays)...)

	tuesday := server.Rotate("Acme Type", 1)
	says(p, p.run(0, asAcme(mondays)...), "no signatures")
	says(p, p.run(0, asAcme(mondays, "--description", "Anew")...), "4 signed.") // with no --replace
	p.run(0, "verify", "--roots", rootFile, "--signer", exported, mondays)
	says(p, p.run(0, "identity", "import", server.Locator), "Acme Type")
	if listed := p.run(0, "identity", "list"); strings.Count(listed, "\n") != 1 {
		p.Errorf("a new day made a new identity:\n%s", listed)
	}

	forger := kit.NewRoot("Other Root")
	both := kit.Write(p.TempDir(), "roots.pem", append(root.CertPEM(), forger.CertPEM()...))
	for _, other := range []kit.Party{
		server.Rotate("Acme Type", 2),
		forger.Issue("Acme Type", func(c *x509.Certificate) { c.UnknownExtKeyUsage = tuesday.Cert().UnknownExtKeyUsage }),
	} {
		server.Rotate("Acme Type", 1)
		theirs, _ := p.family()
		p.run(0, p.signing(theirs, "--key", kit.Write(p.TempDir(), "key.pem", append(other.KeyPEM(), other.CertPEM()...)))...)
		p.run(0, "verify", "--roots", both, theirs)
		p.run(1, "verify", "--roots", both, "--signer", exported, theirs)
		says(p, p.run(1, asAcme(theirs)...), "--replace")
	}
}

func (p *pipeline) explainsRefusals() {
	signing := p.entra.Artifact(root)
	vault := p.entra.Vault(rsaAndEC[0])
	folder, fonts := p.family()
	for _, c := range []struct {
		server  *fake.Server
		locator string
		fault   fake.Fault
		want    string
	}{
		{vault.Server, vault.Locator, fake.Answer("/sign", -1, 403, `{"error":{"code":"Forbidden"}}`), "ask for the roles"},
		{vault.Server, vault.Locator, fake.Answer("/sign", -1, 403, `{"error":{"code":"KeyDisabled"}}`), "enable it there"},
		{vault.Server, vault.Locator, fake.Answer("/sign", -1, 200, `{"value":"AQID"}`), "does not match the certificate"},
		{signing.Server, signing.Locator, fake.Answer(":sign", -1, 401, ""), "may have expired"},
		{signing.Server, signing.Locator, fake.Answer("certchain", -1, 403, ""), "the account's own region"},
		{signing.Server, signing.Locator, fake.Answer(":sign", -1, 429, `{"error":{"code":"QuotaExceeded"}}`), "is used up; raise it"},
	} {
		c.server.Break(c.fault)
		says(p, p.run(1, p.signing(folder, "--key", c.locator)...), c.want)
		p.untouched(folder, fonts)
	}
}

func (p *pipeline) stopsPolling() {
	server := p.entra.Artifact(root)
	polled := make(chan struct{}, 1)
	server.Polls = -1
	server.Break(func(_ http.ResponseWriter, r *http.Request) bool {
		if r.Method == http.MethodGet && server.Signatures.Load() > 0 {
			select {
			case polled <- struct{}{}:
			default:
			}
		}
		return false
	})
	folder, fonts := p.family()
	var out bytes.Buffer
	command := exec.CommandContext(p.Context(), cli(p), p.signing(folder, "--key", server.Locator)...)
	command.Stdout = &out
	command.Stderr = &out
	kit.Check(command.Start())
	select {
	case <-polled:
	case <-time.After(time.Minute):
		p.Fatal("the service was never polled")
	}
	kit.Check(command.Process.Signal(os.Interrupt))
	_ = command.Wait()
	if command.ProcessState.ExitCode() != 1 || strings.Contains(out.String(), "within a minute") {
		p.Errorf("%v:\n%s", command.ProcessState, &out)
	}
	p.untouched(folder, fonts)
}

func TestTheLibrariesImportNoService(t *testing.T) {
	for line := range strings.Lines(string(kit.Run(t, kit.Root(), "go", "list", "-deps", "./sfnt/...", "./dsig/..."))) {
		for _, unwanted := range []string{"github.com/Azure", "github.com/aws", "github.com/fontseal/fontseal/app/internal/identity"} {
			if strings.HasPrefix(line, unwanted) {
				t.Errorf("they import %s", line)
			}
		}
	}
}
