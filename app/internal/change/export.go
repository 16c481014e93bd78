package change

import (
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
)

// ExportReport writes a report on files that were inspected with Bench.Detail,
// as JSON or as one self-contained HTML page. A path that ends in .json or .html
// settles which.
func ExportReport(path string, asJSON bool, files []*judge.File) error {
	render := report.HTMLDocument
	if source.HasExtension(path, ".json") || asJSON && !source.HasExtension(path, ".html", ".htm") {
		render = report.JSONDocument
	}
	data, err := render(files, time.Now().UTC())
	if err != nil {
		return err
	}
	return SaveNew(path, data, safefile.Shared)
}

// SaveNew writes something that the user exports. It won't overwrite a font or a
// private key, which a slip in a save dialog or on the command line would lose.
func SaveNew(path string, data []byte, perm fs.FileMode) error {
	err := errors.New("a font or a private key has that name already; choose another")
	if !source.StartsLikeFont(path) && !identity.HoldsKey(path) {
		err = safefile.Write(path, data, perm)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
