package change

import (
	"bytes"
	"encoding/pem"
	"errors"
	"fmt"
	"time"

	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// maxExport is how much of a file is read to see if it is an earlier export.
const maxExport = 16 << 20

// Export is a file that the user has asked for, such as a report or a certificate.
type Export struct {
	Path    string
	Data    []byte
	Private bool // for its owner's eyes only

	// Earlier reports whether a file that is in the way is an earlier export of
	// this kind, which may be replaced. If it is nil, Data is PEM, and so must
	// that file be, with blocks of the same type alone.
	Earlier func(old []byte) bool

	// Confirmed says that the user agreed, in a save dialog, to replace whatever
	// is there. That still does not go for a font or a private key.
	Confirmed bool

	Reads   []string        // what the command reads, which it never replaces
	Profile profile.Profile // the zero value stands for the user's
}

// Check says whether Write may write.
func (e Export) Check() error {
	_, err := e.target()
	return err
}

// Write replaces nothing but an empty file or an earlier export of the kind.
func (e Export) Write() error {
	to, err := e.target()
	if err != nil {
		return err
	}
	perm := safefile.Shared
	if e.Private {
		perm = safefile.Private
	}
	if err := writeFile(to, e.Data, perm); err != nil {
		return fmt.Errorf("%s: %w", e.Path, err)
	}
	return nil
}

func (e Export) target() (plan.Target, error) {
	to := plan.ExportTarget(e.Path, e.Profile, e.Reads)
	err := to.Writable()
	if present := to.Present(); err == nil && present != nil && present.Size() > 0 {
		err = e.mayReplace()
	}
	if err != nil {
		return to, fmt.Errorf("%s: %w", e.Path, err)
	}
	return to, nil
}

func (e Export) mayReplace() error {
	earlier := e.Earlier
	if earlier == nil {
		earlier = func(old []byte) bool { return pemType(old) != "" && pemType(old) == pemType(e.Data) }
	}
	in := source.OnDisk(e.Path)
	start, err := source.ReadStart(in.FS, in.Name, maxExport)
	switch {
	case err != nil:
		return fmt.Errorf("a file that can't be read has that name already: %w", err)
	case earlier(start):
		return nil
	case sfnt.Sniff(start) || keyfile.HoldsKey(e.Path):
		return errors.New("a font or a private key has that name already; choose another")
	case !e.Confirmed:
		return errors.New("another kind of file has that name already; choose another name, or move that file away")
	}
	return nil
}

// pemType returns the type of a file that holds PEM blocks of one type and
// nothing else, and otherwise "".
func pemType(data []byte) (kind string) {
	for rest := bytes.TrimSpace(text.Decode(data)); len(rest) > 0; rest = bytes.TrimSpace(rest) {
		block, after := pem.Decode(rest)
		taken := rest[:len(rest)-len(after)]
		if block == nil || bytes.LastIndex(taken, []byte("-----BEGIN ")) != 0 || kind != "" && block.Type != kind {
			return ""
		}
		kind = block.Type
		rest = after
	}
	return kind
}

// ReportExport returns the export of a report, as JSON or as an HTML page. A path
// that ends in .json or .html settles which.
func ReportExport(path string, asJSON bool, d report.Document) (Export, error) {
	e := Export{Path: path, Earlier: report.IsDocument}
	render := report.Document.HTML
	if source.HasExtension(path, ".json") || asJSON && !source.HasExtension(path, ".html") && !source.HasExtension(path, ".htm") {
		render = report.Document.JSON
	}
	for _, f := range d.Files {
		if f.InZip {
			e.Reads = append(e.Reads, f.Root)
		} else {
			e.Reads = append(e.Reads, f.Name, f.LabelName())
		}
	}
	d.Created = time.Now()
	var err error
	e.Data, err = render(d)
	return e, err
}
