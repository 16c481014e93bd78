package widgets

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/fontseal/fontseal/app/internal/report"
)

// Colours of our own, beside Fyne's.
const (
	ColorPanel fyne.ThemeColorName = "panel"
	ColorMuted                     = theme.ColorNamePlaceHolder
)

// palette gives each colour as 0xRRGGBBAA, for light and for dark. Text colours
// have a contrast of at least 4.5 on both the background and a panel.
var palette = map[fyne.ThemeColorName][2]uint32{
	theme.ColorNameBackground:          {0xFFFFFFFF, 0x1C1D22FF},
	ColorPanel:                         {0xF4F4F1FF, 0x25262DFF},
	theme.ColorNameOverlayBackground:   {0xFFFFFFFF, 0x292A32FF},
	theme.ColorNameMenuBackground:      {0xFFFFFFFF, 0x2E3038FF},
	theme.ColorNameForeground:          {0x1D1E24FF, 0xECECF0FF},
	ColorMuted:                         {0x676A75FF, 0xA0A3AEFF},
	theme.ColorNameDisabled:            {0x8E909AFF, 0x7C7F8AFF},
	theme.ColorNameButton:              {0x1D1E2418, 0xFFFFFF1C},
	theme.ColorNameDisabledButton:      {0xEBEBE8FF, 0x2F3038FF},
	theme.ColorNameInputBackground:     {0x1D1E240C, 0xFFFFFF0C},
	theme.ColorNameInputBorder:         {0xBDBEC0FF, 0x5A5D69FF},
	theme.ColorNameSeparator:           {0xE0E0DDFF, 0x373942FF},
	theme.ColorNameShadow:              {0x14152038, 0x00000070},
	theme.ColorNamePrimary:             {0x3D4FC4FF, 0x94A3FFFF},
	theme.ColorNameForegroundOnPrimary: {0xFFFFFFFF, 0x14162BFF},
	theme.ColorNameSelection:           {0x3D4FC426, 0x94A3FF33},
	theme.ColorNameFocus:               {0x7C8BEA66, 0xC4CCFF55},
	theme.ColorNameSuccess:             {0x1A7A43FF, 0x5FCF8FFF},
	theme.ColorNameWarning:             {0x975A00FF, 0xEFB454FF},
	theme.ColorNameError:               {0xC22D35FF, 0xFF8589FF},
	theme.ColorNameForegroundOnError:   {0xFFFFFFFF, 0x2B1213FF},
}

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText:            13,
	theme.SizeNameCaptionText:     11,
	theme.SizeNameSubHeadingText:  16,
	theme.SizeNameHeadingText:     26,
	theme.SizeNameInlineIcon:      18,
	theme.SizeNameInputRadius:     6,
	theme.SizeNameSelectionRadius: 6,
	theme.SizeNameLineSpacing:     2,
}

// sealTheme follows the system's light or dark unless one is forced.
type sealTheme struct {
	fyne.Theme
	forced string
}

// NewTheme takes "light" or "dark", or "" to follow the system.
func NewTheme(forced string) fyne.Theme { return sealTheme{theme.DefaultTheme(), forced} }

func (t sealTheme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	dark := t.forced == "dark" || t.forced != "light" && variant == theme.VariantDark
	shades, ours := palette[name]
	rgba, variant := shades[0], theme.VariantLight
	if dark {
		rgba, variant = shades[1], theme.VariantDark
	}
	if !ours {
		return t.Theme.Color(name, variant)
	}
	c := color.NRGBA{R: uint8(rgba >> 24), G: uint8(rgba >> 16), B: uint8(rgba >> 8), A: uint8(rgba)}
	if name == theme.ColorNameForeground {
		return withReadableShortcuts(c)
	}
	return c
}

// withReadableShortcuts returns a colour that is the same to eight bits. Fyne draws
// a menu's shortcuts in the text's colour at 95% of its 16-bit alpha, of which it
// keeps the low byte by mistake. Full opacity thus gives 20%, and this alpha 75%.
func withReadableShortcuts(c color.NRGBA) color.Color {
	const alpha = 0xFF87
	return color.RGBA64{R: uint16(c.R) * 0x101, G: uint16(c.G) * 0x101, B: uint16(c.B) * 0x101, A: alpha}
}

func (t sealTheme) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := sizes[name]; ok {
		return size
	}
	return t.Theme.Size(name)
}

// tones gives every colour an icon, for those who can't tell the colours apart. None
// is an empty ring or box, which would ask to be clicked.
var tones = map[report.Tone]struct {
	color fyne.ThemeColorName
	icon  func() fyne.Resource
}{
	report.Neutral: {ColorMuted, theme.ContentRemoveIcon},
	report.Good:    {theme.ColorNameSuccess, theme.ConfirmIcon},
	report.Caution: {theme.ColorNameWarning, theme.WarningIcon},
	report.Bad:     {theme.ColorNameError, theme.ErrorIcon},
}

// ToneColor names the colour of a tone.
func ToneColor(tone report.Tone) fyne.ThemeColorName { return tones[tone].color }

// ToneIcon returns a tone's mark, in its colour.
func ToneIcon(tone report.Tone) fyne.Resource {
	return theme.NewColoredResource(tones[tone].icon(), tones[tone].color)
}

// Tint returns a theme colour with another opacity.
func Tint(name fyne.ThemeColorName, alpha uint8) color.NRGBA {
	c, _ := color.NRGBAModel.Convert(theme.Color(name)).(color.NRGBA)
	c.A = alpha
	return c
}

// rosette is a seal with two ribbons.
var rosette = fyne.NewStaticResource("rosette.svg", []byte(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">`+
	`<path d="M12 2.5a6.5 6.5 0 1 0 0 13a6.5 6.5 0 1 0 0-13zM7.5 15.6L6 22l6-2.5l6 2.5l-1.5-6.4a8 8 0 0 1-9 0z"/></svg>`))

// CertificateIcon marks a button that opens a certificate.
func CertificateIcon() fyne.Resource { return theme.NewColoredResource(rosette, ColorMuted) }
