package change

import (
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/fontseal/fontseal/app/internal/safefile"
)

// spool holds results in a temporary file, since there may be more of them than
// memory should hold. The zero spool is ready, and safe for concurrent use.
type spool struct {
	mu   sync.Mutex
	file *os.File
	end  int64
}

// add stores some bytes, and returns a reader for them.
func (s *spool) add(data []byte) (*io.SectionReader, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file == nil {
		file, err := os.CreateTemp("", "fontseal-")
		if err != nil {
			return nil, spoolError(err)
		}
		_ = os.Remove(file.Name()) // where an open file can go, not even a kill leaves it behind
		s.file = file
	}
	if _, err := s.file.WriteAt(data, s.end); err != nil {
		return nil, spoolError(err)
	}
	held := io.NewSectionReader(s.file, s.end, int64(len(data)))
	s.end += int64(len(data))
	return held, nil
}

func spoolError(err error) error {
	return fmt.Errorf("the results can't be kept in %s until all are made: %w", os.TempDir(), safefile.Explain(err))
}

func (s *spool) close() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}
