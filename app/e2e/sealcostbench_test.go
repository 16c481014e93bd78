//go:build linux

package e2e

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"maps"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// sealingZipOf gives the arguments of a dry run that changes no font, and that ends
// at one obstacle.
func sealingZipOf(b *testing.B, all ...map[string][]byte) []string {
	files := map[string][]byte{"A.ttf": smallFont(0), "old.7z": []byte("7z\xBC\xAF\x27\x1C")}
	for _, more := range all {
		maps.Copy(files, more)
	}
	zip := kit.Write(b.TempDir(), "Acme.zip", kit.Zip(files))
	return []string{"release", "seal", "--dry-run", "--json", "--list-only", "--in-place", zip}
}

// namingEachEntry gives the arguments of a command on each font in a zip.
func namingEachEntry(b *testing.B, fonts int, command ...string) []string {
	files := copiesOf(fonts, "%d.otf", smallFont(0))
	files["broken.otf"] = nil
	zip := kit.Write(b.TempDir(), "Acme.zip", kit.Zip(files))
	for name := range files {
		command = append(command, zip+"/"+name)
	}
	return command
}

func gzipped(data []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	kit.Must(w.Write(data))
	kit.Check(w.Close())
	return packed.Bytes()
}

func BenchmarkTenTimesTheRelease(b *testing.B) {
	sealing := func(name string, data []byte) func(n int) []string {
		return func(n int) []string { return sealingZipOf(b, copiesOf(1000*n, name, data)) }
	}
	list := fmt.Appendf(nil, "%064d  A.ttf\n", 0)
	for _, shape := range []struct {
		what string
		args func(n int) []string
	}{
		{".sha256 files", sealing("%d.sha256", list)},
		{"names that Windows refuses", sealing("%d:.txt", nil)},
		{"names in a code page", sealing("%d\x82.txt", nil)},
		{"repositories", sealing("%d/.git/HEAD", []byte(kit.GitHead))},
		{"files of litter", sealing("%d/.DS_Store", nil)},
		{"archives that can't be searched", sealing("%d.7z", []byte("7z\xBC\xAF\x27\x1C"))},
		{"inner archives", sealing("%d.gz", gzipped(list))},
		{"inner seals", func(n int) []string {
			return sealingZipOf(b, copiesOf(500*n, "%d/SHA256SUMS", list), copiesOf(500*n, "%d/SHA256SUMS.label", nil))
		}},
		{"zeros in an inner archive", func(n int) []string {
			return sealingZipOf(b, map[string][]byte{"a.gz": gzipped(gzipped(make([]byte, n*20<<20)))})
		}},
		{"entries named to verify", func(n int) []string { return namingEachEntry(b, 300*n, "verify", "--no-system-roots") }},
		{"entries named to sign", func(n int) []string { return namingEachEntry(b, 300*n, "sign", "--dry-run", "--in-place") }},
	} {
		small := costOfFailing(b, shape.args(1)...)
		large := costOfFailing(b, shape.args(10)...)
		report("processor time, ten times the "+shape.what, "ms", large.milliseconds, small.milliseconds, 12)
		report("peak memory, the same", "MB", large.megabytes, small.megabytes, 12)
	}
}
