// Package assets holds the icon, the desktop entry and the Windows resources.
package assets

import _ "embed"

// Icon is the program's icon as a PNG, 256 pixels square, rendered from icon.svg
// with "rsvg-convert -w 256".
//
//go:embed icon.png
var Icon []byte

// IconSVG is the same icon, for the check page.
//
//go:embed icon.svg
var IconSVG []byte
