package change

import (
	"bytes"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/internal/certfile"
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
	// that file be, with blocks of the same type alone. A certificate must also
	// be for the same key.
	Earlier func(old []byte) bool

	// Confirmed says that the user agreed, in a save dialog, to replace whatever
	// is there. That still does not go for a font, a private key, a zip or
	// another key's certificate.
	Confirmed bool

	Reads []string // what the command reads, which it never replaces

	Safeguards
}

// Check says whether Write may write.
func (e Export) Check() error {
	_, _, err := e.edit().look()
	return err
}

// Write replaces nothing but an empty file or an earlier export of the kind.
func (e Export) Write() error { return e.edit().Apply() }

func (e Export) edit() Edit {
	edit := Edit{Name: "Export", Target: e.Path, Writes: []Export{e}, Safeguards: e.Safeguards}
	// Undo must not remove a key's new backup, which may be its only copy by then.
	if _, err := os.Stat(e.Path); err != nil && e.Private {
		edit.NoBackup = true
	}
	return edit
}

func (e Export) mayWrite(to plan.Target) error {
	if err := to.Writable(); err != nil || !to.HasContent() {
		return err
	}
	earlier := e.Earlier
	if earlier == nil {
		earlier = e.isEarlierPEM
	}
	in := source.OnDisk(e.Path)
	start, err := source.ReadStart(in.FS, in.Name, maxExport)
	switch {
	case err != nil:
		return fmt.Errorf("a file that can't be read has that name already: %w", err)
	case bytes.Equal(start, e.Data), earlier(start):
		return nil
	case sfnt.Sniff(start) || keyfile.HoldsKey(e.Path):
		return errors.New("a font or a private key has that name already; choose another")
	case archive.Sniff(start):
		return errors.New("a zip has that name already; choose another")
	case e.losesCertificate(start):
		return errors.New("another key's certificate has that name already; choose another, or move that file away")
	case !e.Confirmed:
		return errors.New("another kind of file has that name already; choose another name, or move that file away")
	}
	return nil
}

func (e Export) isEarlierPEM(old []byte) bool {
	return pemType(old) != "" && pemType(old) == pemType(e.Data) && !e.losesCertificate(old)
}

// losesCertificate reports whether a file has a certificate for a key that the export
// has none for. The authorities in a signer's chain don't count, since a renewal may
// change them.
func (e Export) losesCertificate(old []byte) bool {
	kept := certificatesIn(e.Data)
	present := certificatesIn(old)
	return slices.ContainsFunc(present, func(cert *x509.Certificate) bool {
		issued := func(other *x509.Certificate) bool {
			return !other.Equal(cert) && bytes.Equal(other.RawIssuer, cert.RawSubject) && cert.IsCA
		}
		sameKey := func(other *x509.Certificate) bool {
			return bytes.Equal(other.RawSubjectPublicKeyInfo, cert.RawSubjectPublicKeyInfo)
		}
		return !slices.ContainsFunc(present, issued) && !slices.ContainsFunc(kept, sameKey)
	})
}

func certificatesIn(data []byte) (certs []*x509.Certificate) {
	found, _ := certfile.Certificates(data) // any other file has none
	for _, der := range found {
		if cert, err := certfile.Parse(der); err == nil {
			certs = append(certs, cert)
		}
	}
	return certs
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
	namesHTML := source.HasExtension(path, ".html") || source.HasExtension(path, ".htm")
	if source.HasExtension(path, ".json") || asJSON && !namesHTML {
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
