package roots

import (
	"crypto/sha256"
	"encoding/asn1"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/text"
)

const (
	// A list is old at this age, since Microsoft issues one every month or two.
	oldAge = 90 * 24 * time.Hour

	// An old list is not worth asking for again so soon after it was fetched.
	restAfterFetch = 7 * 24 * time.Hour

	microsoftVersion = 1
)

// Microsoft is the stored copy of Microsoft's list, with those of its roots that
// could be had. The zero value stands for a list that was never fetched.
type Microsoft struct {
	list         *trust.List
	signed       []byte
	fetched      time.Time
	certificates [][]byte
}

// microsoftFile is stored as DER. Every check of a font waits for it to be read,
// and the same in JSON takes ten times as long.
type microsoftFile struct {
	Version      int
	Fetched      time.Time `asn1:"generalized"`
	List         []byte    // authroot.stl, whole
	Certificates [][]byte
}

var errLater = errors.New("it was written by a later FontSeal; update this one")

func (s Store) microsoftPath() string { return filepath.Join(s.Profile.Config, "microsoft-roots.der") }

// Microsoft reads the stored list. Its signature was checked when it was fetched.
func (s Store) Microsoft() (Microsoft, error) {
	data, err := safefile.Read(s.microsoftPath(), certfile.MaxSize)
	if errors.Is(err, fs.ErrNotExist) {
		return Microsoft{}, nil
	}
	var m Microsoft
	if err == nil {
		m, err = decodeMicrosoft(data)
	}
	if err != nil {
		return Microsoft{}, fmt.Errorf("%s: %w", s.microsoftPath(), err)
	}
	return m, nil
}

var errDamaged = errors.New("it is damaged; get Microsoft's roots again")

func decodeMicrosoft(data []byte) (Microsoft, error) {
	var f microsoftFile
	if _, err := asn1.Unmarshal(ber.NewReader(data).Enter(ber.Sequence).Any().Raw, &f.Version); err == nil && f.Version > microsoftVersion {
		return Microsoft{}, errLater
	}
	if _, err := asn1.Unmarshal(data, &f); err != nil || f.Version != microsoftVersion {
		return Microsoft{}, errDamaged
	}
	list, err := trust.ParseList(f.List)
	if err != nil {
		return Microsoft{}, errDamaged
	}
	return Microsoft{list, f.List, f.Fetched, f.Certificates}, nil
}

// replaceable reads the stored list for a change, taking a damaged one for none.
func (s Store) replaceable() (Microsoft, error) {
	m, err := s.Microsoft()
	if errors.Is(err, errDamaged) {
		return m, nil
	}
	return m, err
}

// updateMicrosoft lets change edit the stored list, under the profile's lock.
func (s Store) updateMicrosoft(change func(*Microsoft) error) error {
	return s.Profile.Locked(func() error {
		m, err := s.replaceable()
		if err != nil {
			return err
		}
		if err := change(&m); err != nil {
			return err
		}
		if err := m.save(s.microsoftPath()); err != nil {
			return fmt.Errorf("%s: %w", s.microsoftPath(), err)
		}
		return nil
	})
}

func (m Microsoft) save(path string) error {
	if len(m.certificates) == 0 {
		if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	}
	data, err := asn1.Marshal(microsoftFile{microsoftVersion, m.fetched.UTC(), m.signed, m.certificates})
	if err != nil {
		return err
	}
	return safefile.Write(path, data, safefile.Private)
}

// Fetched reports whether there is a list.
func (m Microsoft) Fetched() bool { return m.list != nil }

// Old reports whether Microsoft has probably issued a later list.
func (m Microsoft) Old() bool { return m.Fetched() && time.Since(m.list.Date) > oldAge }

// Age gives the list's date in a sentence, which is empty if there is no list.
func (m Microsoft) Age() string {
	switch {
	case !m.Fetched():
		return ""
	case m.Old():
		return fmt.Sprintf("Microsoft's list is from %s, so there is probably a newer one.", m.list.Date.Format(text.Date))
	}
	return fmt.Sprintf("Microsoft's list is from %s.", m.list.Date.Format(text.Date))
}

// MayBring reports whether a fetch could bring the root with an encoded subject:
// the list is missing or due for a refresh, or it names such a root that was not had.
func (m Microsoft) MayBring(subject []byte) bool {
	if subject == nil {
		return false
	}
	if !m.Fetched() || m.Old() && time.Since(m.fetched) > restAfterFetch {
		return true
	}
	return slices.ContainsFunc(m.list.Named(subject), func(root *trust.ListedRoot) bool {
		return wanted(root) && !slices.ContainsFunc(m.certificates, func(der []byte) bool { return sha256.Sum256(der) == root.SHA256 })
	})
}

// wanted reports whether a root has anything to do with fonts.
func wanted(root *trust.ListedRoot) bool {
	return root.Terms.Serves(trust.CodeSigning) || root.Terms.Serves(trust.TimeStamping)
}

// termsFor returns the list's terms for a root, if the list knows it.
func (m Microsoft) termsFor(der []byte) (trust.Terms, bool) {
	if m.Fetched() {
		if root := m.list.Find(der); root != nil {
			return root.Terms, true
		}
	}
	return trust.Terms{}, false
}
