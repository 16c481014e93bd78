//go:build linux

package e2e

import (
	"os"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// BenchmarkARealReleaseAsAZip takes 12 MB of real fonts, of three makers.
func BenchmarkARealReleaseAsAZip(b *testing.B) {
	b.Chdir(b.TempDir())
	for _, family := range []string{"truetype/paratype", "truetype/open-sans", "opentype/urw-base35"} {
		kit.WriteAll("Acme/"+family, kit.FilesIn("/usr/share/fonts/"+family))
	}
	anew := func(zip string, side timed) timed {
		return func() time.Duration {
			_ = os.Remove(zip) // it is not there the first time
			return side()
		}
	}
	seal := process(b, cli(b), "release", "seal", "--key", acmeFile, "--replace", "--repair", "--out", "Acme.zip", "Acme")
	zip := process(b, "zip", "-qr", "plain.zip", "Acme")
	compareOnOneCore("seal 12 MB of real fonts into a zip / zip -r", 1.25, anew("Acme.zip", seal), anew("plain.zip", zip))

	ours := kit.Read("Acme.zip")
	standard := kit.Zip(kit.Unzip(ours))
	report("its size / the same files by Go's own Deflate", "MB", float64(len(ours))/1e6, float64(len(standard))/1e6, 1.05)

	verify := process(b, cli(b), "release", "verify", "--roots", rootFile, "Acme.zip")
	compareOnOneCore("verify that zip / unzip -t", 0.85, verify, process(b, "unzip", "-tq", "Acme.zip"))
}
