package main

import (
	"bufio"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/fontseal/fontseal/internal/text"
)

// output prints a batch's results, with a count of its progress below them when
// there is a terminal to show it on.
type output struct {
	mu sync.Mutex // progress and notices come from any goroutine
	*bufio.Writer
	noticed     string
	done, total int
	terminal    bool
	showing     int // the progress line's width
	flushed     time.Time
}

func newOutput(total int) *output {
	return &output{Writer: bufio.NewWriterSize(os.Stdout, 32<<10), total: total, terminal: total > 1 && term.IsTerminal(int(os.Stderr.Fd())), flushed: time.Now()}
}

// line prints text that may be untrusted.
func (o *output) line(s string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.clear()
	_, _ = o.WriteString(text.Visible(s) + "\n") // close reports a failed write
}

// problem prints to standard error, in its place among the results.
func (o *output) problem(s string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.clear()
	_ = o.Flush()
	fmt.Fprintln(os.Stderr, text.Visible(s))
}

// notice says what the batch is waiting for, but not the same thing twice running.
func (o *output) notice(clause string) {
	o.mu.Lock()
	fresh := clause != "" && clause != o.noticed
	if fresh {
		o.noticed = clause
	}
	o.mu.Unlock()
	if fresh {
		o.problem(text.Sentence(clause))
	}
}

// step counts one file as done.
func (o *output) step() {
	const often = 50 * time.Millisecond
	o.mu.Lock()
	defer o.mu.Unlock()
	o.done++
	if o.terminal || time.Since(o.flushed) > often {
		_ = o.Flush()
		o.flushed = time.Now()
	}
	if o.terminal {
		o.showing, _ = fmt.Fprintf(os.Stderr, "\r%d of %d", o.done, o.total)
	}
}

func (o *output) clear() {
	if o.showing > 0 {
		fmt.Fprint(os.Stderr, "\r"+strings.Repeat(" ", o.showing)+"\r")
		o.showing = 0
	}
}

// close returns the command's result: code, unless the output was lost.
func (o *output) close(code exitCode) error {
	o.clear()
	if err := o.Flush(); err != nil {
		return fmt.Errorf("the results could not be written: %w", err)
	}
	return code.orNil()
}
