package main

import (
	"bufio"
	"cmp"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/fontseal/fontseal/internal/text"
)

// stdout is standard output. Everything goes through it, so that run can fail any
// command whose output was lost, as on a full disk.
var stdout = new(checkedOutput)

type checkedOutput struct{ err error } // the first failure

func (c *checkedOutput) Write(data []byte) (int, error) {
	n, err := os.Stdout.Write(data)
	c.err = cmp.Or(c.err, err)
	return n, err
}

// say prints a line that may hold untrusted text.
func say(message string) { _, _ = fmt.Fprintln(stdout, text.Visible(message)) }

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
	return &output{
		Writer:   bufio.NewWriterSize(stdout, 32<<10),
		total:    total,
		terminal: total > 1 && term.IsTerminal(int(os.Stderr.Fd())),
		flushed:  time.Now(),
	}
}

// line prints text that may be untrusted.
func (o *output) line(s string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.clear()
	_, _ = o.WriteString(text.Visible(s) + "\n")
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

// close returns the command's result.
func (o *output) close(code exitCode) error {
	o.clear()
	_ = o.Flush() // stdout remembers a failure
	return code.orNil()
}
