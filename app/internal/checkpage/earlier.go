//go:build !js

package checkpage

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/certfile"
)

// maxDescription is more than any page's index.html or foundry.bin takes.
const maxDescription = 16 << 20

// earlierPage is the check page that a folder holds already. Where there is none,
// it has no index and no certificates.
type earlierPage struct {
	Foundry
	index []byte
}

func readEarlier(folder string) (*earlierPage, error) {
	page := new(earlierPage)
	index, _ := safefile.Read(safefile.Join(folder, indexFile), maxDescription)
	if bytes.Contains(index, []byte(`data-foundry="`+foundryFile)) {
		page.index = index
	}
	foundry, err := readFoundry(safefile.Join(folder, foundryFile))
	switch {
	case foundry.Version > formatVersion:
		return nil, fmt.Errorf("the page in %s was published by a later FontSeal; update this one", folder)
	case err == nil:
		page.Foundry = foundry
	default:
		page.addOffered(folder)
	}
	return page, nil
}

// Read returns what the page in a folder says, or nil if the folder has no page
// that can be read.
func Read(folder string) *Foundry {
	page, err := readEarlier(folder)
	if err != nil || page.index == nil {
		return nil
	}
	return &page.Foundry
}

func readFoundry(path string) (f Foundry, err error) {
	packed, err := safefile.Read(path, maxDescription)
	if err != nil {
		return f, err
	}
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return f, err
	}
	if err := json.NewDecoder(io.LimitReader(unpacked, maxDescription)).Decode(&f); err != nil {
		return f, err
	}
	return f, f.parse()
}

// parse completes a Foundry that was read from JSON.
func (f *Foundry) parse() (err error) {
	for i := range f.Certificates {
		c := &f.Certificates[i]
		if c.parsed, err = certfile.Parse(c.DER); err != nil {
			return err
		}
	}
	return nil
}

// addOffered takes the certificates that a page offers for download. They still
// say whose page it was when foundry.bin is damaged or gone.
func (p *earlierPage) addOffered(folder string) {
	for n := 1; p.owns(certificateFile(n)); n++ {
		bundle, _ := roots.ReadFile(safefile.Join(folder, certificateFile(n)))
		p.Add(FromFile(bundle.Certificates)...)
	}
}

// owns reports whether a file in the page's folder is a part of the page.
func (p *earlierPage) owns(name string) bool {
	return p.index != nil && name == indexFile || isRecord(name) || bytes.Contains(p.index, []byte(`"`+name+"?v="))
}

// optionalFiles returns those of the page's files that the next page may have no use for.
func (p *earlierPage) optionalFiles(folder string) []string {
	names := recordsIn(folder)
	if p.owns(outlinesFile) {
		names = append(names, outlinesFile)
	}
	for n := 1; p.owns(certificateFile(n)); n++ {
		names = append(names, certificateFile(n))
	}
	return names
}

// Covers reports whether the page counts a certificate's signer as the foundry.
func (f *Foundry) Covers(c Certificate) bool {
	return slices.ContainsFunc(f.Certificates, func(own Certificate) bool {
		return bytes.Equal(own.DER, c.DER) || trust.SameSigner(own.subscription(), c.subscription())
	})
}

// keepSubscriptions gives a signing service's certificate the issuers that it had
// on an earlier page. The file that the page offers for download lacks them.
func (f *Foundry) keepSubscriptions(earlier []Certificate) {
	for i, c := range f.Certificates {
		at := slices.IndexFunc(earlier, func(e Certificate) bool { return bytes.Equal(e.DER, c.DER) })
		if at >= 0 && c.Issuers == nil {
			f.Certificates[i].Issuers = earlier[at].Issuers
		}
	}
}

// Lost is a certificate that a page has, and that the next would lack.
type Lost struct {
	Certificate
	Path string // of the file in which the page offers it
}

// DisownsError stops a page that would call earlier releases someone else's.
type DisownsError struct {
	Folder string
	Lost   []Lost
}

func (e *DisownsError) Error() string { return report.PageDisowns(e.Folder, len(e.Lost)) }

// checkNoneLost fails unless each of the page's certificates is on the next page
// too, or has its fingerprint among the dropped.
func (p *earlierPage) checkNoneLost(next *Foundry, folder string, dropped []string) error {
	var lost []Lost
	for i, c := range p.Certificates {
		if !next.Covers(c) && !slices.Contains(dropped, c.Fingerprint()) {
			lost = append(lost, Lost{c, safefile.Join(folder, certificateFile(i+1))})
		}
	}
	if lost != nil {
		return &DisownsError{folder, lost}
	}
	return nil
}

// Fingerprint returns the certificate's SHA-256, in hexadecimal.
func (c Certificate) Fingerprint() string { return roots.Fingerprint(c.DER) }

// SameSigners reports whether two pages, either of which may be nil, have the same certificates.
func (f *Foundry) SameSigners(other *Foundry) bool {
	if f == nil || other == nil {
		return f == other
	}
	same := func(a, b Certificate) bool { return bytes.Equal(a.DER, b.DER) }
	return slices.EqualFunc(f.Certificates, other.Certificates, same)
}
