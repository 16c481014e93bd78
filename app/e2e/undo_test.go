package e2e

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// diskState has every file's bytes, and the permissions of every file and folder.
func diskState() map[string][]byte {
	state := kit.FilesIn(".")
	kit.Check(fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil {
			state[name] = append(state[name], kit.Must(entry.Info()).Mode().String()...)
		}
		return err
	}))
	return state
}

func randomCommand(random *rand.Rand, keys []string) []string {
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	key := []string{"--key", pick(keys...), "--replace"}
	where := []string{"--in-place"}
	if random.IntN(2) == 0 {
		where = []string{"--out", pick("dist", "dist/deep/er", "Sans/copies", "Serif")}
	}
	release := pick("Sans", "Serif", "Mono.zip")
	path := pick(release, "Sans/OTF/Bold.otf", "dist")
	switch random.IntN(12) {
	case 0, 1:
		return slices.Concat([]string{"sign", "--repair"}, key, where, []string{path})
	case 2:
		return slices.Concat([]string{pick("remove", "repair", "placeholder"), "--replace"}, where, []string{path})
	case 3:
		return slices.Concat([]string{"label", "sign"}, key, []string{pick("Sans/OFL.txt", "Mono.zip")})
	case 4:
		return []string{"verify", "--no-system-roots", "--report", pick("report.html", "reports/all.json"), path}
	case 5:
		where = []string{"--out", pick("Acme.zip", "dist/Acme.zip")}
	case 6:
		packages := []string{"--only", "**/*.otf", "--out", pick("zips/{name}.zip", "packages/{name}"), "Sans", "Serif"}
		return slices.Concat([]string{"release", "seal", "--repair"}, key, packages)
	case 7: // which is refused in a build without the page's program
		return []string{"page", "--no-system-roots", "--cert", pick(keys...), "--out", pick("site", "dist/site")}
	case 8:
		return []string{"catalogue", "add", "--public", "--catalogue", "shipped", release}
	case 9:
		return []string{"catalogue", pick("remove", "publish"), "--catalogue", "shipped", pick("Sans", "Serif")}
	}
	return slices.Concat([]string{"release", "seal", "--repair"}, key, where, []string{release})
}

func TestUndoingRandomCommandsLeavesEveryByteAsItWas(t *testing.T) {
	program := cli(t)
	rival := kit.Party{}.Issue("Other Foundry")
	keys := []string{acmeFile, kit.Write(t.TempDir(), "rival.pem", append(rival.KeyPEM(), rival.CertPEM()...))}
	actions := 0
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(26, seed))
		t.Setenv("FONTSEAL_HOME", t.TempDir())
		t.Chdir(kit.WriteAll(t.TempDir(), map[string][]byte{
			"Sans/OTF/Bold.otf":   smallFont(1),
			"Sans/OTF/Light.otf":  append(smallFont(2), "stray"...),
			"Sans/web/Bold.woff2": kit.WOFF2(),
			"Sans/OFL.txt":        []byte("Terms"),
			"Serif/Book.otf":      smallFont(3),
			"Serif/OTF/Bold.otf":  smallFont(4),
			"Mono.zip":            kit.Zip(map[string][]byte{"Mono/Book.otf": smallFont(5), "Mono/OFL.txt": nil}),
		}))
		kit.Check(os.Chmod("Sans/OTF/Bold.otf", 0o640))

		states := []map[string][]byte{diskState()}
		var story []string
		for range 14 {
			command := randomCommand(random, keys)
			out, _ := exec.Command(program, command...).CombinedOutput() // many are refused
			story = append(story, fmt.Sprintf("%q\n%s", command, out))
			if now := diskState(); kit.Differing(states[len(states)-1], now) != nil {
				states = append(states, now)
			}
		}
		reach := func(command string, want map[string][]byte) {
			t.Helper()
			exits(t, 0, program, command)
			if differing := kit.Differing(want, diskState()); differing != nil {
				t.Fatalf("seed %d: after %s, %q differ:\n%s", seed, command, differing, story)
			}
		}
		for _, state := range slices.Backward(states[:len(states)-1]) {
			reach("undo", state)
		}
		says(t, exits(t, 1, program, "undo"), "nothing to undo")
		for _, state := range states[1:] {
			reach("redo", state)
		}
		actions += len(states) - 1
	}
	if actions < 30 {
		t.Errorf("only %d commands changed anything", actions)
	}
}
