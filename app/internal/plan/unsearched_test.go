package plan_test

import (
	"archive/zip"
	"bytes"
	"slices"
	"testing"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/plan"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var sevenZip = []byte("7z\xBC\xAF\x27\x1C\x00\x04")

func allowing(paths ...string) plan.Request { return plan.Request{Consent: plan.Consent{Allow: paths}} }

func TestWhatCannotBeSearchedIsShippedOnlyWhenAllowed(t *testing.T) {
	inRelease(t, map[string][]byte{"old/a.7z": sevenZip, "old/b": sevenZip, "older": sevenZip})
	for path, top := range map[string]string{"Acme": "Acme", "Acme.zip": "Acme.zip/Acme"} {
		same(t, obstaclesOf(planSeal(allowing(""), path)), "unsearched old/a.7z", "unsearched old/b", "unsearched older")
		same(t, obstaclesOf(planSeal(allowing(top+"/old/a.7z", "./older"), path)), "unsearched old/b")
		same(t, obstaclesOf(planSeal(allowing("old/"), path)), "unsearched older")
	}
}

func TestAllowingAFileLetsNoKeyInItPass(t *testing.T) {
	inRelease(t, map[string][]byte{"a.zip": kit.Zip(map[string][]byte{"a.7z": sevenZip, "key": acme.KeyPEM()})})
	same(t, obstaclesOf(planSeal(allowing("a.zip"), "Acme")), "private-key a.zip")
}

func TestACataloguesRecordIsNeverShipped(t *testing.T) {
	record := kit.Must((&catalogue.Release{Name: "Secret Client"}).Encode())
	inRelease(t, map[string][]byte{"kept/a.release": record, "old.zip": kit.Zip(map[string][]byte{"b": record})})
	for _, path := range []string{"Acme", "Acme.zip"} {
		obstacles := obstaclesOf(planSeal(allowing("kept", "old.zip"), path))
		same(t, obstacles, "catalogue-record kept/a.release", "catalogue-record old.zip")
	}
}

func TestAZipsHistoryIsOneObstacle(t *testing.T) {
	inRelease(t, map[string][]byte{".git/HEAD": []byte(kit.GitHead), ".git/objects/a.pack": []byte("PACK\x00\x00\x00\x02")})
	same(t, obstaclesOf(planSeal(plan.Request{}, "Acme")))
	same(t, obstaclesOf(planSeal(plan.Request{}, "Acme.zip")), "unsearched .git")
	same(t, obstaclesOf(planSeal(allowing("Acme.zip/Acme/.git"), "Acme.zip")))
	same(t, obstaclesOf(planSeal(plan.Request{Only: []string{"*.ttf"}, Out: "Fonts.zip"}, "Acme.zip")))
}

func TestAKeyInAFontOrAZipsCommentIsAnObstacle(t *testing.T) {
	inRelease(t, map[string][]byte{"B.ttf": slices.Concat(plain, acme.KeyPEM())})
	same(t, obstaclesOf(planSeal(plan.Request{ListOnly: true}, "Acme")), "private-key B.ttf")

	var zipped bytes.Buffer
	w := zip.NewWriter(&zipped)
	kit.Must(kit.Must(w.Create("A.ttf")).Write(plain))
	kit.Check(w.SetComment(string(acme.KeyPEM())))
	kit.Check(w.Close())
	kit.Write("", "Acme.zip", zipped.Bytes())
	same(t, obstaclesOf(planSeal(plan.Request{}, "Acme.zip")), "private-key ")
}

func TestAFileThatUnpacksToFarMoreThanItsSizeIsSearchedToItsEnd(t *testing.T) {
	log := append(bytes.Repeat([]byte("compiling\n"), 100_000), "password: quill-and-ink"...)
	inRelease(t, map[string][]byte{"logs.zip": kit.Zip(map[string][]byte{"build.log": log})})
	for _, path := range []string{"Acme", "Acme.zip"} {
		same(t, obstaclesOf(planSeal(plan.Request{}, path)))
		same(t, obstaclesOf(planSeal(plan.Request{Passwords: []string{"quill-and-ink"}}, path)), "secret logs.zip")
	}
}
