package specimen

import (
	"context"
	"encoding/gob"
	"errors"
	"io"
	"os"
	"time"

	"github.com/fontseal/fontseal/app/internal/compare"
)

const (
	compareTask = "compare"

	// compareTimeLimit is for two whole releases. The user sees progress and can cancel.
	compareTimeLimit = 15 * time.Minute
)

var errCompareFailed = errors.New("the fonts can't be compared: one has outlines that take too much memory or time to read")

// comparison is what the child is asked. It reads the paths itself, since a release
// may be far larger than memory.
type comparison struct{ Old, New string }

// news is one message from the child. The last has a Result or a Refusal.
type news struct {
	Done, Total int
	Result      *compare.Result
	Refusal     string
}

func init() { servers[compareTask] = serveComparison }

// Compare is compare.Paths in a child process. progress is called on
// the caller's goroutine.
func Compare(ctx context.Context, oldPath, newPath string, progress func(done, total int)) (*compare.Result, error) {
	child, err := childCommand(ctx, compareTask)
	if err != nil {
		return nil, err
	}
	input, err := child.StdinPipe()
	if err != nil {
		return nil, err
	}
	output, err := child.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := child.Start(); err != nil {
		return nil, err
	}
	defer func() {
		_ = input.Close() // which ends the child
		_ = child.Wait()
	}()
	err = gob.NewEncoder(input).Encode(comparison{oldPath, newPath})
	for messages := gob.NewDecoder(output); err == nil && ctx.Err() == nil; {
		var n news
		err = messages.Decode(&n)
		switch {
		case n.Refusal != "":
			return nil, errors.New(n.Refusal)
		case err == nil && n.Result != nil:
			return n.Result, nil
		case err == nil:
			progress(n.Done, n.Total)
		}
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return nil, errCompareFailed
}

func serveComparison(input io.Reader, output io.Writer) error {
	var asked comparison
	if err := gob.NewDecoder(input).Decode(&asked); err != nil {
		return err
	}
	go func() {
		_, _ = io.Copy(io.Discard, input) // until the parent is done with us, or gone
		os.Exit(1)
	}()
	messages := gob.NewEncoder(output)
	options := compare.Options{
		Progress: func(done, total int) {
			_ = messages.Encode(news{Done: done, Total: total}) // the last message reports a broken pipe
		},
	}
	result, err := compare.Paths(context.Background(), asked.Old, asked.New, options)
	if err != nil {
		return messages.Encode(news{Refusal: err.Error()})
	}
	return messages.Encode(news{Result: result})
}
