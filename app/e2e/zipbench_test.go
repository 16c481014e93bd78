//go:build linux

package e2e

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// BenchmarkARealReleaseAsAZip takes 12 MB of real fonts, of three makers, or else the
// last release that FONTSEAL_RELEASES lists.
func BenchmarkARealReleaseAsAZip(b *testing.B) {
	released := releasedCLI(b, withoutBackups)
	b.Chdir(b.TempDir())
	if paths := filepath.SplitList(os.Getenv("FONTSEAL_RELEASES")); len(paths) > 0 {
		kit.WriteAll("Acme", kit.FilesIn(paths[len(paths)-1]))
	} else {
		for _, family := range []string{"truetype/paratype", "truetype/open-sans", "opentype/urw-base35"} {
			kit.WriteAll("Acme/"+family, kit.FilesIn("/usr/share/fonts/"+family))
		}
	}
	anew := func(zip string, side timed) timed {
		return func() time.Duration {
			_ = os.Remove(zip) // it is not there the first time
			return side()
		}
	}
	sealing := func(program, zip string) timed {
		return process(b, program, "release", "seal", "--key", acmeFile, "--replace", "--repair", "--out", zip, "Acme")
	}
	ours := anew("Acme.zip", sealing(cli(b), "Acme.zip"))
	theirs := anew("plain.zip", process(b, "zip", "-qr", "plain.zip", "Acme"))
	compareOnOneCore("seal a real release into a zip, RSA-2048 / zip -r", 1.25, ours, theirs)

	megabytes := func(zip string) float64 { return float64(len(kit.Read(zip))) / 1e6 }
	sealing(released, "released.zip")()
	kit.Run(b, "", "unzip", "-q", "Acme.zip", "-d", "sealed")
	kit.Run(b, "sealed", "zip", "-qr", "../sealed.zip", ".")
	report("its size / zip -r of the same, sealed files", "MB", megabytes("Acme.zip"), megabytes("sealed.zip"), 1.05)
	report("its size / zip -r of the files before signing", "MB", megabytes("Acme.zip"), megabytes("plain.zip"), 1.05)
	report("its size / that of 43c48f3's", "MB", megabytes("Acme.zip"), megabytes("released.zip"), 1.05)

	verify := process(b, cli(b), "release", "verify", "--roots", rootFile, "Acme.zip")
	compareOnOneCore("verify that zip / unzip -t", 0.85, verify, process(b, "unzip", "-tq", "Acme.zip"))
}
