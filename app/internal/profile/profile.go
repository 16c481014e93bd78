// Package profile finds the user's folders and keeps versioned JSON files in
// them, safely against crashes and a second running copy.
package profile

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"
	"unicode/utf8"

	"github.com/gofrs/flock"

	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/text"
)

// FormatVersion is the version of every stored file. A file of a later version
// is neither read nor overwritten.
const FormatVersion = 1

const (
	maxFileSize = 32 << 20
	lockTimeout = 15 * time.Second
)

// Profile is where one user's things are kept. The folders need not exist yet.
type Profile struct {
	Config string // settings, identities and roots
	Data   string // backups and the sample font
}

// Find returns the user's profile, or the one under $FONTSEAL_HOME.
func Find() (Profile, error) {
	if home := os.Getenv("FONTSEAL_HOME"); home != "" {
		home = safefile.Resolve(home)
		return Profile{home, home}, nil
	}
	config, err := os.UserConfigDir()
	if err != nil {
		return Profile{}, fmt.Errorf("there is no folder for your settings (%w); set FONTSEAL_HOME", err)
	}
	data := config
	if home, err := os.UserHomeDir(); err == nil && runtime.GOOS != "darwin" {
		data = cmp.Or(os.Getenv("XDG_DATA_HOME"), os.Getenv("LOCALAPPDATA"), filepath.Join(home, ".local", "share"))
	}
	return Profile{filepath.Join(config, "fontseal"), filepath.Join(data, "fontseal")}, nil
}

// Paths returns the files and folders in which FontSeal keeps things. The
// profile's folders may hold more, if FONTSEAL_HOME is the user's home.
func (p Profile) Paths() []string {
	paths := []string{p.BackupsFolder(), p.SampleFolder(), p.OutputsFolder(), p.CatalogueFolder(), p.IndexesFolder()}
	for _, name := range []string{"identities", "settings.json", "roots.json", "microsoft-roots.der", "lock"} {
		paths = append(paths, filepath.Join(p.Config, name))
	}
	return paths
}

// BackupsFolder holds what Undo and Redo put back.
func (p Profile) BackupsFolder() string { return filepath.Join(p.Data, "backups") }

// SampleFolder holds a font for a newcomer to sign.
func (p Profile) SampleFolder() string { return filepath.Join(p.Data, "sample") }

// OutputsFolder holds the records of copies that were saved among originals.
func (p Profile) OutputsFolder() string { return filepath.Join(p.Data, "outputs") }

// CatalogueFolder holds the records of what was shipped, unless the user keeps them elsewhere.
func (p Profile) CatalogueFolder() string { return filepath.Join(p.Data, "catalogue") }

// IndexesFolder holds an index of each catalogue that was searched, which can be made again.
func (p Profile) IndexesFolder() string { return filepath.Join(p.Data, "indexes") }

// Locked runs change while no other process is changing the profile.
func (p Profile) Locked(change func() error) error {
	if err := safefile.MakeFolder(p.Config, safefile.Private); err != nil {
		return fmt.Errorf("%s: %w", p.Config, err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), lockTimeout)
	defer cancel()
	lock := flock.New(filepath.Join(p.Config, "lock"))
	if _, err := lock.TryLockContext(ctx, 5*time.Millisecond); errors.Is(err, context.DeadlineExceeded) {
		return errors.New("another copy of FontSeal is keeping the settings busy")
	} else if err != nil {
		return fmt.Errorf("%s: %w", p.Config, safefile.Explain(err))
	}
	defer func() { _ = lock.Unlock() }()
	return change()
}

// Header is embedded in everything that is stored.
type Header struct {
	Version int `json:"version"`
}

func (h *Header) header() *Header { return h }

// Stored is a struct that embeds Header.
type Stored interface{ header() *Header }

// Load reads a stored file. A missing one gives fs.ErrNotExist.
func Load(path string, into Stored) error {
	data, err := safefile.Read(path, maxFileSize)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	data = text.Decode(data)
	err = json.Unmarshal(data, into)
	switch version := into.header().Version; {
	case version > FormatVersion:
		return fmt.Errorf("%s was written by a later FontSeal (format %d); update this one", path, version)
	case !utf8.Valid(data): // package json would garble the text in silence
		return fmt.Errorf("%s is in an old code page; save it as UTF-8", path)
	case err != nil:
		return fmt.Errorf("%s is damaged (%w); mend it or move it away", path, err)
	case version < 1:
		return fmt.Errorf("%s has no format version; mend it or move it away", path)
	}
	return nil
}

// LoadIfThere is Load that leaves into alone when the file is missing.
func LoadIfThere(path string, into Stored) error {
	if err := Load(path, into); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Save writes a stored file that only its owner can read.
func Save(path string, from Stored) error {
	from.header().Version = FormatVersion
	data, err := json.MarshalIndent(from, "", "  ")
	if err == nil {
		err = safefile.MakeFolder(filepath.Dir(path), safefile.Private)
	}
	if err == nil {
		err = safefile.Write(path, append(data, '\n'), safefile.Private)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// Update loads a file, lets change edit it and saves it, all under the lock, so
// that another process's change is not lost.
func (p Profile) Update(path string, stored Stored, change func() error) error {
	return p.Locked(func() error {
		if err := LoadIfThere(path, stored); err != nil {
			return err
		}
		if err := change(); err != nil {
			return err
		}
		safefile.Sweep(filepath.Dir(path))
		return Save(path, stored)
	})
}
