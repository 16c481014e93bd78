package safefile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"sync"
	"time"
)

// A process that has drafts in a folder keeps an empty marker file there, and
// holds a lock on it. The system drops the lock when the process dies, which is
// how Sweep tells leftovers from live drafts. A process ID could not: it is used
// again, and means nothing in another container.
//
//	.fontseal-PID-RANDOM.tmp     a marker
//	.fontseal-PID-RANDOM-N.tmp   one of its drafts
const (
	tempPrefix = ".fontseal-"
	tempExt    = ".tmp"

	// abandonedAfter is when a draft counts as a leftover on a disk without locks,
	// even though some process has its writer's ID.
	abandonedAfter = 24 * time.Hour
)

// markerLock is an open, locked marker. Where the disk has hard links, the markers
// of many folders are links to one file, so that they share one file descriptor.
type markerLock struct {
	file    *os.File
	stem    string          // the markers' name, without tempExt
	folders map[string]bool // where they are
	named   int             // how many drafts have been named after it
}

// claim is a folder in which this process has drafts.
type claim struct {
	lock   *markerLock
	drafts int
}

// claimTable is safe for concurrent use. Its folders are "" or end in a separator.
type claimTable struct {
	mu       sync.Mutex
	byFolder map[string]*claim
	newest   *markerLock // nil once it is closed
}

var claims = claimTable{byFolder: map[string]*claim{}}

// nameDraft returns the path for a new draft, which Sweep spares until release is called.
func (t *claimTable) nameDraft(folder string) (path string, release func(), err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	c := t.byFolder[folder]
	if c == nil {
		lock, err := t.mark(folder)
		if err != nil {
			return "", nil, err
		}
		lock.folders[folder] = true
		c = &claim{lock: lock}
		t.byFolder[folder] = c
	}
	c.drafts++
	c.lock.named++
	path = fmt.Sprintf("%s%s-%d%s", folder, c.lock.stem, c.lock.named, tempExt)
	return path, sync.OnceFunc(func() { t.release(folder) }), nil
}

// mark puts a locked marker in a folder.
func (t *claimTable) mark(folder string) (*markerLock, error) {
	if t.newest != nil && t.newest.linkInto(folder) {
		return t.newest, nil
	}
	for range 10 {
		stem := fmt.Sprintf("%s%d-%s", tempPrefix, os.Getpid(), rand.Text()[:10])
		file, err := os.OpenFile(folder+stem+tempExt, os.O_RDWR|os.O_CREATE|os.O_EXCL, Shared)
		if err != nil {
			return nil, err
		}
		// Until it is locked, another process's Sweep may take it for a leftover.
		if lockMarker(file) && exists(file.Name()) {
			t.newest = &markerLock{file: file, stem: stem, folders: map[string]bool{}}
			return t.newest, nil
		}
		_ = file.Close()
	}
	return nil, errors.New("another program keeps removing temporary files from the folder")
}

func (l *markerLock) linkInto(folder string) bool {
	for marked := range l.folders { // any one will do
		return markersCanBeLinks && os.Link(l.pathIn(marked), l.pathIn(folder)) == nil
	}
	return false
}

func (l *markerLock) pathIn(folder string) string { return folder + l.stem + tempExt }

func (t *claimTable) release(folder string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	c := t.byFolder[folder]
	c.drafts--
	if c.drafts > 0 {
		return
	}
	delete(t.byFolder, folder)
	delete(c.lock.folders, folder)
	if len(c.lock.folders) == 0 {
		_ = c.lock.file.Close() // first, since Windows removes no open file
		if t.newest == c.lock {
			t.newest = nil
		}
	}
	_ = os.Remove(c.lock.pathIn(folder))
}

// IsDraft reports whether a file's name is that of a Draft, or of the marker beside it.
func IsDraft(name string) bool {
	_, _, ok := parseDraftName(name)
	return ok
}

// parseDraftName returns the process that wrote a draft, and its marker's name.
func parseDraftName(name string) (pid int, marker string, ok bool) {
	stem, isTemp := strings.CutSuffix(name, tempExt)
	var rest string
	_, err := fmt.Sscanf(stem, tempPrefix+"%d-%s", &pid, &rest)
	if !isTemp || err != nil {
		return 0, "", false
	}
	random, _, _ := strings.Cut(rest, "-")
	return pid, fmt.Sprintf("%s%d-%s%s", tempPrefix, pid, random, tempExt), true
}

// writerState is what a marker tells of the process that made it.
type writerState int

const (
	writerUnknown writerState = iota // the disk has no locks, or the marker is another user's
	writerAlive
	writerGone
)

// Sweep removes the drafts that a killed process left in a folder. It spares those
// of every running process, this one included.
func Sweep(folder string) {
	entries, _ := os.ReadDir(folder)
	writers := map[string]writerState{} // by marker
	for _, entry := range entries {
		pid, marker, ok := parseDraftName(entry.Name())
		if !ok {
			continue
		}
		state, known := writers[marker]
		if !known {
			state = sweepMarker(Join(folder, marker))
			writers[marker] = state
		}
		switch {
		case state == writerUnknown && seemsAbandoned(entry, pid):
			_ = os.Remove(Join(folder, entry.Name()))
		case state == writerGone && entry.Name() != marker: // a marker that is back by now is a live one
			_ = os.Remove(Join(folder, entry.Name()))
		}
	}
}

func seemsAbandoned(entry fs.DirEntry, pid int) bool {
	info, err := entry.Info()
	return err == nil && (!running(pid) || time.Since(info.ModTime()) > abandonedAfter)
}
