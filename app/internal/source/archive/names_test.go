package archive

import (
	"maps"
	"slices"
	"testing"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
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
func TestCodePagesThatXTextLacksAreTold(t *testing.T) {
	for raw, name := range map[string]string{
		"Yaz\x8d Tipi Kal\x8dn.otf":                                     "Yazı Tipi Kalın.otf",
		"\x82\xa8\x98\xa3\xa3\x98\xab\xa6\xa9\x9c\xa0\xa8\xe1.otf":      "Γραμματοσειρά.otf",
		"Lietuvi\xd5kas \xd5riftas \xd0\xd8uolas.otf":                   "Lietuviškas šriftas ąžuolas.otf",
		"\x9f\xa2\xe5\x9f\xe7\xef\xa1 \x9f\xe9\xa2\xa9\xa6\xef\xad.txt": "اتفاقية الترخيص.txt",
	} {
		wantName(t, name, file(raw, ""))
	}
}

func TestCodePagesAreTold(t *testing.T) {
	for page, names := range map[encoding.Encoding][]string{
		charmap.CodePage437:     {"Café.otf", "Légère/Größe.ttf", "Ñandú Añejo.otf", "Übersicht.pdf", "Licença.txt", "Éléphant-Bold.otf"},
		charmap.CodePage850:     {"Søren.otf", "Licença de utilização.txt", "Ísland.otf", "Acme®.otf"},
		charmap.CodePage852:     {"Łódź.otf", "Český návod.pdf", "Licenční smlouva.txt"},
		charmap.CodePage866:     {"Шрифт.otf", "Лицензия.txt", "Шрифты/Жирный.ttf"},
		charmap.CodePage862:     {"גופן עברי.otf", "רישיון שימוש.txt"},
		charmap.Windows874:      {"สัญญาอนุญาต.txt"},
		charmap.Windows1251:     {"Лицензия.txt"},
		charmap.Windows1252:     {"Café.otf"},
		japanese.ShiftJIS:       {"フォント.otf", "ゴシック/使用許諾.txt", "表示/ソフト.otf", "はじめにお読みください.txt"},
		korean.EUCKR:            {"나눔고딕.ttf", "글꼴/사용권.txt"},
		simplifiedchinese.GBK:   {"思源黑体.otf", "字体/授权说明.txt"},
		traditionalchinese.Big5: {"字型/授權說明.txt", "思源黑體.otf"},
	} {
		for _, name := range names {
			wantName(t, name, file(kit.Must(page.NewEncoder().String(name)), ""))
		}
	}
}
