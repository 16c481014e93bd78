package keyfile

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/certfile"
)

const (
	// pipeStart is how long a named pipe may go without a program at its other end.
	pipeStart = 3 * time.Second

	// pipeEnd leaves a password manager the time to ask for its own password.
	pipeEnd = 30 * time.Second
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// File is a file's content. It is loaded once and may be read with several
// passwords, since a pipe can't be read again.
type File struct {
	Name string
	Data []byte
}

// Load reads files, or pipes as in --key <(pass show font-key), or [Stdin].
func Load(paths ...string) (files []File, err error) {
	for _, path := range paths {
		file := File{Name: filepath.Base(path)}
		if path == Stdin {
			file.Name = "standard input"
		}
		if info, statErr := os.Stat(path); path == Stdin || statErr == nil && info.Mode()&fs.ModeNamedPipe != 0 {
			file.Data, err = readPipe(path, pipeStart, pipeEnd)
		} else {
			file.Data, err = safefile.Read(path, certfile.MaxSize)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		files = append(files, file)
	}
	return files, nil
}

// readPipe works in a goroutine, since no deadline interrupts the opening of a pipe.
func readPipe(path string, start, end time.Duration) ([]byte, error) {
	var data []byte
	opened := make(chan struct{})
	done := make(chan error, 1)
	go func() {
		var err error
		pipe := os.Stdin
		if path != Stdin {
			pipe, err = os.Open(path)
		}
		close(opened)
		if err == nil {
			data, err = io.ReadAll(io.LimitReader(pipe, certfile.MaxSize+1))
			_ = pipe.Close()
		}
		done <- cmp.Or(safefile.Explain(err), safefile.CheckSize(int64(len(data)), certfile.MaxSize))
	}()
	select {
	case <-opened:
	case <-time.After(start):
		return nil, fmt.Errorf("it is a pipe that no program wrote to within %s", start)
	}
	select {
	case err := <-done:
		return data, err
	case <-time.After(end):
		return nil, fmt.Errorf("it is a pipe that did not end within %s", end)
	}
}
