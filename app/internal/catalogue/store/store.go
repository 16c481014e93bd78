// Package store keeps a catalogue on a disk. Each change is one action for Undo.
package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/text/unicode/norm"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// Store is one catalogue. Its folder need not exist yet.
type Store struct {
	Folder string // empty for the one in the profile

	change.Safeguards // its Profile must be set
}

// Path is the catalogue's folder.
func (s Store) Path() string { return cmp.Or(s.Folder, s.Profile.CatalogueFolder()) }

// LiesIn reports whether the catalogue's folder is some folder, or is below it.
func (s Store) LiesIn(folder string) bool {
	within, err := filepath.Rel(safefile.Resolve(folder), safefile.Resolve(s.Path()))
	return err == nil && filepath.IsLocal(within)
}

func (s Store) files() fs.FS { return os.DirFS(s.Path()) }

// RecordPath is the file that holds a release's record.
func (s Store) RecordPath(name string) string {
	return safefile.Join(s.Path(), catalogue.RecordName(name))
}

// normalName makes one name of the two ways to spell an accent. A Mac's folders use the other.
func normalName(name string) string { return norm.NFC.String(name) }

// CheckFolder refuses a folder that was named and is not there. Taking it for an empty
// catalogue would hide a slip in its name.
func (s Store) CheckFolder() error {
	if s.Folder == "" {
		return nil
	}
	info, err := os.Stat(s.Folder)
	if err == nil && !info.IsDir() {
		err = errors.New("it is a file, not a folder")
	}
	return s.explain(err)
}

// lacksProfile reports whether the catalogue would lie in a profile that is out of
// reach, as in a pipeline. It then has no releases.
func (s Store) lacksProfile() bool {
	_, err := os.Stat(s.Profile.Data)
	return s.Folder == "" && err != nil
}

func (s Store) explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the catalogue %s: %w", s.Path(), safefile.Explain(err))
}

// List reads every record. catalogue.Families sorts them.
func (s Store) List() ([]*catalogue.Release, []catalogue.Damage, error) {
	if err := s.CheckFolder(); err != nil {
		return nil, nil, err
	}
	if s.lacksProfile() {
		return nil, nil, nil
	}
	releases, damaged, err := catalogue.ReadAll(s.files())
	return releases, damaged, s.explain(err)
}

// ErrUnknown is wrapped by the error for a name that no release has.
var ErrUnknown = errors.New("the catalogue has no release of that name")

// SetPublic says whether check pages carry a release, from when they are next published.
func (s Store) SetPublic(name string, public bool) error {
	action := "Make private"
	if public {
		action = "Make public"
	}
	return s.update(action, name, func(r *catalogue.Release) { r.Public = public })
}

// Withdraw marks a release as one that should no longer be used.
func (s Store) Withdraw(name, why string) error {
	if err := catalogue.CheckReason(why); err != nil {
		return err
	}
	return s.update("Withdraw", name, func(r *catalogue.Release) { r.Withdrawn = why })
}

// Reinstate takes back a withdrawal.
func (s Store) Reinstate(name string) error {
	return s.update("Reinstate", name, func(r *catalogue.Release) { r.Withdrawn = "" })
}

func (s Store) update(action, name string, edit func(*catalogue.Release)) error {
	return s.withRecord(name, func(release *catalogue.Release, err error) error {
		if err != nil {
			return err
		}
		edit(release)
		return s.write(action, release)
	})
}

// Remove forgets a release, even one whose record is damaged.
func (s Store) Remove(name string) error {
	return s.withRecord(name, func(_ *catalogue.Release, err error) error {
		if errors.Is(err, ErrUnknown) || errors.Is(err, catalogue.ErrLaterFormat) {
			return err
		}
		edit := s.edit("Remove release", name)
		edit.Removes = []string{s.RecordPath(normalName(name))}
		return edit.Apply()
	})
}

// withRecord hands a release's record to work, while no other copy of FontSeal that has
// this profile changes it.
func (s Store) withRecord(name string, work func(*catalogue.Release, error) error) error {
	started := false
	run := func() error {
		started = true
		release, err := catalogue.Read(s.files(), normalName(name))
		if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%s: %w", name, ErrUnknown)
		}
		return work(release, err)
	}
	err := s.Profile.Locked(run)
	if !started && s.Folder != "" { // a pipeline may have a catalogue, and no profile to lock
		return run()
	}
	return err
}

// edit has the release's name in its target, for Undo to show. The record's own is hard to read.
func (s Store) edit(action, name string) change.Edit {
	return change.Edit{Name: action, Target: safefile.Join(s.Path(), name), Records: true, Safeguards: s.Safeguards}
}

func (s Store) write(action string, release *catalogue.Release) error {
	record, err := release.Encode()
	if err != nil {
		return err
	}
	edit := s.edit(action, release.Name)
	edit.Writes = []change.Export{{
		Path:    s.RecordPath(release.Name),
		Data:    record,
		Private: s.Folder == "",
		Earlier: func([]byte) bool { return true }, // withRecord has read it
	}}
	return edit.Apply()
}
