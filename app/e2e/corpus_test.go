package e2e

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func fontTools(t *testing.T, args ...string) string {
	t.Helper()
	python := kit.Python(t, "fontTools")
	return string(kit.Run(t, "", python, append([]string{"testdata/tables.py"}, args...)...))
}

// loadsAsBefore checks that signing left the tables alone and put no reader off.
func loadsAsBefore(t *testing.T, original, signed string) {
	t.Helper()
	kit.Need(t, "ots-sanitize")
	if before, after := fontTools(t, "digest", original), fontTools(t, "digest", signed); before != after {
		t.Errorf("the tables were\n%s\nand are\n%s", before, after)
	}
	for _, reader := range [][]string{{kit.Python(t, "fontTools"), "testdata/tables.py", "load"}, {"ots-sanitize"}} {
		if exec.Command(reader[0], append(reader[1:], original)...).Run() == nil {
			kit.Run(t, "", reader[0], append(reader[1:], signed)...)
		} else {
			t.Logf("%s does not load the original either", reader)
		}
	}
}

func TestTheCorpusGetsItsRightAnswers(t *testing.T) {
	t.Logf("%s", kit.Run(t, "", kit.Shared(t, "tools/check-corpus"), cli(t)))
}

func TestEveryRealFontSignsAndStillLoads(t *testing.T) {
	beyondRepair := map[string]string{"PTMono-Bold-crlf.ttf": "line-ending", "invalid-num-fonts.ttc": "fonts"}
	for folder, flags := range map[string][]string{
		"unsigned": nil, "collections": {"--replace"}, "signed": {"--replace"},
		"modified": {"--replace", "--repair"}, "damaged": {"--replace", "--repair"},
	} {
		for _, font := range kit.Must(filepath.Glob(kit.Shared(t, "corpus/"+folder) + "/*")) {
			name := filepath.Base(font)
			t.Run(folder+"/"+name, func(t *testing.T) {
				signed := kit.Write(t.TempDir(), name, kit.Read(font))
				args := slices.Concat([]string{"sign", "--key", acmeFile, "--in-place", signed}, flags)
				if cause, lost := beyondRepair[name]; lost {
					says(t, exits(t, 1, cli(t), args...), cause)
					if !bytes.Equal(kit.Read(signed), kit.Read(font)) {
						t.Error("a refused font was changed")
					}
					return
				}
				exits(t, 0, cli(t), args...)
				kit.SecondOpinion(t, rootFile, false, signed)
				loadsAsBefore(t, font, signed)
			})
		}
	}
}

func TestTheFontInsideASignedWOFFVerifies(t *testing.T) {
	for _, woff := range []string{
		kit.Shared(t, "corpus/web/SourceSansPro-ExtraLightIt.woff"),
		kit.Write(t.TempDir(), "Go.woff", kit.WOFF(goregular.TTF, "<metadata version='1.0'/>", "private")),
	} {
		out := t.TempDir()
		signed := filepath.Join(out, filepath.Base(woff))
		unpacked := filepath.Join(out, "unpacked")
		exits(t, 0, cli(t), "sign", "--key", acmeFile, "--replace", "--out", out, woff)
		fontTools(t, "unpack", signed, unpacked)
		kit.SecondOpinion(t, rootFile, false, unpacked)
		loadsAsBefore(t, woff, signed)
		if before, after := fontTools(t, "blocks", woff), fontTools(t, "blocks", signed); before != after {
			t.Errorf("the blocks were %s and are %s", before, after)
		}
	}
}
