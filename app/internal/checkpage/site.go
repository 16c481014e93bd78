//go:build !js

package checkpage

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"io/fs"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/assets"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/fetch"
	"github.com/fontseal/fontseal/internal/text"
)

//go:generate go run ./compile site

// site holds the page's sources and, after "go generate", the files that
// ./compile makes.
//
//go:embed site
var site embed.FS

// The files of a page. The gzipped ones end in .bin, which every host serves
// as it is; some refuse .gz or .wasm, and some would have the browser unpack it.
const (
	indexFile    = "index.html"
	checkerFile  = "checker.bin"
	outlinesFile = "outlines.bin"
	foundryFile  = "foundry.bin"
	workerFile   = "worker.js"
)

// ErrNotBuilt says that this program can't make a page.
var ErrNotBuilt = errors.New(`this copy of FontSeal was built without the check page, as "go install" and "go build" are; ` +
	`use one of its packages, or build it with "make cli" in a clone of https://github.com/fontseal/fontseal`)

// Available returns ErrNotBuilt or nil.
func Available() error {
	if _, err := fs.Stat(site, "site/"+checkerFile); err != nil {
		return ErrNotBuilt
	}
	return nil
}

// shownCertificate is what the page says of a certificate.
type shownCertificate struct {
	Name, Valid, Fingerprint, File string
	Authority, Daily               bool
}

// render returns a page's files by name, given the folder "site".
func (f *Foundry) render(from fs.FS, records Records) (map[string][]byte, error) {
	if len(f.Certificates) == 0 {
		return nil, errors.New("a check page needs at least one certificate")
	}
	if _, err := f.Pool(); err != nil {
		return nil, err
	}
	if _, err := fetch.ParseURL(f.URL); f.URL != "" && err != nil {
		return nil, fmt.Errorf("%s: %w", f.URL, err)
	}
	sources := map[string][]string{
		"check.css": {"check.css"},
		"check.js":  {"check.js"},
		checkerFile: {checkerFile},
		workerFile:  {"wasm_exec.js", workerFile},
	}
	files, recordsPrefix := records.files()
	if recordsPrefix != "" {
		sources[outlinesFile] = []string{outlinesFile}
	}
	files["seal.svg"] = assets.IconSVG
	for name, parts := range sources {
		for _, part := range parts {
			data, err := fs.ReadFile(from, "site/"+part)
			if err != nil {
				return nil, ErrNotBuilt
			}
			files[name] = append(files[name], data...)
		}
	}

	f.Version = formatVersion
	f.Catalogue = records.Stamp()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if err := errors.Join(json.NewEncoder(w).Encode(f), w.Close()); err != nil {
		return nil, err
	}
	files[foundryFile] = packed.Bytes()

	var shown []shownCertificate
	for i, c := range f.Certificates {
		cert, name := c.parsed, certificateFile(i+1)
		files[name] = certfile.EncodePEM(cert)
		valid := cert.NotBefore.Format(text.Date) + " to " + cert.NotAfter.Format(text.Date)
		shown = append(shown, shownCertificate{
			Name:        report.CertificateName(cert),
			Valid:       valid,
			Fingerprint: report.SpacedFingerprint(c.DER),
			File:        name,
			Authority:   c.Authority,
			Daily:       c.Issuers != nil,
		})
	}

	// An address changes with its file, so no browser keeps an earlier page's keys.
	address := func(name string) string {
		sum := sha256.Sum256(files[name])
		return fmt.Sprintf("%s?v=%x", name, sum[:6])
	}
	page, err := template.New(indexFile).Funcs(template.FuncMap{"address": address}).ParseFS(from, "site/"+indexFile)
	if err != nil {
		return nil, err
	}
	var index bytes.Buffer
	err = page.Execute(&index, struct {
		Name, URL, Records, Version string
		Certificates                []shownCertificate
	}{text.Visible(f.Name), f.URL, recordsPrefix, report.Version, shown})
	files[indexFile] = index.Bytes()
	return files, err
}

// certificateFile names a page's nth certificate. IIS serves .crt, and not .pem.
func certificateFile(n int) string {
	if n == 1 {
		return "certificate.crt"
	}
	return fmt.Sprintf("certificate-%d.crt", n)
}
