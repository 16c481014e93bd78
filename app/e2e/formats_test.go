package e2e

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/profile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// testdata/v1 is what release 1.0 stored, with the backup's path made relative. It
// must never be edited or made anew: a later format gets a folder of its own.
func TestWhatVersion1StoredStillOpens(t *testing.T) {
	program := cli(t)
	folder := t.TempDir()
	kit.Check(os.CopyFS(folder, os.DirFS("testdata/v1")))
	t.Chdir(folder)
	t.Setenv("FONTSEAL_HOME", "profile")
	t.Setenv("FONTSEAL_PASSWORD", password)

	says(t, exits(t, 0, program, "verify", "signed.ttf"), "Signed by Version One")
	says(t, exits(t, 0, program, "label", "verify", "release.txt"), "Signed by Version One")
	says(t, exits(t, 0, program, "identity", "list"), "Version One (", "On a token (")
	for _, key := range [][]string{{"--identity", "Version One"}, {"--key", "backup.p12"}} {
		exits(t, 0, program, append([]string{"sign", "--out", "copies", "unsigned.ttf"}, key...)...)
		exits(t, 0, program, "verify", "copies")
		exits(t, 0, program, "undo")
	}

	p := kit.Must(profile.Find())
	want := profile.Settings{
		Header: profile.Header{Version: 1}, Identity: "0123456789abcdef", Theme: "dark", Recent: []string{"signed.ttf"},
		Digest: "sha384", Unlocked: true, NoFontDetails: true, Description: "A family", URL: "https://example.com/",
		Timestamp: "always", TimestampURL: "http://stamps.example.com/", TimestampLegacy: true, Proxy: "http://proxy.example.com:3128", AllowPrivate: true,
	}
	if got := kit.Must(p.Settings()); !reflect.DeepEqual(got, want) {
		t.Errorf("the settings are %+v, want %+v", got, want)
	}

	backups := backup.Store{Profile: p}
	results := kit.Must(backups.Undo(t.Context(), backups.Last(), func() {}))
	if !bytes.Equal(kit.Read("signed.ttf"), kit.Read("unsigned.ttf")) {
		t.Errorf("Undo did not restore the font: %v", results)
	}
}

// testdata/outputs-v1 is a record of copies, with its folder made relative, and
// the copy that it lists.
func TestAVersion1RecordOfCopiesStillOpens(t *testing.T) {
	program := cli(t)
	record := kit.Read("testdata/outputs-v1/record.json")
	copied := kit.Read("testdata/outputs-v1/copy.ttf")
	folder := kit.WriteAll(kit.TempDir(t), map[string][]byte{"fonts/A.ttf": smallFont(1), "fonts/out/A.ttf": copied})
	t.Chdir(folder)
	t.Setenv("FONTSEAL_HOME", "profile")

	again := []string{"placeholder", "--out", "fonts/out", "fonts"}
	says(t, exits(t, 2, program, again...), "would overwrite an original")
	sum := sha256.Sum256([]byte(filepath.Join(folder, "fonts", "out")))
	kit.Write("profile/outputs", fmt.Sprintf("%x.json", sum[:16]), record)
	says(t, exits(t, 0, program, again...), "Given a placeholder")
}
