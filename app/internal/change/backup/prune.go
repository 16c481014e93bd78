package backup

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"time"
)

// Originals are kept for MaxAge, and the oldest go first when all together pass
// MaxSize. What is next to be undone or redone is kept whatever its size.
const (
	MaxAge  = 30 * 24 * time.Hour
	MaxSize = 2 << 30
)

// Limits says how long originals are kept.
func Limits() string {
	return fmt.Sprintf("Originals are kept for %d days, up to %d GB in all.", MaxAge/(24*time.Hour), MaxSize>>30)
}

// Prune drops the backups that are past the limits, unless an action is running.
func (s Store) Prune() { s.prune(time.Now(), MaxSize) }

// pruneAfter follows an action that has kept some bytes. Adding up all backups takes
// a look at every file, which a script of a thousand commands would feel. So that is
// done by chance: about once for every weighEvery bytes, or every 64 small actions.
func (s Store) pruneAfter(kept int64) {
	const weighEvery = 256 << 20
	if rand.Int64N(weighEvery) < kept+weighEvery/64 {
		s.Prune()
	} else {
		s.prune(time.Now(), unweighed)
	}
}

// unweighed is the size for pruning by age alone.
const unweighed = math.MaxInt64

func (s Store) prune(now time.Time, maxSize int64) {
	if len(s.allFolders()) == 0 {
		return
	}
	_ = s.exclusively(func() error { // what stays now goes next time
		toUndo := s.nextToUndo()
		for _, folder := range reversibleIn(s.undoneFolder()) {
			if superseded(folder, toUndo) {
				_ = os.RemoveAll(folder)
			}
		}
		toRedo := s.nextToRedo()
		var total int64
		for i, folder := range s.allFolders() {
			if maxSize != unweighed {
				total += sizeOf(folder)
			}
			anySize := i == 0 || folder == toUndo || folder == toRedo
			if now.Sub(timeOf(folder)) > MaxAge || total > maxSize && !anySize {
				_ = os.RemoveAll(folder)
			}
		}
		return nil
	})
}

func sizeOf(folder string) (size int64) {
	files, _ := os.ReadDir(folder)
	for _, file := range files {
		if info, err := file.Info(); err == nil {
			size += info.Size()
		}
	}
	return size
}
