package plan_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/plan"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// makeStyles writes the styles of Acme, sound and otherwise, from go.ttf.
const makeStyles = `
from fontTools import subset
from fontTools.fontBuilder import addFvar
from fontTools.ttLib import TTFont

def cut(font, text):
    subsetter = subset.Subsetter(subset.Options(name_IDs="*"))
    subsetter.populate(text=text)
    subsetter.subset(font)

font = TTFont("go.ttf")
cut(font, "abc")
font.save("go.ttf")

def save(name, style, family="Acme", version="2.10.0", postscript=None, text=None, instances=None, **os2):
    font = TTFont("go.ttf")
    if text:
        cut(font, text)
    font["name"].names = []
    for id, value in {1: family, 2: style, 5: "Version " + version, 6: postscript or "Acme-" + style}.items():
        font["name"].setName(value, id, 3, 1, 0x409)
    font["OS/2"].usWeightClass = 700 if "Bold" in style else 400
    font["OS/2"].fsSelection = 1 if "Italic" in style else 64
    for field, value in os2.items():
        setattr(font["OS/2"], field, value)
    if instances:
        named = [{"stylename": n, "location": {"wght": w}} for n, w in instances.items()]
        addFvar(font, [("wght", 300, 400, 900, "Weight")], named)
    font.flavor = "woff" if name.endswith(".woff") else None
    font.save(name)

for style in "Regular", "Bold", "Italic":
    save(style + ".ttf", style)
    save(style + ".woff", style)
save("subset.woff", "Bold", text="ab")
save("renamed.woff", "Regular", family="Acme Bold", postscript="Acme-Bold", usWeightClass=700)
save("garbled.woff", "Thin", family="Acme Bold")
save("older.ttf", "Italic", version="2.9.0")
save("older.woff", "Italic", version="2.9.0")
save("taller.ttf", "Italic", sTypoLineGap=999)
save("restricted.ttf", "Italic", fsType=2)
save("namesake.ttf", "Italic", postscript="Acme-Regular")
save("other.ttf", "Regular", family="Other", version="1.0", postscript="Other", fsType=2)
save("upright.ttf", "Regular", family="Acme VF", instances={"Regular": 400, "Strong": 680})
save("slanted.ttf", "Italic", family="Acme VF", postscript="AcmeVF-Italic", instances={"Italic": 400})
save("stale.ttf", "Regular", family="Acme VF", version="2.9.0", instances={"Regular": 400, "Bold": 700})
save("more.ttf", "Regular", family="AcmeVariable", instances={"Regular": 400, "Bold": 700, "Black": 900})
`

// slipsIn gives the notes on a release of some files, without those on web fonts.
func slipsIn(t *testing.T, files map[string][]byte) []string {
	inRelease(t, files)
	onWebFonts := func(note string) bool { return strings.HasPrefix(note, "web-font") }
	return slices.DeleteFunc(notesOf(planSeal(plan.Request{}, "Acme")), onWebFonts)
}

func TestAFamilyIsHeldToItself(t *testing.T) {
	made := t.TempDir()
	kit.Write(made, "go.ttf", goregular.TTF)
	kit.Run(t, made, kit.Python(t, "fontTools"), "-c", makeStyles)
	type changes map[string]string // which made font a file is, or "" for none
	sound := changes{}
	for _, style := range []string{"Regular", "Bold", "Italic"} {
		sound["ttf/"+style+".ttf"] = style + ".ttf"
		sound["web/"+style+".woff"] = style + ".woff"
	}
	for what, c := range map[string]struct {
		changes changes
		want    []string
	}{
		"a sound family":          {nil, nil},
		"a style in two folders":  {changes{"unhinted/Bold.ttf": "Bold.ttf"}, nil},
		"a web font's subsets":    {changes{"web/Bold-latin.woff": "subset.woff"}, nil},
		"a converter's names":     {changes{"web/Bold.woff": "", "web/b.woff": "renamed.woff"}, nil},
		"garbled names":           {changes{"web/Bold.woff": "", "ttf/Bold.woff": "garbled.woff"}, nil},
		"a second family":         {changes{"ttf/Other.ttf": "other.ttf"}, nil},
		"matching variable fonts": {changes{"ttf/VF.ttf": "upright.ttf", "ttf/VFI.ttf": "slanted.ttf"}, nil},

		"a misnamed font": {changes{"web/Bold.woff": "Bold.ttf"}, []string{"wrong-extension web/Bold.woff"}},
		"a copy": {changes{"ttf/Bold copy.ttf": "Bold.ttf"},
			[]string{"style-twice ttf/Bold copy.ttf", "style-twice ttf/Bold.ttf"}},
		"one PostScript name": {changes{"ttf/Italic.ttf": "namesake.ttf"},
			[]string{"shared-postscript-name ttf/Italic.ttf", "shared-postscript-name ttf/Regular.ttf"}},
		"no web font":        {changes{"web/Italic.woff": ""}, []string{"format-lacks-style ttf/Italic.ttf"}},
		"no variable italic": {changes{"VF.ttf": "upright.ttf"}, []string{"format-lacks-style ttf/Italic.ttf"}},
		"no static black": {changes{"VF.ttf": "more.ttf", "VFI.ttf": "slanted.ttf"},
			[]string{"format-lacks-style VF.ttf"}},
		"line spacing": {changes{"ttf/Italic.ttf": "taller.ttf"}, []string{"odd-line-spacing ttf/Italic.ttf"}},
		"embedding":    {changes{"ttf/Italic.ttf": "restricted.ttf"}, []string{"odd-embedding ttf/Italic.ttf"}},
		"2.9.0 beside 2.10.0": {
			changes{"ttf/Italic.ttf": "older.ttf", "web/Italic.woff": "older.woff", "ttf/Bold.ttf": "", "web/Bold.woff": ""},
			[]string{"odd-version ttf/Italic.ttf", "odd-version web/Italic.woff"},
		},
		"a stale variable font": {changes{"VF.ttf": "stale.ttf", "ttf/Italic.ttf": "", "web/Italic.woff": ""},
			[]string{"odd-version VF.ttf"}},
		"a stale web font, which has its own note": {changes{"web/Italic.woff": "older.woff"}, nil},
	} {
		t.Run(what, func(t *testing.T) {
			places := maps.Clone(sound)
			maps.Copy(places, c.changes)
			files := map[string][]byte{}
			for place, name := range places {
				if name != "" {
					files[place] = kit.Read(made + "/" + name)
				}
			}
			same(t, slipsIn(t, files), c.want...)
		})
	}
}

func TestAStyleSheetNamesOnlyFontsThatAreThere(t *testing.T) {
	const missing, otherCase = "style-sheet-names-missing-font", "style-sheet-names-other-case"
	for src, want := range map[string]string{
		`url(../A.ttf?#iefix) format("truetype"), local("B.ttf")`:                                    "",
		`URL( '../Caf%C3%A9 1.ttf' ), url(../Cafe\301 \ 1.ttf)`:                                      "",
		`url(https://a.example/B.ttf), url(//a.example/B.ttf), url(/f/B.ttf), url(path/to/A.ttf)`:    "",
		`url("data:font/ttf;base64,AAAA") /* url(B.ttf) */`:                                          "",
		`url(../../fonts/A.ttf) } body { background: url(B.png); content: "@font-face { url(B.ttf)"`: "",

		`url(A.ttf)`:                       missing,
		`url(../A.ttf), url("../B.woff2")`: missing,
		`url(../../fonts/B.ttf)`:           missing,
		`url(../a.TTF)`:                    otherCase,
	} {
		sheet := "\uFEFF@media screen { @Font-Face { src: " + src + " } }"
		got := slipsIn(t, map[string][]byte{"css/a.CSS": []byte(sheet), "Café 1.ttf": plain})
		if strings.TrimSuffix(strings.Join(got, ""), " css/a.CSS") != want {
			t.Errorf("%s gives %q", src, got)
		}
	}
}

func TestAFileIsWhatItsNameSays(t *testing.T) {
	page := []byte("<!DOCTYPE html>\n<html><title>Sign in</title>")
	got := slipsIn(t, map[string][]byte{
		"B.OTF":      kit.WOFF2(),
		"C.woff2":    plain,
		"D.otf":      plain, // the specification lets it have TrueType outlines
		"logo.svg":   []byte("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n"),
		"EULA.pdf":   page,
		"More.zip":   page,
		"LICENSE":    page,
		"OFL.md":     page,
		"index.html": page,
		"README.md":  append([]byte("<h1>Acme</h1>\nUse it so:\n"), page...),
	})
	same(t, got, "git-lfs-pointer logo.svg", "web-page EULA.pdf", "web-page LICENSE", "web-page More.zip",
		"web-page OFL.md", "wrong-extension B.OTF", "wrong-extension C.woff2")
}

func TestAnNPMPackageKeepsItsSealAndAllThatItLists(t *testing.T) {
	with := func(files string) []string {
		manifest := `{"name": "acme", "version": "1.0.0", "private": true, "main": false, "files": [` + files + `]}`
		return slipsIn(t, map[string][]byte{"package.json": []byte(manifest), "OFL.txt": nil})
	}
	same(t, with(`"*.ttf"`), "npm-drops-file OFL.txt", "npm-drops-seal package.json")
	same(t, with(`"*.ttf", "OFL.txt", "SHA256SUMS"`), "npm-drops-seal package.json")
	same(t, with(`"*.ttf", "OFL.txt", "SHA256SUMS*"`))
}
