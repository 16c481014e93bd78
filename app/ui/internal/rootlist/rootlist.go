// Package rootlist sorts and searches the trusted certificates for the window.
package rootlist

import (
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/text"
)

// minFingerprint is how many digits make a word part of a fingerprint. Fewer, such
// as "CA" or "2010", are found in most fingerprints by chance.
const minFingerprint = 8

// Entry is a trusted certificate as the list shows it.
type Entry struct {
	roots.Root
	Name  string
	Until string // such as "until 1 March 2030"; it tells namesakes apart

	words       string // the name, owner and source, in lowercase
	fingerprint string
}

// Sorted returns the roots by name, whatever their letter case.
func Sorted(all []roots.Root) []Entry {
	entries := make([]Entry, len(all))
	for i, root := range all {
		entries[i] = entryOf(root)
	}
	slices.SortStableFunc(entries, func(a, b Entry) int {
		return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
	})
	return entries
}

func entryOf(root roots.Root) Entry {
	e := Entry{Root: root, Name: root.Name(), fingerprint: roots.PlainFingerprint(roots.Fingerprint(root.DER))}
	words := []string{e.Name, root.Source}
	if cert, err := certfile.Parse(root.DER); err == nil {
		e.Until = "until " + cert.NotAfter.Format(text.Date)
		words = append(words, cert.Subject.Organization...)
	}
	e.words = strings.ToLower(strings.Join(words, " "))
	return e
}

// Find returns the entries that have every word of the query in their name, owner
// or source, and those whose SHA-256 holds the query.
func Find(entries []Entry, query string) (found []Entry) {
	words := strings.Fields(strings.ToLower(query))
	digits := roots.PlainFingerprint(query)
	for _, e := range entries {
		byFingerprint := len(digits) >= minFingerprint && strings.Contains(e.fingerprint, digits)
		if byFingerprint || e.hasAll(words) {
			found = append(found, e)
		}
	}
	return found
}

func (e Entry) hasAll(words []string) bool {
	for _, word := range words {
		if !strings.Contains(e.words, word) {
			return false
		}
	}
	return true
}
