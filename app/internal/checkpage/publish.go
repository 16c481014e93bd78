//go:build !js

package checkpage

import (
	"bytes"
	"crypto/x509"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/certfile"
)

// maxIndex is more than any check page's index.html takes.
const maxIndex = 16 << 20

// AddStampRoots takes, of the certificates that this computer trusts, those that
// a time stamp on the foundry's signatures could rest on, so it comes after Add.
// Other people's signing certificates stay private.
func (f *Foundry) AddStampRoots(trusted []roots.Trusted) {
	since, taken := f.earliestSignature(), map[string]trust.Terms{}
	for _, root := range trusted {
		cert, err := certfile.Parse(root.DER)
		if err != nil || !isAuthority(cert) && !slices.Contains(cert.ExtKeyUsage, x509.ExtKeyUsageTimeStamping) {
			continue
		}
		terms := root.Terms
		ended := cert.NotAfter.Before(since) || !terms.Disabled.IsZero() && terms.Disabled.Before(since)
		if earlier, again := taken[string(root.DER)]; ended || again && earlier == terms {
			continue
		}
		if terms.Serves(trust.TimeStamping) && !terms.TimeStamping.Withdrawn {
			taken[string(root.DER)] = terms
			f.StampRoots = append(f.StampRoots, StampRoot{root.DER, terms})
		}
	}
}

// earliestSignature returns a time before which no stamped signature can count,
// since none of the foundry's certificates was valid yet.
func (f *Foundry) earliestSignature() time.Time {
	earliest := time.Now()
	for _, c := range f.Certificates {
		for _, cert := range append(c.subscription(), c.parsed) {
			if cert.NotBefore.Before(earliest) {
				earliest = cert.NotBefore
			}
		}
	}
	return earliest
}

// Publish writes the page into a folder, which it makes if need be. It replaces
// an earlier check page, and no other file.
func (f *Foundry) Publish(folder string) error { return f.publishFrom(site, folder) }

func (f *Foundry) publishFrom(from fs.FS, folder string) error {
	files, err := f.render(from)
	if err != nil {
		return err
	}
	earlier, _ := safefile.Read(safefile.Join(folder, indexFile), maxIndex)
	if !bytes.Contains(earlier, []byte(`data-foundry="`+foundryFile)) {
		earlier = nil
	}
	ours := func(name string) bool {
		return earlier != nil && name == indexFile || bytes.Contains(earlier, []byte(`"`+name+"?v="))
	}

	// The index goes last, so that it never names a file that is not there.
	names := append(slices.DeleteFunc(slices.Sorted(maps.Keys(files)), func(name string) bool { return name == indexFile }), indexFile)
	exports := make([]change.Export, len(names))
	for i, name := range names {
		// A file that is the same already may be left from a run that was stopped.
		isEarlier := func(old []byte) bool { return ours(name) || bytes.Equal(old, files[name]) }
		exports[i] = change.Export{Path: safefile.Join(folder, name), Data: files[name], Earlier: isEarlier}
		if err := exports[i].Check(); err != nil {
			return fmt.Errorf("%w. A check page needs a folder of its own", err)
		}
	}
	for _, export := range exports {
		if err := export.Write(); err != nil {
			return err
		}
	}
	for n := len(f.Certificates) + 1; ours(certificateFile(n)); n++ {
		path := safefile.Join(folder, certificateFile(n))
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s, which the page no longer offers, was not removed: %w", path, safefile.Explain(err))
		}
	}
	return nil
}
