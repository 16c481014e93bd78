// Package roots gathers the certificates that are trusted: those of Microsoft's
// list, those that the user added, and on Windows the system's.
package roots

import (
	"bytes"
	"crypto/sha256"
	"crypto/x509"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/text"
)

// Where a root came from, if not from a file.
const (
	FromMicrosoft = "Microsoft's list"
	FromFont      = "a signature"
)

// FromFile returns the source of roots that came from a file.
func FromFile(path string) string { return "the file " + filepath.Base(path) }

// Question asks whether to trust certificates whose fingerprints are on show.
func Question(certs []*x509.Certificate) string {
	reach := "Everything signed with it will be shown as trusted"
	if slices.ContainsFunc(certs, trust.IsAuthority) {
		reach = "An authority's certificate vouches for every signer that it issues to"
	}
	question := fmt.Sprintf("%s, so first compare the fingerprint with one that its owner gave you some other way. Trust %s?", reach, text.Count(len(certs), "certificate"))
	if !slices.ContainsFunc(certs, func(cert *x509.Certificate) bool { return !isIntermediate(cert) }) {
		return "This is an intermediate, not a root. If your own chain lacks it, import it into your identity instead: trusting it here does nothing for your customers. " + question
	}
	return question
}

func isIntermediate(cert *x509.Certificate) bool {
	return trust.IsAuthority(cert) && !keys.SelfSigned(cert)
}

// Root is a certificate that the user added.
type Root struct {
	Source string `json:"source"`
	DER    []byte `json:"certificate"`
}

// Same reports whether two roots are one certificate.
func (r Root) Same(other Root) bool { return bytes.Equal(r.DER, other.DER) }

// IsMicrosofts reports whether the root came from a list of Microsoft's.
func (r Root) IsMicrosofts() bool { return r.Source == FromMicrosoft }

// Name returns the name of the root's subject.
func (r Root) Name() string {
	cert, err := certfile.Parse(r.DER)
	if err != nil {
		return "(unreadable)"
	}
	return trust.Name(cert)
}

// Fingerprint returns a DER certificate's SHA-256, in hexadecimal.
func Fingerprint(der []byte) string { return fmt.Sprintf("%X", sha256.Sum256(der)) }

// PlainFingerprint drops the separators that a copied fingerprint may have.
func PlainFingerprint(s string) string {
	return strings.ToUpper(strings.Join(strings.Fields(strings.ReplaceAll(s, ":", "")), ""))
}

type file struct {
	profile.Header
	Roots []Root `json:"roots"`
}

// Store is the roots that a profile's user added.
type Store struct{ Profile profile.Profile }

func (s Store) path() string { return filepath.Join(s.Profile.Config, "roots.json") }

func (s Store) added() ([]Root, error) {
	var f file
	if err := profile.LoadIfThere(s.path(), &f); err != nil {
		return nil, err
	}
	return f.Roots, nil
}

// List returns the roots that the user added, then those of Microsoft's list.
func (s Store) List() ([]Root, error) {
	all, err := s.added()
	list, listErr := s.Microsoft()
	for _, der := range list.certificates {
		all = append(all, Root{FromMicrosoft, der})
	}
	return all, errors.Join(err, listErr)
}

// Add trusts certificates, and returns how many were new. A plain list from
// Microsoft replaces its earlier copy, so that a root which was dropped goes too.
// One that the user adds by hand becomes theirs, and outlasts such lists.
func (s Store) Add(source string, certs ...*x509.Certificate) (added int, err error) {
	var f file
	err = s.Profile.Update(s.path(), &f, func() error {
		sources := map[string]string{}
		adding := map[string]bool{}
		for _, root := range f.Roots {
			sources[string(root.DER)] = root.Source
		}
		var fresh []Root
		for _, cert := range certs {
			earlier, known := sources[string(cert.Raw)]
			if adding[string(cert.Raw)] || known && earlier != FromMicrosoft {
				continue
			}
			adding[string(cert.Raw)] = true
			fresh = append(fresh, Root{source, cert.Raw})
			if !known {
				added++
			}
		}
		replaced := func(r Root) bool {
			return r.IsMicrosofts() && (source == FromMicrosoft || adding[string(r.DER)])
		}
		f.Roots = append(slices.DeleteFunc(f.Roots, replaced), fresh...)
		return nil
	})
	return added, err
}

// Remove stops trusting the roots that match, and returns how many did.
// Microsoft's list goes with the last of its roots.
func (s Store) Remove(match func(Root) bool) (removed int, err error) {
	if removed, err = s.removeAdded(match); err != nil {
		return 0, err
	}
	err = s.updateMicrosoft(func(list *Microsoft) error {
		before := len(list.certificates)
		list.certificates = slices.DeleteFunc(list.certificates, func(der []byte) bool { return match(Root{FromMicrosoft, der}) })
		removed += before - len(list.certificates)
		return nil
	})
	return removed, err
}

func (s Store) removeAdded(match func(Root) bool) (removed int, err error) {
	var f file
	err = s.Profile.Update(s.path(), &f, func() error {
		before := len(f.Roots)
		f.Roots = slices.DeleteFunc(f.Roots, match)
		removed = before - len(f.Roots)
		return nil
	})
	return removed, err
}
