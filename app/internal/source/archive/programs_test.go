package archive

import (
	"bytes"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// goSample returns one of the zips that Go's own tests collected from real programs.
func goSample(t testing.TB, name string) []byte {
	root := strings.TrimSpace(string(kit.Run(t, "", "go", "env", "GOROOT")))
	data, err := os.ReadFile(filepath.Join(root, "src", "archive", "zip", "testdata", name))
	if err != nil {
		kit.Skip(t, "Go's "+name)
	}
	return data
}

func TestZipsOfRealPrograms(t *testing.T) {
	for name := range strings.FieldsSeq(`crc32-not-streamed dd go-with-datadesc-sig readme subdir symlink test
		test-trailing-junk time-22738 time-7zip time-go time-infozip time-osx time-win7 time-winrar time-winzip
		unix utf8-7zip utf8-infozip utf8-osx utf8-winrar utf8-winzip winxp zip64 zip64-2`) {
		t.Run(name, func(t *testing.T) {
			data := goSample(t, name+".zip")
			want, changed := map[string]string{}, map[string]string{"added": "more"}
			for _, f := range headers(data) {
				if f.Mode().IsRegular() {
					want[f.Name] = string(kit.Must(io.ReadAll(kit.Must(f.Open()))))
					changed[f.Name] = want[f.Name] + strings.Repeat("signed", 9)
				}
			}
			if got := mustHold(t, data); !maps.Equal(got, want) {
				t.Errorf("got %q, want %q", got, want)
			}
			if !bytes.Equal(kit.Must(rewrite(data, nil)), data) {
				t.Error("a rewrite without changes differs")
			}
			after := kit.Must(rewrite(data, changed))
			if got := mustHold(t, after); !maps.Equal(got, changed) {
				t.Errorf("got %q, want %q", got, changed)
			}
			if !strings.HasPrefix(name, "utf8") { // Debian's unzip stumbles on three of these as they are
				kit.Run(t, "", "unzip", "-tq", kit.Write(t.TempDir(), "after.zip", after))
			}
		})
	}
	for name, cause := range map[string]string{
		"comment-truncated": "cut off", "dupdir": "both a file and a folder", "test-prefix": "other data before it",
		"test-badbase": "leaves out", "test-baddirsz": "leaves out",
	} {
		_, err := open(goSample(t, name+".zip"))
		wantError(t, err, cause)
	}
}

func TestOtherProgramsAgree(t *testing.T) {
	kit.NeedLinux(t, "Debian's zip, unzip and bsdtar")
	kit.Need(t, "zip", "unzip", "bsdtar", "python3")
	t.Setenv("LC_ALL", "C.UTF-8")
	const python = `python3 -c 'import sys, zipfile, pathlib
with zipfile.ZipFile(sys.stdout.buffer, "w", zipfile.ZIP_DEFLATED) as z:
    for p in pathlib.Path("Café").rglob("*"):
        if p.is_file():
            with z.open(str(p), "w", force_zip64=True) as f: f.write(p.read_bytes())'`
	files := map[string]string{"Café/OTF/Légère.otf": strings.Repeat("font", 9999), "Café/Licence.txt": "x", "Café/empty": ""}
	changed := map[string]string{"Café/OTF/Légère.otf": strings.Repeat("signed", 9999), "Café/SHA256SUMS": "sums", "Café/OTF/Légère.otf.label": "label"}
	want := maps.Clone(files)
	maps.Copy(want, changed)
	from := t.TempDir()
	for name, content := range files {
		kit.Write(from, name, []byte(content))
	}

	for _, pack := range []string{
		`zip -qr "$0" Café`,
		`zip -qr -0 -D "$0" Café`,
		`zip -qr -fz "$0" Café`,
		`zip -qr -s 1m "$0" Café`,
		`echo comment | zip -qrz "$0" Café`,
		`zip -qr - Café | cat >"$0"`,
		`python3 -m zipfile -c "$0" Café`,
		python + ` >"$0"`,
		python + ` | cat >"$0"`,
		`bsdtar --format zip -cf - . | cat >"$0"`, // libarchive is what macOS has
	} {
		path := filepath.Join(t.TempDir(), "made.zip")
		kit.Run(t, from, "sh", "-c", pack, path)
		before := kit.Read(path)
		if got, err := contents(before); err != nil || !maps.Equal(got, files) {
			t.Fatalf("%s: %d files, %v", pack, len(got), err)
		}
		kit.Check(os.WriteFile(path, kit.Must(rewrite(before, changed)), 0o644))
		for _, unpack := range []string{`unzip -q "$0"`, `cat "$0" | bsdtar -xf -`} {
			to := t.TempDir()
			kit.Run(t, to, "sh", "-c", unpack, path)
			if got := kit.Must(filesOf(os.DirFS(to))); !maps.Equal(got, want) {
				t.Errorf("%s, then %s: got %.20q", pack, unpack, got)
			}
		}
		if out := kit.Run(t, "", "python3", "-m", "zipfile", "-t", path); bytes.Contains(out, []byte("corrupted")) {
			t.Errorf("%s: %s", pack, out)
		}
	}
}

func TestAPasswordIsNamedAsTheCause(t *testing.T) {
	folder := t.TempDir()
	kit.Write(folder, "a", []byte("secret"))
	kit.Run(t, folder, "zip", "-P", "password", "locked.zip", "a")
	_, err := open(kit.Read(folder, "locked.zip"))
	wantError(t, err, "“a” in the zip is encrypted")
}
