//go:build linux

package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// withoutBackups is the last release whose command line kept none, and which searched
// only small files for secrets.
const withoutBackups = "43c48f347516dfb267b6794df49d4fb5688f5051"

// releasedCLI builds the command line of a commit. It needs the checkout's history.
func releasedCLI(b *testing.B, commit string) string {
	folder := b.TempDir()
	archive := filepath.Join(folder, "source.tar")
	if exec.Command("git", "-C", kit.Root(), "archive", "-o", archive, commit).Run() != nil {
		kit.Skip(b, "the commit "+commit)
	}
	kit.Run(b, folder, "tar", "-xf", archive)
	kit.Run(b, folder, "go", "build", "-ldflags=-w", "-o", "released", "./app/fontseal-cli")
	return filepath.Join(folder, "released")
}

// onFresh gives a side a new working folder with some files, which are on the disk.
func onFresh(folder string, files map[string][]byte, side timed) timed {
	return func() time.Duration {
		for _, entry := range kit.Must(os.ReadDir(folder)) {
			kit.Check(os.RemoveAll(filepath.Join(folder, entry.Name())))
		}
		kit.WriteAll(folder, files)
		unix.Sync()
		return side()
	}
}

// realRelease is DejaVu and Open Sans as Debian ships them, with their documents.
func realRelease() map[string][]byte {
	files := map[string][]byte{}
	for place, folder := range map[string]string{
		"DejaVu":    "/usr/share/fonts/truetype/dejavu",
		"Open Sans": "/usr/share/fonts/truetype/open-sans",
		"Documents": "/usr/share/doc/fonts-dejavu-core",
	} {
		for name, data := range kit.FilesIn(folder) {
			files["Acme/"+place+"/"+name] = data
		}
	}
	return files
}

func BenchmarkBackupsAndTheSearchForSecrets(b *testing.B) {
	ours := cli(b)
	released := releasedCLI(b, withoutBackups)
	folder := b.TempDir()
	b.Chdir(folder)
	against := func(what string, files map[string][]byte, args ...string) {
		args = append(args, "--key", acmeFile, "Acme")
		compare(what+" / 43c48f3", 1.2,
			onFresh(folder, files, process(b, ours, args...)), onFresh(folder, files, process(b, released, args...)))
	}

	fonts := map[string][]byte{}
	for i := range 100 {
		fonts[fmt.Sprintf("Acme/%03d.ttf", i)] = randomFont(i)
	}
	against("sign 100 fonts in place, RSA-2048", fonts, "sign", "--in-place")
	seal := []string{"release", "seal", "--repair", "--replace"}
	against("seal a real release in place", realRelease(), slices.Concat(seal, []string{"--in-place"})...)
	against("seal a real release into a zip", realRelease(), slices.Concat(seal, []string{"--out", "Acme.zip"})...)
}
