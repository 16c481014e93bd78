package e2e

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestEveryKeyFormSignsWithATimeStamp(t *testing.T) {
	t.Setenv("FONTSEAL_PASSWORD", password)
	stamps := serveStamps(t)
	for form, files := range kit.KeyForms(t, acme, password) {
		t.Run(form, func(t *testing.T) {
			_, fonts := writeCopies(t, 1, smallFont(0))
			args := []string{"sign", "--timestamp", stamps, "--in-place", fonts[0], "--key", files[0]}
			for _, file := range files[1:] {
				args = append(args, "--cert", file)
			}
			if strings.HasPrefix(form, "pvk") { // as signcode did it
				args = append(args, "--legacy-timestamp")
			}
			exits(t, 0, cli(t), args...)
			kit.SecondOpinion(t, rootFile, true, fonts...)
		})
	}
}

func TestATokenSignsWithRSAAndECDSA(t *testing.T) {
	t.Setenv("SOFTHSM2_CONF", kit.NewToken(t, t.TempDir(), "Foundry token", acme, root.Issue("Curved Type")))
	stamps := serveStamps(t)
	uris := regexp.MustCompile(`pkcs11:\S+`).FindAllString(exits(t, 0, cli(t), "identity", "tokens", "--module", kit.SoftHSM), -1)
	if len(uris) != 2 {
		t.Fatalf("the token shows %q, want its two signers", uris)
	}
	for _, uri := range uris {
		folder, fonts := writeCopies(t, 6, smallFont(0))
		t.Setenv("FONTSEAL_PASSWORD", "111111")
		says(t, exits(t, 1, cli(t), "sign", "--key", uri, "--in-place", folder), "PIN is wrong")
		if !bytes.Equal(kit.Read(fonts[0]), smallFont(0)) {
			t.Fatal("a wrong PIN changed a font")
		}
		t.Setenv("FONTSEAL_PASSWORD", kit.TokenPIN)
		exits(t, 0, cli(t), "sign", "--key", uri, "--timestamp", stamps, "--in-place", folder)
		kit.SecondOpinion(t, rootFile, true, fonts...)
		exits(t, 0, cli(t), "label", "sign", "--key", uri, fonts[0])
		exits(t, 0, cli(t), "label", "verify", "--roots", rootFile, fonts[0])
	}
}

// plugIn gives the programs a token that holds acme's key, and its PIN.
func plugIn(t *testing.T) kit.Token {
	t.Setenv("FONTSEAL_HOME", t.TempDir())
	t.Setenv("FONTSEAL_PASSWORD", kit.TokenPIN)
	return kit.PlugIn(t, "Foundry", acme)
}

func TestASlowTokenIsSaidToWaitForATouch(t *testing.T) {
	token := plugIn(t)
	folder, fonts := writeCopies(t, 2, smallFont(0))
	touch := token.AwaitTouch()
	command := exec.Command(cli(t), "sign", "--key", token.URI(), "--in-place", folder)
	defer time.AfterFunc(time.Minute, touch).Stop() // so that silence fails the test
	said := bufio.NewReader(kit.Must(command.StderrPipe()))
	kit.Check(command.Start())
	first, _ := said.ReadString('\n')
	touch()
	kit.Check(command.Wait())
	says(t, first, "The token may be waiting for a touch")
	kit.SecondOpinion(t, rootFile, false, fonts...)
}

func TestATokenThatIsPulledOutStopsTheBatchAndARerunFinishesIt(t *testing.T) {
	token := plugIn(t)
	folder, fonts := writeCopies(t, 12, smallFont(0))
	token.FailAfter(3)
	out := exits(t, 1, cli(t), "sign", "--key", token.URI(), "--in-place", folder)
	says(t, out, "check that it is still plugged in", "3 signed")
	if token.Asked() != 4 {
		t.Errorf("the token was asked %d times, want 4:\n%s", token.Asked(), out)
	}
	token.FailAfter(9)
	exits(t, 0, cli(t), "sign", "--key", token.URI(), "--in-place", folder)
	kit.SecondOpinion(t, rootFile, false, fonts...)
}

func TestACertificateThatShowsOnlyAfterLoginIsListedAndStored(t *testing.T) {
	token := plugIn(t)
	token.HideUntilLogin()
	listed := exits(t, 0, cli(t), "identity", "tokens", "--module", token.Driver)
	says(t, listed, "“Acme Type”")
	exits(t, 0, cli(t), "identity", "import", regexp.MustCompile(`pkcs11:\S+`).FindString(listed))
	folder, fonts := writeCopies(t, 1, smallFont(0))
	exits(t, 0, cli(t), "sign", "--identity", "Acme Type", "--in-place", folder)
	kit.SecondOpinion(t, rootFile, false, fonts...)

	t.Setenv("FONTSEAL_PASSWORD", "")
	says(t, exits(t, 1, cli(t), "identity", "tokens", "--module", token.Driver), "needs its PIN")
}

func TestAnAttestationCertificateDoesNotStandInForAnExpiredOne(t *testing.T) {
	token := plugIn(t)
	token.SetCertificates(t, root.IssueTo(acme.Key, "Acme Type", kit.Valid(-2*kit.Year, -kit.Year)),
		kit.NewRoot("Yubico PIV Attestation").IssueTo(acme.Key, "YubiKey PIV Attestation 9a", kit.For()))
	if listed := exits(t, 0, cli(t), "identity", "tokens", "--module", token.Driver); strings.Contains(listed, "YubiKey") {
		t.Errorf("the token lists %s", listed)
	}
	folder, fonts := writeCopies(t, 1, smallFont(0))
	says(t, exits(t, 1, cli(t), "sign", "--key", token.URI(), "--in-place", folder), "“Acme Type” expired on")

	renewal := kit.Write(t.TempDir(), "renewal.pem", acme.CertPEM())
	exits(t, 0, cli(t), "sign", "--key", token.URI(), "--cert", renewal, "--in-place", folder)
	kit.SecondOpinion(t, rootFile, false, fonts...)
}

// testdata/v1-identities holds what version 1 has come to allow since release 1.0:
// a root after the intermediates, and a service's locator. It is never made anew.
func TestLaterIdentitiesOfVersion1StillOpen(t *testing.T) {
	home := t.TempDir()
	kit.Check(os.CopyFS(home, os.DirFS("testdata/v1-identities")))
	t.Setenv("FONTSEAL_HOME", home)
	t.Setenv("FONTSEAL_PASSWORD", "sample")
	says(t, exits(t, 0, cli(t), "identity", "list"), "In a service (issued by Sample CA, in AWS KMS", "With a root (issued by Sample CA;")
	folder, _ := writeCopies(t, 1, smallFont(0))
	exits(t, 0, cli(t), "sign", "--identity", "With a root", "--in-place", folder)
	says(t, exits(t, 1, cli(t), "verify", folder), "Unchanged", "“Sample Root” is not among")
}

func TestABuildWithoutCgoSaysThatTokensAreUnavailable(t *testing.T) {
	program := build(t, "fontseal-cli-nocgo", "./app/fontseal-cli", "CGO_ENABLED=0")
	folder, _ := writeCopies(t, 1, smallFont(0))
	says(t, exits(t, 1, program, "sign", "--key", "pkcs11:token=any", "--in-place", folder), "unavailable")
	exits(t, 0, program, "sign", "--key", acmeFile, "--in-place", folder)
}
