package e2e

import (
	"encoding/json"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/profile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// inSamplesOf43c48f3 makes a copy of testdata/43c48f3 the working folder. The
// samples are what the release at that commit stored, and must never be edited or
// made anew:
//
//	sealed.zip          a sealed zip, whose WOFF has metadata and a private block
//	list-only.zip       the same release, with its fonts left unsigned
//	code-page-866.zip   a sealed zip whose names are in a DOS code page
//	page                a check page with two certificates, of which the first signed those three
//	root.pem            the root of both, and of the time stamps
//	profile             settings with a second time-stamp server
func inSamplesOf43c48f3(t *testing.T) {
	folder := t.TempDir()
	kit.Check(os.CopyFS(folder, os.DirFS("testdata/43c48f3")))
	t.Chdir(folder)
	t.Setenv("FONTSEAL_HOME", "profile")
}

func TestZipsSealedBy43c48f3StillHold(t *testing.T) {
	program := cli(t)
	inSamplesOf43c48f3(t)
	for zip, files := range map[string]int{"sealed.zip": 4, "list-only.zip": 4, "code-page-866.zip": 2} {
		var release struct {
			Seal  verdict
			Files []verdict
		}
		out := exits(t, 0, program, "release", "verify", "--json", "--roots", "root.pem", zip)
		kit.Check(json.NewDecoder(strings.NewReader(out)).Decode(&release))
		release.Seal.mustBeTheSampleFoundrys(t)
		for _, file := range release.Files {
			file.mustBeTheSampleFoundrys(t)
		}
		if len(release.Files) != files {
			t.Errorf("%s: judged %d files, want %d", zip, len(release.Files), files)
		}
	}
	says(t, exits(t, 0, program, "verify", "--json", "--roots", "root.pem", "code-page-866.zip"), "Шрифт полужирный.otf")
}

func TestAWOFFSignedBy43c48f3KeepsItsVerdict(t *testing.T) {
	program := cli(t)
	inSamplesOf43c48f3(t)
	kit.Write(".", "Bold.woff", kit.Unzip(kit.Read("sealed.zip"))["Sample/web/Bold.woff"])
	says(t, exits(t, 0, program, "verify", "--roots", "root.pem", "Bold.woff"), "Signed by Sample Foundry", "metadata")
}

func TestSettingsOf43c48f3StillOpen(t *testing.T) {
	inSamplesOf43c48f3(t)
	want := profile.Settings{
		Header:            profile.Header{Version: 1},
		Theme:             "light",
		Timestamp:         "always",
		TimestampURL:      "http://stamps.example.com/",
		TimestampFallback: "http://second.example.com/",
	}
	got := kit.Must(kit.Must(profile.Find()).Settings())
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the settings are %+v, want %+v", got, want)
	}
}
