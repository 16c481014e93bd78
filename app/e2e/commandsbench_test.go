//go:build linux

package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// BenchmarkEveryCommand times each on one core, on a small and a large folder of real
// fonts, or else on the two releases that FONTSEAL_RELEASES lists.
func BenchmarkEveryCommand(b *testing.B) {
	if paths := filepath.SplitList(os.Getenv("FONTSEAL_RELEASES")); len(paths) == 2 {
		timeEveryCommand(b, paths[0], paths[1])
		return
	}
	for _, folder := range []string{"/usr/share/fonts/truetype/paratype", "/usr/share/fonts/truetype/noto"} {
		timeEveryCommand(b, updateOf(b, folder), folder)
	}
}

// updateOf returns a copy of a folder in which a dozen fonts have some points moved.
func updateOf(b *testing.B, folder string) string {
	const updated = 12
	update := kit.WriteAll(b.TempDir(), kit.FilesIn(folder))
	args := []string{"-c", nextVersion}
	for _, path := range kit.Must(filepath.Glob(folder + "/*.ttf"))[:updated] {
		args = append(args, path, filepath.Join(update, filepath.Base(path)))
	}
	kit.Run(b, "", kit.Python(b, "fontTools"), args...)
	return update
}

func timeEveryCommand(b *testing.B, other, release string) {
	const rounds = 3
	program := cli(b)
	signing := "--key " + acmeFile + " --replace --repair "
	// Each works on what the earlier ones have left.
	commands := []struct {
		what, args string
		status     int
	}{
		{"sign", "sign --out signed " + signing + "Release", 0},
		{"verify", "verify --roots " + rootFile + " signed", 0},
		{"inspect", "inspect --roots " + rootFile + " signed", 0},
		{"compare", "compare Other Release", 1},
		{"release seal --dry-run", "release seal --dry-run --out Release.zip " + signing + "Release", 0},
		{"release seal, into a zip", "release seal --out Release.zip " + signing + "Release", 0},
		{"release verify, the zip", "release verify --roots " + rootFile + " Release.zip", 0},
		{"release seal, in place", "release seal --in-place " + signing + "Release", 0},
		{"undo", "undo", 0},
		{"catalogue add", "catalogue add --public Release.zip", 0},
		{"identify, the other version", "identify Other", 1},
		{"page", "page --no-system-roots --out page --cert signer.pem", 0},
	}

	times := make([][]time.Duration, len(commands))
	for range rounds {
		folder := b.TempDir()
		b.Setenv("FONTSEAL_HOME", filepath.Join(folder, "profile"))
		kit.Check(os.CopyFS(filepath.Join(folder, "Release"), os.DirFS(release)))
		kit.Check(os.CopyFS(filepath.Join(folder, "Other"), os.DirFS(other)))
		kit.Write(folder, "signer.pem", acme.CertPEM())
		for i, c := range commands {
			times[i] = append(times[i], onOneCore(func() time.Duration {
				command := exec.Command(program, strings.Fields(c.args)...)
				command.Dir = folder
				began := time.Now()
				output, err := command.CombinedOutput()
				if command.ProcessState.ExitCode() != c.status {
					b.Fatalf("%s: %v\n%s", c.args, err, output)
				}
				return time.Since(began)
			})())
		}
		kit.Check(os.RemoveAll(folder))
	}

	files, size := 0, 0
	for _, data := range kit.FilesIn(release) {
		files++
		size += len(data)
	}
	fmt.Printf("every command on %s (%d files, %.0f MB), one core:\n", filepath.Base(release), files, float64(size)/1e6)
	for i, c := range commands {
		fmt.Printf("  %-30s %7.0f ms\n", c.what, medianMS(times[i]))
	}
}
