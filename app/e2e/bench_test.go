//go:build linux

package e2e

import (
	"bytes"
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// The method is described in docs/speed.md.
const (
	rounds          = 15
	largeCollection = "/usr/share/fonts/opentype/noto/NotoSerifCJK-Regular.ttc"
)

// timed is one side of a comparison. It does its own set-up off the clock.
type timed func() time.Duration

func process(b *testing.B, program string, args ...string) timed {
	return func() time.Duration {
		began := time.Now()
		if err := exec.Command(program, args...).Run(); err != nil {
			b.Fatalf("%s: %v", program, err)
		}
		return time.Since(began)
	}
}

// compare runs two sides in turn, and prints the ratio of their medians.
func compare(what string, limit float64, ours, theirs timed) {
	var a, z []time.Duration
	for range rounds + 1 {
		a, z = append(a, ours()), append(z, theirs())
	}
	median := func(times []time.Duration) float64 {
		return slices.Sorted(slices.Values(times[1:]))[rounds/2].Seconds() * 1000
	}
	report(what, "ms", median(a), median(z), limit)
}

func report(what, unit string, ours, theirs, limit float64) {
	verdict := "ok"
	if ours > limit*theirs {
		verdict = "OVER"
	}
	fmt.Printf("%-62s %7.1f %s / %7.1f %s = %5.2f×  (at most %g×: %s)\n", what, ours, unit, theirs, unit, ours/theirs, limit, verdict)
}

// peakMB asks GNU time, since a child of this process inherits its peak.
func peakMB(b *testing.B, args ...string) (peak float64) {
	file := filepath.Join(b.TempDir(), "peak")
	for range 3 {
		kit.Run(b, "", "/usr/bin/time", append([]string{"-f", "%M", "-o", file, cli(b)}, args...)...)
		peak = max(peak, kit.Must(strconv.ParseFloat(strings.TrimSpace(string(kit.Read(file))), 64))*1024/1e6)
	}
	return peak
}

func rsaKey(bits int) *rsa.PrivateKey { return kit.Must(rsa.GenerateKey(rand.Reader, bits)) }

// randomFont returns one of about 200 KB that is like no other.
func randomFont(i int) []byte {
	tables := []kit.Table{kit.Head()}
	for n, size := range []int{120000 + i%50*400, 30000, 18001, 9000, 6002, 3000, 2000, 803, 600, 96, 54, 36, 32, 16, 7} {
		data := make([]byte, size)
		kit.Must(rand.Read(data))
		tables = append(tables, kit.Table{Tag: fmt.Sprintf("t%03d", n), Data: data})
	}
	return kit.Font(tables...)
}

func hashing(b *testing.B, paths ...string) timed {
	return process(b, "openssl", append([]string{"dgst", "-sha256"}, paths...)...)
}

func BenchmarkVerifyingACollection(b *testing.B) {
	font := kit.Write(b.TempDir(), "large.ttc", kit.Read(largeCollection))
	exits(b, 0, cli(b), "sign", "--key", acmeFile, "--repair", "--in-place", font)
	verify, size := []string{"verify", "--roots", rootFile, font}, float64(len(kit.Read(font)))/1e6
	compare(fmt.Sprintf("verify a collection of %.0f MB / openssl dgst -sha256", size), 1.5, process(b, cli(b), verify...), hashing(b, font))
	report("peak memory, that collection / its size + 40 MB", "MB", peakMB(b, verify...), size+40, 1)
}

func BenchmarkSigning(b *testing.B) {
	key, folder := rsaKey(3072), b.TempDir()
	signer := root.IssueTo(key, "Acme Type")
	keyFile := kit.Write(b.TempDir(), "key.pem", append(signer.KeyPEM(), signer.CertPEM()...))
	var fonts []string
	for i := range 1000 {
		fonts = append(fonts, kit.Write(folder, fmt.Sprintf("%04d.ttf", i), randomFont(i)))
	}
	out := filepath.Join(b.TempDir(), "out")
	afresh := func(run timed) timed {
		return func() time.Duration {
			kit.Check(os.RemoveAll(out))
			kit.Check(os.Mkdir(out, 0o755))
			return run()
		}
	}
	bare := func() time.Duration {
		began := time.Now()
		for _, path := range fonts[:100] {
			kit.Must(rsa.SignPKCS1v15(nil, key, crypto.SHA256, bytes.Repeat([]byte{1}, 32)))
			file := kit.Must(os.Create(filepath.Join(out, filepath.Base(path))))
			kit.Must(file.Write(kit.Read(path)))
			kit.Check(file.Sync())
			kit.Check(file.Close())
		}
		return time.Since(began)
	}
	sign := []string{"sign", "--key", keyFile, "--out", out}
	few, all := slices.Concat(sign, fonts[:100]), slices.Concat(sign, fonts)
	compare("sign 100 fonts, RSA-3072 / bare signatures and a synced copy", 1.5, afresh(process(b, cli(b), few...)), afresh(bare))
	compare("sign 1,000 fonts / 100", 11, afresh(process(b, cli(b), all...)), afresh(process(b, cli(b), few...)))
	report("peak memory, sign 1,000 fonts / 100", "MB", peakMB(b, all...), peakMB(b, few...), 1.5)
}

func BenchmarkTheFirstFrame(b *testing.B) {
	ours, empty := window(b), build(b, "emptywindow", "./app/e2e/testdata/emptywindow")
	s := newScreen(b)
	// With no window manager a window opens at the top left. FontSeal's counts as
	// drawn when its icon is, which is in the middle.
	untilDrawn := func(program string, edges int) timed {
		return func() time.Duration {
			for s.edges(500) > 0 {
				time.Sleep(time.Millisecond)
			}
			began := time.Now()
			defer start(exec.Command(program))()
			for s.edges(500) < edges {
				time.Sleep(time.Millisecond)
				if time.Since(began) > time.Minute {
					b.Fatalf("%s draws nothing", program)
				}
			}
			return time.Since(began)
		}
	}
	compare("the first frame / an empty Fyne window's", 1.5, untilDrawn(ours, 30), untilDrawn(empty, 1))
}
