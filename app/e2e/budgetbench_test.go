//go:build linux

package e2e

import (
	"bytes"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// cost is what one run of the command line takes.
type cost struct{ milliseconds, megabytes float64 }

// costOfFailing runs a check that must exit with 1, and returns the least processor
// time and memory of three runs.
func costOfFailing(b *testing.B, args ...string) (least cost) {
	file := filepath.Join(b.TempDir(), "peak")
	for run := range 3 {
		command := exec.Command("/usr/bin/time", append([]string{"-q", "-f", "%M", "-o", file, cli(b)}, args...)...)
		err := command.Run()
		if failure := new(exec.ExitError); !errors.As(err, &failure) || failure.ExitCode() != 1 {
			b.Fatalf("%.80q: %v", args, err)
		}
		used := command.ProcessState.UserTime() + command.ProcessState.SystemTime()
		kilobytes := kit.Must(strconv.ParseFloat(strings.TrimSpace(string(kit.Read(file))), 64))
		now := cost{used.Seconds() * 1000, kilobytes * 1024 / 1e6}
		if run == 0 {
			least = now
		}
		least = cost{min(least.milliseconds, now.milliseconds), min(least.megabytes, now.megabytes)}
	}
	return least
}

// unsignedList returns a seal that nobody signed, of files that are not there.
func unsignedList(folder string, lines int) map[string][]byte {
	var list []byte
	for i := range lines {
		list = fmt.Appendf(list, "%064d  %x\n", 0, i)
	}
	return map[string][]byte{folder + "SHA256SUMS": list, folder + "SHA256SUMS.label": []byte("x")}
}

func copiesOf(n int, name string, data []byte) map[string][]byte {
	files := map[string][]byte{}
	for i := range n {
		files[fmt.Sprintf(name, i)] = data
	}
	return files
}

func woffOfZeros(size int) []byte {
	return kit.WOFF(kit.Font(append(kit.Tables(), kit.Table{Tag: "zero", Data: make([]byte, size)})...), "", "")
}

func verifyingZipOf(b *testing.B, files map[string][]byte) []string {
	return []string{"release", "verify", "--no-system-roots", "--json", kit.Write(b.TempDir(), "Acme.zip", kit.Zip(files))}
}

var longFolder = strings.Repeat(strings.Repeat("a", 250)+"/", 16)

func BenchmarkTenTimesTheInput(b *testing.B) {
	woff := woffOfZeros(10 << 20)
	for _, shape := range []struct {
		what string
		args func(n int) []string
	}{
		{"lines of a list", func(n int) []string { return verifyingZipOf(b, unsignedList("", 4000*n)) }},
		{"lines in a long folder", func(n int) []string { return verifyingZipOf(b, unsignedList(longFolder, 100*n)) }},
		{"depth", func(n int) []string {
			return verifyingZipOf(b, copiesOf(1000, "%d/"+strings.Repeat("a/", 9*n)+"x.txt", nil))
		}},
		{"seals", func(n int) []string { return verifyingZipOf(b, copiesOf(2000*n, "%d/SHA256SUMS.label", nil)) }},
		{"WOFFs of 10 MB", func(n int) []string { return verifyingZipOf(b, copiesOf(10*n, "%d.woff", woff)) }},
		{"folders named to verify", func(n int) []string { return verifyingEachFolder(b, 300*n) }},
	} {
		small := costOfFailing(b, shape.args(1)...)
		large := costOfFailing(b, shape.args(10)...)
		report("processor time, ten times the "+shape.what, "ms", large.milliseconds, small.milliseconds, 12)
		report("peak memory, the same", "MB", large.megabytes, small.megabytes, 12)
	}
}

// verifyingEachFolder gives the arguments of "verify release/*".
func verifyingEachFolder(b *testing.B, folders int) []string {
	release := b.TempDir()
	args := []string{"verify", "--no-system-roots"}
	var list bytes.Buffer
	for i := range folders {
		name := fmt.Sprintf("%d/OFL.txt", i)
		args = append(args, filepath.Dir(kit.Write(release, name, nil)))
		fmt.Fprintf(&list, "%064d  %s\n", 0, name)
	}
	kit.WriteAll(release, map[string][]byte{"SHA256SUMS": list.Bytes(), "SHA256SUMS.label": []byte("x")})
	return args
}

func BenchmarkRefusingPastALimit(b *testing.B) {
	const second = 1000
	for what, files := range map[string]map[string][]byte{
		"450,000 lines":                 unsignedList("", 450_000),
		"46,000 lines in a long folder": unsignedList(longFolder, 46_000),
		"250 GB of WOFFs":               copiesOf(2000, "%d.woff", woffOfZeros(120<<20)),
	} {
		report("processor time, refuse "+what+" / a second", "ms", costOfFailing(b, verifyingZipOf(b, files)...).milliseconds, second, 1)
	}
}
