package plan_test

import (
	"context"
	"encoding/base64"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

var (
	acme  = kit.Party{}.Issue("Acme Type")
	rival = kit.Party{}.Issue("Other Foundry")
	plain = kit.Font(kit.Tables()...)
)

// inRelease makes the folder Acme with a font and more files, and the same as Acme.zip.
func inRelease(t *testing.T, more map[string][]byte) {
	files := map[string][]byte{"Acme/A.ttf": plain}
	for name, data := range more {
		files["Acme/"+name] = data
	}
	t.Chdir(kit.WriteAll(kit.TempDir(t), files))
	t.Setenv("FONTSEAL_HOME", t.TempDir())
	kit.Write("", "Acme.zip", kit.Zip(files))
}

func planSeal(r plan.Request, path string) *plan.Plan {
	ctx := context.Background()
	r.Action = plan.Seal
	return kit.Must(plan.Make(ctx, plan.Judge(ctx, []string{path}, r), r, acme.Certificates))
}

// obstaclesOf and notesOf give "kind place" for each, as in the folder, sorted.
func obstaclesOf(p *plan.Plan) (all []string) {
	for _, o := range p.Obstacles() {
		all = append(all, fmt.Sprint(o.Kind, " ", strings.TrimPrefix(o.Place, "Acme/")))
	}
	slices.Sort(all)
	return all
}

func notesOf(p *plan.Plan) (all []string) {
	for _, note := range p.Notes {
		for _, place := range note.Places {
			all = append(all, fmt.Sprint(note.Kind, " ", strings.TrimPrefix(place, "Acme/")))
		}
	}
	slices.Sort(all)
	return all
}

func same(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAPlanHasEveryObstacleAndNotOnlyTheFirst(t *testing.T) {
	theirs := kit.Must(dsig.Sign(t.Context(), kit.Must(sfnt.Parse(plain)), dsig.Signer(rival), dsig.SignOptions{})).Bytes()
	inRelease(t, map[string][]byte{
		"Empty.ttf":  {},
		"Page.ttf":   []byte("<!DOCTYPE html>"),
		"Both.ttf":   append(theirs, "stray"...),
		"key.pem":    acme.KeyPEM(),
		"SHA256SUMS": []byte("by hand"),
	})
	for _, path := range []string{"Acme", "Acme.zip"} {
		p := planSeal(plan.Request{}, path)
		same(t, obstaclesOf(p), "damaged Empty.ttf", "damaged Page.ttf", "foreign-list SHA256SUMS",
			"needs-repair Both.ttf", "private-key key.pem", "signed-by-another Both.ttf")
		if p.Signatures() != 0 {
			t.Errorf("a plan that is stopped has %d signatures", p.Signatures())
		}

		agreed := planSeal(plan.Request{Consent: plan.Consent{Repair: true, Discard: true, ReplaceList: true}}, path)
		same(t, obstaclesOf(agreed), "damaged Empty.ttf", "damaged Page.ttf", "private-key key.pem")
	}
}

func TestAnExpiredCertificateIsAnObstacleUnlessItIsRenewedDaily(t *testing.T) {
	inRelease(t, nil)
	expired := kit.Party{}.Issue("Acme Type", kit.Valid(-48*time.Hour, -time.Hour))
	for shortLived, want := range map[bool]int{false: 1, true: 0} {
		r := plan.Request{Action: plan.Sign, ShortLived: shortLived, Timestamp: plan.TimestampServer("", false, "")}
		p := kit.Must(plan.Make(t.Context(), plan.Judge(t.Context(), []string{"Acme"}, r), r, expired.Certificates))
		if len(p.General) != want {
			t.Errorf("short-lived %v: %v", shortLived, p.General)
		}
	}
}

func TestAKeyIsKnownByItsContentUnderAnyName(t *testing.T) {
	stored := kit.Root() + "/app/e2e/testdata/v1/"
	bundle := kit.Read(stored + "backup.p12")
	utf16 := []byte{0xff, 0xfe}
	for _, b := range acme.KeyPEM() {
		utf16 = append(utf16, b, 0)
	}
	secrets := map[string][]byte{
		"specimen.pdf":  bundle,
		"logo.png":      acme.KeyPEM(),
		"web.eot":       acme.KeyPEM(),
		"A.ttf.label":   acme.KeyPEM(),
		"notepad.txt":   utf16,
		"bundle.base64": []byte(base64.StdEncoding.EncodeToString(bundle)),
		".env":          []byte(`KEY="` + strings.ReplaceAll(string(acme.KeyPEM()), "\n", `\n`) + `"`),
		"long.md":       slices.Concat([]byte(strings.Repeat("Kerning notes.\n", 10_000)), acme.KeyPEM()),
		"broken.pem":    slices.Concat([]byte("-----BEGIN CERTIFICATE-----\n!!\n"), acme.KeyPEM()),
		"keystore":      kit.Read(kit.Root() + "/app/internal/identity/keyfile/testdata/keytool.jks"),
		"identity.json": kit.Read(stored + "profile/identities/9fac513c8844fce7.json"),
		"extras.zip":    kit.Zip(map[string][]byte{"deep/key": acme.KeyPEM()}),
	}
	for _, name := range slices.Sorted(maps.Keys(secrets)) {
		inRelease(t, map[string][]byte{name: secrets[name]})
		for _, path := range []string{"Acme", "Acme.zip"} {
			p := planSeal(plan.Request{Consent: plan.Consent{Discard: true}, ListOnly: true}, path)
			renewed := name == "A.ttf.label" && p.Steps()[0].Label.Deed == plan.RenewLabel // so it is not shipped
			if found := p.Obstacles(); !renewed && (len(found) != 1 || found[0].Kind != plan.PrivateKey) {
				t.Errorf("%s in %s gives %v", name, path, found)
			}
		}
	}
}

func TestEveryFormOfKeyThatIsReadIsAnObstacle(t *testing.T) {
	for form, files := range kit.KeyForms(t, kit.NewRoot("Root").Issue("Issuer", kit.CA).IssueTo(kit.RSAKey(), "Acme Type"), "quill") {
		more := map[string][]byte{}
		for i, file := range files {
			more[fmt.Sprint("file", i)] = kit.Read(file)
		}
		inRelease(t, more)
		if found := planSeal(plan.Request{}, "Acme").Obstacles(); len(found) != 1 || found[0].Kind != plan.PrivateKey {
			t.Errorf("%s gives %v", form, found)
		}
	}
}

func TestWhatOnlyLooksLikeAKeyMayBeShipped(t *testing.T) {
	inRelease(t, map[string][]byte{
		"acme.pem":    acme.CertPEM(),
		"acme.cer":    acme.Cert().Raw,
		"public.der":  acme.Cert().RawSubjectPublicKeyInfo,
		"README.md":   []byte("Your key starts with -----BEGIN PRIVATE KEY----- and must stay at home."),
		"LICENSE":     []byte("MIT License for all who ask"),
		"0.txt":       []byte("0\x82 is no ASN.1"),
		"release.asc": []byte("-----BEGIN PGP SIGNATURE-----\n\niQEzBAABCAAdFiEE\n=abcd\n-----END PGP SIGNATURE-----\n"),
		"token.json":  kit.Read(kit.Root() + "/app/e2e/testdata/v1/profile/identities/c58e5b110fae848f.json"),
	})
	same(t, obstaclesOf(planSeal(plan.Request{Reads: []string{"Acme/acme.pem"}}, "Acme")))
}

func TestThePasswordFileAndTheProfileAreNotShipped(t *testing.T) {
	inRelease(t, map[string][]byte{"pw": []byte("quill\n"), "home/settings.json": []byte("{}")})
	home := kit.Must(os.Getwd()) + "/Acme/home"
	r := plan.Request{Secrets: []string{"Acme/pw"}, Profile: profile.Profile{Config: home, Data: home}}
	same(t, obstaclesOf(planSeal(r, "Acme")), "profile home/settings.json", "secret pw")
	same(t, obstaclesOf(planSeal(r, "Acme.zip")), "secret pw")
}

func TestNotesNameWhatMayNotBeMeant(t *testing.T) {
	inRelease(t, map[string][]byte{
		".env":                 []byte("DEBUG=1"),
		".github/a.yml":        nil,
		".github/b.yml":        nil,
		".git/HEAD":            []byte(kit.GitHead),
		"src/A.ufo/meta.plist": nil,
		"src/A.glyphs":         nil,
		"TTF.zip":              kit.Zip(map[string][]byte{"A.ttf": plain}),
		"Pictures.zip":         kit.Zip(map[string][]byte{"A.png": nil}),
		"old.tar.gz":           nil,
		"checksum.py":          nil,
		"MD5SUMS":              nil,
		"hashes.txt":           []byte(plan.SumOf(plain) + " *A.ttf\r\n"),
	})
	always := []string{
		"ships-archive TTF.zip", "ships-archive old.tar.gz", "ships-hidden .env", "ships-hidden .github",
		"ships-source src/A.glyphs", "ships-source src/A.ufo",
	}
	untrue := []string{"voids-checksums MD5SUMS", "voids-checksums hashes.txt"}
	leftOut := []string{"leaves-out-version-control .git"}
	same(t, notesOf(planSeal(plan.Request{}, "Acme")), slices.Concat(leftOut, always, untrue)...)
	same(t, notesOf(planSeal(plan.Request{ListOnly: true}, "Acme")), slices.Concat(leftOut, always)...)
	same(t, notesOf(planSeal(allowing(".git"), "Acme.zip")), slices.Concat(always, []string{"ships-version-control .git"}, untrue)...)
}

func TestAFoldersNamesAreHeldToAZipsRules(t *testing.T) {
	kit.NeedLinux(t, "names that other systems refuse")
	inRelease(t, nil)
	for _, name := range []string{"1:2.pdf", `a\b.txt`, "aux.txt", "readme", "README"} {
		kit.Write("", "Acme/"+name, nil)
	}
	p := planSeal(plan.Request{}, "Acme")
	same(t, obstaclesOf(p))
	same(t, notesOf(p), "troubled-name 1:2.pdf", `troubled-name a\b.txt`, "troubled-name aux.txt", "troubled-name readme")
	same(t, obstaclesOf(planSeal(plan.Request{Out: "New.zip"}, "Acme")), `bad-name a\b.txt`, "bad-name readme")

	kit.Write("", "Acme/caf\xe9.txt", nil)
	same(t, obstaclesOf(planSeal(plan.Request{}, "Acme")), "bad-name caf\xe9.txt")
}

func TestABackslashInAZipIsNamed(t *testing.T) {
	inRelease(t, nil)
	kit.Write("", "Acme.zip", kit.Zip(map[string][]byte{"Acme/A.ttf": plain, `Acme/a\b.txt`: nil}))
	same(t, notesOf(planSeal(plan.Request{}, "Acme.zip")), "backslash-in-zip a/b.txt")
}

func TestAListThatIsALinkIsNotWrittenThrough(t *testing.T) {
	inRelease(t, map[string][]byte{"SHA256SUMS.label": nil})
	kit.Write("", "mine", []byte("my only copy"))
	kit.Symlink(t, "../mine", "Acme/SHA256SUMS")
	p := planSeal(plan.Request{Consent: plan.Consent{Discard: true}}, "Acme")
	if !slices.Contains(obstaclesOf(p), "not-a-file SHA256SUMS") {
		t.Errorf("got %q", obstaclesOf(p))
	}
}
