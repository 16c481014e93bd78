package plan

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// sealFinder finds the sealed folder that a path lies in. Its keys are resolved
// folders, and its values the nearest sealed one at or above each, or "".
type sealFinder map[string]string

func (f sealFinder) at(folder string) string {
	sealed, known := f[folder]
	if known {
		return sealed
	}
	_, err := os.Lstat(filepath.Join(folder, sums.Name+source.LabelExtension))
	above := filepath.Dir(folder)
	if err == nil {
		sealed = folder
	} else if above != folder {
		sealed = f.at(above)
	}
	f[folder] = sealed
	return sealed
}

// checkOutside fails if a file at a resolved path would lie in a sealed folder, at
// any depth. Neither the file nor the folders above it need exist yet.
func (f sealFinder) checkOutside(resolved string) error {
	sealed := f.at(filepath.Dir(resolved))
	if sealed == "" {
		return nil
	}
	return fmt.Errorf("a new file there would break the seal of %s; choose a place outside that folder", sealed)
}
