package source

import (
	"encoding/binary"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

var everything = Search{Verifying: true, Whole: true}

func treeOf(t *testing.T, files fs.FS) *Tree {
	t.Helper()
	tree := everything.TreeIn(t.Context(), files, "d")
	if tree.Err != nil {
		t.Fatal(tree.Err)
	}
	return tree
}

func zipOf(contents map[string][]byte) fs.FS { return fstest.MapFS{"d": {Data: kit.Zip(contents)}} }

func filesOf(tree *Tree) []string {
	return slices.Sorted(slices.Values(found(slices.Concat(tree.Inputs, tree.Others))))
}

func listOf(names ...string) (list string) {
	for _, name := range names {
		list += strings.Repeat("0", 64) + "  " + name + "\n"
	}
	return list
}

func TestLitterIsKnownByItsNameAndItsContent(t *testing.T) {
	zip := kit.Zip(map[string][]byte{"Setup.exe": []byte("MZ")})
	for name, content := range kit.Litter() {
		for what, c := range map[string]struct {
			file   fstest.MapFile
			litter bool
		}{
			"in its form":          {fstest.MapFile{Data: content}, true},
			"empty":                {fstest.MapFile{}, true},
			"a font":               {fstest.MapFile{Data: plain}, false},
			"a program":            {fstest.MapFile{Data: []byte("MZ\x90\x00\x03")}, false},
			"with a zip behind it": {fstest.MapFile{Data: slices.Concat(content, []byte(" "), zip)}, false},
			"a link":               {fstest.MapFile{Data: []byte("nowhere"), Mode: fs.ModeSymlink}, false},
		} {
			tree := treeOf(t, fstest.MapFS{"d/web/" + name: &c.file})
			if leftOut := len(tree.LeftOut) == 1; leftOut != c.litter || len(filesOf(tree))+len(tree.LeftOut) != 1 {
				t.Errorf("%q, %s: found %q, and left out %v", name, what, filesOf(tree), tree.LeftOut)
			}
		}
	}
}

func TestWhatOnlyResemblesLitterIsAFile(t *testing.T) {
	for name, content := range map[string]string{
		"__MACOSX/Read me.txt":  "",
		"@eaDir/A.ttf":          kit.AppleDouble,
		"A.ttf@SynoEAStream":    kit.AppleDouble,
		`._x\Setup.exe`:         kit.AppleDouble,
		"desktop.ini":           "[Terms]\nYou may sell these fonts.\n",
		"A.ttf:Zone.Identifier": "#!/bin/sh\nrm=1\n",
		".uuid":                 "0f8c2a7e-3b1d-4c55-9e0a-6d2f41b7c9aa and more",
		"Thumbs.db":             kit.AppleDouble,

		"@eaDir/SYNOINDEX_install.sh": "22 serialization::archive 10\n",
		"@eaDir/SYNOINDEX_MEDIA_INFO": "echo not the foundry\n# 22 serialization::archive 10\n",
		".directory":                  "[Dolphin]\n" + strings.Repeat("A=1\n", 20_000) + "echo not the foundry\n",
		"@eaDir/SYNOFILE_THUMB_M.bat": "\xFF\xD8\xFF\xE0",
		".svn/A.ttf":                  string(plain),
		".git/HEAD":                   string(plain),
		".git":                        string(plain),
		".hg/store/A.ttf":             string(plain),
		"._Acme.suit":                 withResource("sfnt"),
		"__MACOSX/._AcmeBol":          withResource("POST"),
	} {
		if got := filesOf(treeOf(t, files(map[string]string{"d/" + name: content}))); len(got) != 1 {
			t.Errorf("%s is left out", name)
		}
	}
}

// withResource returns an AppleDouble file whose fork has one resource, and its map after that.
func withResource(kind string) string {
	const dataSize = 100_000
	number := func(n uint32) string { return string(binary.BigEndian.AppendUint32(nil, n)) }
	resources := strings.Repeat("\x00", 24) + "\x00\x1C\x00\x32" + "\x00\x00" + kind + "\x00\x00\x00\x0A"
	fork := number(16) + number(16+dataSize) + number(dataSize) + number(uint32(len(resources))) +
		strings.Repeat("x", dataSize) + resources
	return kit.AppleDouble[:24] + "\x00\x01" + number(2) + number(38) + number(uint32(len(fork))) + fork
}

func TestAnIconInAResourceForkIsLitter(t *testing.T) {
	if got := filesOf(treeOf(t, files(map[string]string{"d/._A.otf": withResource("icns")}))); len(got) > 0 {
		t.Errorf("found %q", got)
	}
}

func TestABackslashMakesLitterOnlyInAZipFromWindows(t *testing.T) {
	for font, want := range map[string]int{`OTF\A.otf`: 1, "OTF/A.otf": 2, "A.otf": 2} {
		tree := treeOf(t, zipOf(map[string][]byte{font: plain, `OTF\Thumbs.db`: nil}))
		if got := filesOf(tree); len(got) != want {
			t.Errorf("beside %s, found %q", font, got)
		}
	}
}

func TestVersionControlIsLeftOutOfAFolderAndNotOfAZip(t *testing.T) {
	contents := map[string]string{"d/A.ttf": "", "d/.gitignore": "",
		"d/.git/HEAD": kit.GitHead, "d/lib/.git": "gitdir: ..", "d/.old/.svn/wc.db": "SQLite format 3\x00"}
	tree := treeOf(t, files(contents))
	var leftOut []string
	for _, left := range tree.LeftOut {
		if left.Why == VersionControl {
			leftOut = append(leftOut, filepath.ToSlash(left.Relative))
		}
	}
	if !slices.Equal(filesOf(tree), []string{".gitignore", "A.ttf"}) || !slices.Equal(leftOut, []string{".git", ".old/.svn", "lib/.git"}) {
		t.Errorf("found %q, and left out %q", filesOf(tree), leftOut)
	}
	if got := filesOf(treeOf(t, zipOf(kit.FilesOf(files(contents))))); len(got) != len(contents) {
		t.Errorf("in a zip, found %q", got)
	}
}

func TestWhatAListNamesIsTakenAndMarked(t *testing.T) {
	tree := treeOf(t, files(map[string]string{
		"d/SHA256SUMS": listOf(".git/HEAD", ".git/gone", ".localized", "Thumbs.db"), "d/SHA256SUMS.label": "",
		"d/.git/HEAD": kit.GitHead, "d/.git/objects/new": "", "d/.localized": "",
	}))
	want := []string{".git/HEAD", ".localized", "SHA256SUMS", ".git/gone (missing)", "Thumbs.db (missing)"}
	if got := found(tree.Inputs); !slices.Equal(got, want) {
		t.Fatalf("took %q", got)
	}
	if tree.Inputs[0].Omit != VersionControl || tree.Inputs[1].Omit != Litter || len(tree.Unlisted()) > 0 {
		t.Errorf("got %+v", tree)
	}
}
