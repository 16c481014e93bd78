//go:build linux

package e2e

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// zipListing is what Info-ZIP says of each entry, but for sizes.
func zipListing(t *testing.T, zip string) (lines []string) {
	for line := range strings.Lines(string(kit.Run(t, "", "unzip", "-Z", "-T", zip))) {
		if fields := strings.Fields(line); len(fields) > 7 && len(fields[0]) == 10 {
			lines = append(lines, strings.Join(append(fields[:1], fields[6:]...), " "))
		}
	}
	return lines
}

func TestAZipSealedHereVerifiesWithOtherPeoplesTools(t *testing.T) {
	program := cli(t)
	t.Chdir(kit.WriteAll(t.TempDir(), map[string][]byte{
		"Acme/OTF/Bold.otf": smallFont(5000), "Acme/OTF/Léger.otf": smallFont(100), "Acme/web/Bold.woff2": kit.WOFF2(),
		"Acme/install.sh": []byte("#!/bin/sh\n"), "__MACOSX/Acme/OTF/._Bold.otf": []byte(kit.AppleDouble),
	}))
	t.Setenv("LC_ALL", "C.UTF-8")
	kit.Run(t, "", "sh", "-c", "chmod 755 Acme/install.sh && touch -d 2020-02-02 Acme/*/* && zip -qr Acme.zip Acme __MACOSX")
	isLitter := func(entry string) bool { return strings.Contains(entry, "__MACOSX") }
	before := slices.DeleteFunc(zipListing(t, "Acme.zip"), isLitter)

	exits(t, 0, program, "release", "seal", "--key", acmeFile, "--timestamp", serveStamps(t), "--in-place", "Acme.zip")
	if after := zipListing(t, "Acme.zip"); len(before) != 7 || len(after) != len(before)+2 || !slices.Equal(after[:len(before)], before) {
		t.Errorf("before: %q\nafter: %q", before, after)
	}
	says(t, exits(t, 0, program, "verify", "--json", "--roots", rootFile, "Acme.zip"), `"path":"Acme.zip/Acme/OTF/Bold.otf"`)
	kit.Run(t, "", "unzip", "-q", "-d", "unpacked", "Acme.zip")
	kit.Run(t, "unpacked/Acme", "sha256sum", "--strict", "-c", "SHA256SUMS")
	exits(t, 0, program, "release", "verify", "--strict", "--roots", rootFile, "Acme.zip", "unpacked", "unpacked/Acme")
	kit.SecondOpinion(t, rootFile, true, "unpacked/Acme/OTF/Bold.otf", "unpacked/Acme/OTF/Léger.otf")

	kit.Run(t, "", "zip", "-q", "Acme.zip", kit.Write("", "README", nil))
	says(t, exits(t, 1, program, "release", "verify", "--roots", rootFile, "Acme.zip"), "not covered: README")
}

// A bind mount gives one folder two spellings, as a disk that ignores case does.
func TestAFolderUnderAnotherSpellingIsStillTheInput(t *testing.T) {
	fonts, paths := writeCopies(t, 1, smallFont(0))
	if exec.Command("unshare", "-rm", "mount", "--bind", fonts, t.TempDir()).Run() != nil {
		kit.Skip(t, "the right to mount in a private namespace")
	}
	script := `mount --bind $1 $2 && exec $3 sign --key $4 --out $2 $1`
	says(t, exits(t, 2, "unshare", "-rm", "sh", "-c", script, "sh", fonts, t.TempDir(), cli(t), acmeFile), "would overwrite an original")
	if !bytes.Equal(kit.Read(paths[0]), smallFont(0)) {
		t.Error("the original was changed")
	}
}

// inflatingFonts are four WOFF files of 100 KB that each unpack to 100 MB.
func inflatingFonts(t testing.TB) string {
	folder, _ := writeCopies(t, 4, kit.WOFF(smallFont(100<<20), "", "")) // the names don't say WOFF
	return folder
}

// crowdedCollections are four of 8,000 members, which share a table of long names.
func crowdedCollections(t testing.TB) string {
	const members, longest = 8000, 4000
	be := binary.BigEndian
	names := kit.Must(binary.Append(nil, be, []uint16{0, 18, 6 + 18*12}))
	for id := range uint16(18) {
		names = kit.Must(binary.Append(names, be, []uint16{3, 1, 0x409, id, longest, 0}))
	}
	font := kit.Font(kit.Head(), kit.Table{Tag: "name", Data: append(names, bytes.Repeat([]byte("\x4E\x00"), longest/2)...)})
	start := uint32(12 + 4*members)
	for _, tag := range []string{"head", "name"} {
		offset := kit.Record(font, tag)[8:]
		be.PutUint32(offset, be.Uint32(offset)+start)
	}
	header := be.AppendUint32([]byte("ttcf\x00\x01\x00\x00"), members)
	folder, _ := writeCopies(t, 4, slices.Concat(header, bytes.Repeat(be.AppendUint32(nil, start), members), font))
	exits(t, 0, cli(t), "label", "sign", "--key", acmeFile, folder)
	return folder
}

func deepTree(t testing.TB, depth int) string {
	top := t.TempDir()
	kit.Write(top, strings.Repeat("d/", depth)+"A.ttf", smallFont(0))
	return top
}

func TestSmallFilesCannotTakeMuchMemoryOrTime(t *testing.T) {
	kit.Need(t, "/usr/bin/time")
	for _, c := range []struct {
		limitMB, limitSeconds float64
		args                  []string
	}{
		{600, 60, []string{"sign", "--key", acmeFile, "--out", t.TempDir(), inflatingFonts(t)}},
		{100, 20, []string{"verify", "--roots", rootFile, "--report", filepath.Join(t.TempDir(), "r.html"), crowdedCollections(t)}},
		{100, 5, []string{"sign", "--key", acmeFile, "--out", t.TempDir(), deepTree(t, 1000)}},
	} {
		file := filepath.Join(t.TempDir(), "usage")
		exits(t, 0, "/usr/bin/time", append([]string{"-f", "%M %U %S", "-o", file, cli(t)}, c.args...)...)
		var peakKB, user, system float64
		kit.Must(fmt.Sscan(string(kit.Read(file)), &peakKB, &user, &system))
		if peakKB/1024 > c.limitMB || user+system > c.limitSeconds {
			t.Errorf("%s: %.0f MB and %.1f s of processor time", c.args[len(c.args)-1], peakKB/1024, user+system)
		}
	}
}
