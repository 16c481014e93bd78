package widgets

import (
	_ "embed"

	"fyne.io/fyne/v2"
)

var (
	//go:embed fonts/Regular.ttf
	regularData []byte
	//go:embed fonts/Bold.ttf
	boldData []byte

	regularFont = fyne.NewStaticResource("Regular.ttf", regularData)
	boldFont    = fyne.NewStaticResource("Bold.ttf", boldData)
)

// Font gives fonts that have Arabic, Hebrew and Thai alone. Fyne takes all else from
// its own Noto Sans, and then letter by letter from any font of the system's. That
// would split an Urdu word between two fonts, in the wrong order, and on Debian would
// choose a Thai font whose tone marks collide with its vowels.
func (t sealTheme) Font(style fyne.TextStyle) fyne.Resource {
	switch {
	case style.Monospace || style.Italic || style.Symbol:
		return t.Theme.Font(style)
	case style.Bold:
		return boldFont
	}
	return regularFont
}
