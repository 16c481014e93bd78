package change

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"io"
	"io/fs"
	"path/filepath"
	"sync"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// writer puts results on the disk: whole, at a guard's target, and backed up.
type writer struct {
	journal *backup.Action // nil to keep no originals
	folders sync.Map       // of func() error, which makes one ready
}

// draft is new content on its way to a target.
type draft struct {
	*safefile.Draft
	to   target
	hash hash.Hash
	size int64
}

func (d *draft) Write(p []byte) (int, error) {
	d.hash.Write(p)
	d.size += int64(len(p))
	return d.Draft.Write(p)
}

func (d *draft) sum() string { return hex.EncodeToString(d.hash.Sum(nil)) }

func (w *writer) begin(to target, perm fs.FileMode) (*draft, error) {
	if err := to.writable(); err != nil {
		return nil, err
	}
	folder := filepath.Dir(to.resolved)
	ready, _ := w.folders.LoadOrStore(folder, sync.OnceValue(func() error {
		defer safefile.Sweep(folder)
		return safefile.MakeFolder(folder, safefile.Shared)
	}))
	if err := ready.(func() error)(); err != nil {
		return nil, err
	}
	d, err := safefile.NewDraft(to.resolved, perm)
	if err != nil {
		return nil, err
	}
	return &draft{Draft: d, to: to, hash: sha256.New()}, nil
}

// commit puts a draft in place, provided that neither its target nor the file
// that it was made from has changed.
func (w *writer) commit(d *draft, from target) error {
	unchanged := func() error { return cmp.Or(from.unchanged(), d.to.unchanged()) }
	if d.to.holds(d.size, d.sum()) {
		return unchanged()
	}
	cancel := func() {}
	if w.journal != nil {
		var err error
		if cancel, err = w.journal.Keep(d.to.resolved, d.sum()); err != nil {
			return err
		}
	}
	err := d.Commit(unchanged)
	if err != nil {
		cancel()
	}
	return err
}

// put writes content to a target, and returns its SHA-256.
func (w *writer) put(to target, content *judge.Content, perm fs.FileMode, from target) (string, error) {
	d, err := w.begin(to, perm)
	if err != nil {
		return "", err
	}
	defer d.Discard()
	if err := content.Stream(func(r io.Reader) error {
		_, err := io.Copy(d, r)
		return err
	}); err != nil {
		return "", err
	}
	return d.sum(), w.commit(d, from)
}
