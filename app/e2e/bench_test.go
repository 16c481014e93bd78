//go:build linux

package e2e

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// The method is described in docs/speed.md.
const (
	rounds    = 15
	fewRounds = 5 // for a pair that takes longer than slowPair
	slowPair  = time.Second

	largeCollection = "/usr/share/fonts/opentype/noto/NotoSerifCJK-Regular.ttc"
)

// timed is one side of a comparison. It does its own set-up off the clock.
type timed func() time.Duration

func process(b *testing.B, program string, args ...string) timed {
	return func() time.Duration {
		began := time.Now()
		if err := exec.Command(program, args...).Run(); err != nil {
			panic(fmt.Sprintf("%s: %s: %v", b.Name(), program, err)) // b.Fatal is for one goroutine
		}
		return time.Since(began)
	}
}

// onOneCore confines a side to one core, with every process that it starts.
func onOneCore(side timed) timed {
	return func() time.Duration {
		runtime.LockOSThread() // a child inherits the cores of the thread that starts it
		defer runtime.UnlockOSThread()
		var all, one unix.CPUSet
		kit.Check(unix.SchedGetaffinity(0, &all))
		first := 0
		for !all.IsSet(first) {
			first++
		}
		one.Set(first)
		kit.Check(unix.SchedSetaffinity(0, &one))
		defer func() { kit.Check(unix.SchedSetaffinity(0, &all)) }()
		return side()
	}
}

// onEveryCore runs a tool that uses one core once for each core, as "xargs -P" does,
// and gives each about as many bytes.
func onEveryCore(paths []string, tool func(paths []string) timed) timed {
	shares := make([][]string, runtime.NumCPU())
	sizes := make([]int64, len(shares))
	for _, path := range paths {
		least := slices.Index(sizes, slices.Min(sizes))
		shares[least] = append(shares[least], path)
		sizes[least] += kit.Must(os.Stat(path)).Size()
	}
	shares = slices.DeleteFunc(shares, func(share []string) bool { return len(share) == 0 })
	return func() time.Duration {
		began := time.Now()
		var running sync.WaitGroup
		for _, share := range shares {
			running.Go(func() { tool(share)() })
		}
		running.Wait()
		return time.Since(began)
	}
}

// compare runs two sides in turn, and prints the ratio of their medians. Both have
// every core, so theirs must be able to use them all; otherwise use compareOnOneCore.
func compare(what string, limit float64, ours, theirs timed) {
	ours()
	theirs()
	var ourTimes, theirTimes []time.Duration
	began := time.Now()
	for len(ourTimes) < rounds {
		ourTimes = append(ourTimes, ours())
		theirTimes = append(theirTimes, theirs())
		if len(ourTimes) == fewRounds && time.Since(began) > slowPair*fewRounds {
			break
		}
	}
	report(what, "ms", medianMS(ourTimes), medianMS(theirTimes), limit)
}

func compareOnOneCore(what string, limit float64, ours, theirs timed) {
	compare(what+", one core", limit, onOneCore(ours), onOneCore(theirs))
}

func medianMS(times []time.Duration) float64 {
	slices.Sort(times)
	return times[len(times)/2].Seconds() * 1000
}

func report(what, unit string, ours, theirs, limit float64) {
	verdict := "ok"
	if ours > limit*theirs {
		verdict = "OVER"
	}
	fmt.Printf("%-76s %7.1f %s / %7.1f %s = %5.2f×  (at most %g×: %s)\n", what, ours, unit, theirs, unit, ours/theirs, limit, verdict)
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
	verify := []string{"verify", "--roots", rootFile, font}
	size := float64(len(kit.Read(font))) / 1e6
	compareOnOneCore(fmt.Sprintf("verify a collection of %.0f MB / openssl dgst -sha256", size), 1.5, process(b, cli(b), verify...), hashing(b, font))
	report("peak memory, that collection / its size + 40 MB", "MB", peakMB(b, verify...), size+40, 1)
}

// opensslSignature is how long OpenSSL takes for one RSA-3072 signature. It is asked,
// since a process for each font would mostly measure its start-up.
func opensslSignature(b *testing.B) time.Duration {
	out := kit.Run(b, "", "openssl", "speed", "-mr", "-elapsed", "-seconds", "2", "rsa3072")
	found := regexp.MustCompile(`\+F2:\d+:3072:([\d.]+)`).FindSubmatch(out)
	if found == nil {
		b.Fatalf("openssl speed says:\n%s", out)
	}
	perSecond := kit.Must(strconv.ParseFloat(string(found[1]), 64))
	return time.Duration(float64(time.Second) / perSecond)
}

func BenchmarkSigning(b *testing.B) {
	key := rsaKey(3072)
	signer := root.IssueTo(key, "Acme Type")
	keyFile := kit.Write(b.TempDir(), "key.pem", append(signer.KeyPEM(), signer.CertPEM()...))
	folder := b.TempDir()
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
	signing := func(fonts []string) []string {
		return slices.Concat([]string{"sign", "--key", keyFile, "--out", out}, fonts)
	}
	few := signing(fonts[:100])
	all := signing(fonts)

	bare := func() time.Duration {
		began := time.Now()
		for _, path := range fonts[:100] {
			kit.Must(rsa.SignPKCS1v15(nil, key, crypto.SHA256, make([]byte, crypto.SHA256.Size())))
			file := kit.Must(os.Create(filepath.Join(out, filepath.Base(path))))
			kit.Must(file.Write(kit.Read(path)))
			kit.Check(file.Sync())
			kit.Check(file.Close())
		}
		return time.Since(began)
	}
	compareOnOneCore("sign 100 fonts, RSA-3072 / Go's bare signatures and a synced copy", 1.5, afresh(process(b, cli(b), few...)), afresh(bare))

	signatures := 100 * opensslSignature(b)
	copying := process(b, "sh", slices.Concat([]string{"-c", `cp -t "$0" "$@" && sync "$0"/* "$0"`, out}, fonts[:100])...)
	usualTools := func() time.Duration { return signatures + copying() }
	compareOnOneCore("sign 100 fonts, RSA-3072 / OpenSSL's signatures, cp and sync", 1.5, afresh(process(b, cli(b), few...)), afresh(usualTools))
	compare("sign 1,000 fonts / 100", 11, afresh(process(b, cli(b), all...)), afresh(process(b, cli(b), few...)))
	report("peak memory, sign 1,000 fonts / 100", "MB", peakMB(b, all...), peakMB(b, few...), 1.5)
}

func BenchmarkTheFirstFrame(b *testing.B) {
	ours := window(b)
	empty := build(b, "emptywindow", "./app/e2e/testdata/emptywindow")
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
