package archive

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func wantName(t *testing.T, want string, items ...item) {
	t.Helper()
	if got := slices.Collect(maps.Keys(mustHold(t, build(items...)))); !slices.Equal(got, []string{want}) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNames(t *testing.T) {
	wantName(t, "OTF/Bold.otf", file(`OTF\`, ""), file(`OTF\Bold.otf`, ""))
	wantName(t, "a/b", file("./", ""), file("./a/b", ""))
	wantName(t, "a", file("/", ""), file("a", ""))
	wantName(t, "Cafe\u0301", file("Cafe\u0301", ""))
	wantName(t, "Acme/Icon\r", file("Acme/Icon\r", ""))
	wantName(t, "Ελλάς/a.otf", file("\x84\xa2\xa2\xe1\xaa/a.otf", "").unicodePath("Ελλάς/a.otf"))
	wantName(t, "Łódź.otf", file("Lodz.otf", "").unicodePath("Łódź.otf"))
	wantName(t, "Acme’s – α.otf", file("Acme's - a.otf", "").unicodePath("Acme’s – α.otf"))
	wantName(t, "表示/Café😀", file("\x95\x5c\x8e\xa6/Cafe??", "").unicodePath("表示/Café😀"))
	wantName(t, "Жир/é", file("___/#U00e9", "").unicodePath("Жир/é"))
	wantName(t, "Cafe\u0301", file("Caf\x82", "").unicodePath("Cafe\u0301"))
	wantName(t, "new", file("old", "").unicodePath("öld").with(func(i *item) { i.Name = "new" }))
}

func TestCaseIsFoldedAsUnicodeSays(t *testing.T) {
	theirs := func(s string) string { return norm.NFD.String(cases.Fold().String(norm.NFD.String(s))) }
	const lastWithCase = 0x1FFFF
	for r := range rune(lastWithCase) {
		if !unicode.In(r, unicode.Lu, unicode.Ll, unicode.Lt, unicode.Mn, unicode.Nl, unicode.So) || unicode.Is(unicode.Cherokee, r) {
			continue // x/text swaps the cases of Cherokee
		}
		letter := string(r)
		if foldCase(theirs(letter)) != foldCase(letter) || theirs(foldCase(letter)) != theirs(letter) {
			t.Errorf("%U folds to %q, and not as to %q", r, foldCase(letter), theirs(letter))
		}
	}
}

// The bytes are from Python's codecs.
func TestNamesAreReadInTheCodePageThatIsNamed(t *testing.T) {
	for page, name := range map[string][2]string{
		"857":          {"Yaz\x8d Tipi Kal\x8dn.otf", "Yazı Tipi Kalın.otf"},
		"cp737":        {"\x82\xa8\x98\xa3\xa3\x98\xab\xa6\xa9\x9c\xa0\xa8\xe1.otf", "Γραμματοσειρά.otf"},
		"IBM775":       {"Lietuvi\xd5kas \xd5riftas \xd0\xd8uolas.otf", "Lietuviškas šriftas ąžuolas.otf"},
		"720":          {"\x9f\xa2\xe5\x9f\xe7\xef\xa1 \x9f\xe9\xa2\xa9\xa6\xef\xad.txt", "اتفاقية الترخيص.txt"},
		"Shift_JIS":    {"\x95\x5c\x8e\xa6/a.otf", "表示/a.otf"},
		"windows-1252": {"Caf\xe9.otf", "Café.otf"},
	} {
		data := build(file(name[0], ""))
		named := kit.Must(CodePageNamed(page))
		if z := kit.Must(OpenIn(named, bytes.NewReader(data), int64(len(data)))); !z.InCodePage(name[1]) {
			t.Errorf("%s does not give %s", page, name[1])
		}
		z := kit.Must(open(data))
		fitting := z.Fitting([]string{name[1]})
		if fitting == nil || fitting.decode([]byte(name[0])) != name[1] {
			t.Errorf("%v fits %s", fitting, name[1])
		}
		top, _, _ := strings.Cut(name[1], "/")
		if !slices.ContainsFunc(z.Readings(), func(r Reading) bool { return slices.Equal(r.Names, []string{top}) }) {
			t.Errorf("no reading is %s", top)
		}
	}
	for _, name := range []string{"", "cp", "65001"} {
		if page, err := CodePageNamed(name); err == nil {
			t.Errorf("%q gives %v", name, page)
		}
	}
}

func TestNamesInAnUnknownCodePageAreSpeltOutAndKeptApart(t *testing.T) {
	got := mustHold(t, build(file("\x80", ""), file("\x87", ""), file("\x83A", ""), file("\x83a", ""), file("\x83\\.ttf", "")))
	if names := slices.Sorted(maps.Keys(got)); !slices.Equal(names, []string{"%80", "%83%41", "%83%5C.ttf", "%83a", "%87"}) {
		t.Errorf("got %q", names)
	}
}

func TestANameThatIsAlsoThereInUnicodeIsADuplicate(t *testing.T) {
	data := build(file("Caf\u00e9", ""), file("Caf\x82", ""))
	_, err := OpenIn(kit.Must(CodePageNamed("437")), bytes.NewReader(data), int64(len(data)))
	wantError(t, err, "duplicate")
}
