package change

import (
	"os"
	"path/filepath"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/sfnt"
)

// SampleFont returns the path of a copy of Go Regular for a newcomer to sign.
func SampleFont(p profile.Profile) (string, error) {
	path := filepath.Join(p.SampleFolder(), "Go-Regular.ttf")
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	font, err := sfnt.Parse(goregular.TTF)
	if err == nil {
		font, err = font.Repair()
	}
	if err == nil {
		err = safefile.MakeFolder(filepath.Dir(path), safefile.Private)
	}
	if err == nil {
		err = safefile.Write(path, font.Bytes(), safefile.Shared)
	}
	return path, err
}
