package e2e

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/profile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// inSamples makes a copy of testdata/68b7fc9 the working folder, and returns the
// command line. The samples are what the release at that commit stored, and must
// never be edited or made anew:
//
//	folder.zip   a sealed folder, packed since git can't keep a file named .git
//	sealed.zip   a sealed zip
//	notes.txt    a file with a stamped label
//	backup.p12   the key that signed those three, under root.pem
//	Small        a folder sealed in place, whose A.otf was original.otf
//	profile      the backup of that seal, with its paths made relative
func inSamples(t *testing.T) (program string) {
	program = cli(t)
	folder := t.TempDir()
	kit.Check(os.CopyFS(folder, os.DirFS("testdata/68b7fc9")))
	t.Chdir(folder)
	kit.WriteAll(".", kit.Unzip(kit.Read("folder.zip")))
	t.Setenv("FONTSEAL_HOME", "profile")
	t.Setenv("FONTSEAL_PASSWORD", password)
	return program
}

// verdict is the part of --json that the samples are held to.
type verdict struct {
	Path, Status string
	Signatures   []struct {
		Signer    string
		Timestamp struct{ Trusted bool }
	}
}

func (v verdict) mustBeTheSampleFoundrys(t *testing.T) {
	t.Helper()
	if v.Status != "trusted" || len(v.Signatures) != 1 || v.Signatures[0].Signer != "Sample Foundry" || !v.Signatures[0].Timestamp.Trusted {
		t.Errorf("want one trusted and stamped signature, got %+v", v)
	}
}

func TestReleasedSealsStillHoldForEveryFile(t *testing.T) {
	program := inSamples(t)
	shipped := []string{"OTF/Bold.otf", "OTF/Léger.otf", "README.txt", "web/Bold.woff", "web/Bold.woff2"}
	hidden := []string{".git", ".gitignore", "sources/.git"}
	for path, listed := range map[string][]string{
		"sealed.zip": shipped,
		"Sample":     slices.Concat(shipped, hidden),
		"folder.zip": slices.Concat(shipped, hidden),
	} {
		var release struct {
			Seal  verdict
			Files []verdict
		}
		out := exits(t, 0, program, "release", "verify", "--json", "--roots", "root.pem", path)
		kit.Check(json.NewDecoder(strings.NewReader(out)).Decode(&release))
		release.Seal.mustBeTheSampleFoundrys(t)
		var judged []string
		for _, file := range release.Files {
			file.mustBeTheSampleFoundrys(t)
			_, name, _ := strings.Cut(strings.ReplaceAll(file.Path, `\`, "/"), "Sample/")
			judged = append(judged, name)
		}
		slices.Sort(judged)
		if !slices.Equal(judged, slices.Sorted(slices.Values(listed))) {
			t.Errorf("%s: judged %q, want %q", path, judged, listed)
		}
	}
}

func TestAGitFileThatAReleasedSealListsIsStillChecked(t *testing.T) {
	program := inSamples(t)
	kit.Write("Sample", ".git", []byte("gitdir: elsewhere\n"))
	says(t, exits(t, 1, program, "release", "verify", "--json", "--roots", "root.pem", "Sample"), `"changed":[".git"]`)
}

func TestAReleasedStampedLabelStillHolds(t *testing.T) {
	program := inSamples(t)
	var labelled verdict
	kit.Check(json.Unmarshal([]byte(exits(t, 0, program, "label", "verify", "--json", "--roots", "root.pem", "notes.txt")), &labelled))
	labelled.mustBeTheSampleFoundrys(t)
}

func TestAReleasedKeyBackupStillSealsItsReleaseAgain(t *testing.T) {
	program := inSamples(t)
	kit.Write("Sample", "OTF/Black.otf", smallFont(4))
	kit.Write("Sample", "web/Bold.woff2", kit.WOFF2()) // the sample's has no "loca", which a new seal refuses
	exits(t, 0, program, "release", "seal", "--key", "backup.p12", "--drop-timestamp", "--in-place", "Sample")
	says(t, exits(t, 0, program, "release", "verify", "--roots", "root.pem", "Sample"), "Sealed by Sample Foundry")
}

func TestAReleasedSealCanStillBeUndone(t *testing.T) {
	inSamples(t)
	backups := backup.Store{Profile: kit.Must(profile.Find())}
	results := kit.Must(backups.Undo(t.Context(), backups.Last(), func() {}))
	want := map[string][]byte{
		"A.otf":      kit.Read("original.otf"),
		"README.txt": []byte("A small release.\n"),
	}
	if differing := kit.Differing(kit.FilesIn("Small"), want); differing != nil {
		t.Errorf("%q are not as they were before the seal: %v", differing, results)
	}
}
