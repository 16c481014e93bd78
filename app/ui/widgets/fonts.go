package widgets

import (
	_ "embed"

	"fyne.io/fyne/v2"
)

var (
	//go:embed thai/Regular.ttf
	thaiRegularData []byte
	//go:embed thai/Bold.ttf
	thaiBoldData []byte

	thaiRegular = fyne.NewStaticResource("ThaiRegular.ttf", thaiRegularData)
	thaiBold    = fyne.NewStaticResource("ThaiBold.ttf", thaiBoldData)
)

// Font gives fonts that have Thai alone. Fyne takes all else from its own Noto Sans,
// and then from any font of the system's that has the character. For Thai that can
// be one whose tone marks collide with its vowels, such as Debian's Noto Looped Thai.
func (t sealTheme) Font(style fyne.TextStyle) fyne.Resource {
	switch {
	case style.Monospace || style.Italic || style.Symbol:
		return t.Theme.Font(style)
	case style.Bold:
		return thaiBold
	}
	return thaiRegular
}
