package specimen

import (
	"bufio"
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"runtime/metrics"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/fontseal/fontseal/sfnt"
)

const (
	// childVariable tells a copy of the program that it is the child, and which
	// task it has.
	childVariable = "FONTSEAL_SPECIMEN"

	timeLimit   = 8 * time.Second
	memoryLimit = 3 << 29 // 1.5 GB: room for the largest real collection
)

// errChildFailed is for a child that crashed, or was stopped at a limit.
var errChildFailed = errors.New("this font can't be drawn")

// turns keeps a family's worth of requests from starting all at once.
var turns = semaphore.NewWeighted(2)

// servers holds the child's side of each task, by the task's name.
var servers = map[string]func(io.Reader, io.Writer) error{}

// File is where a font is. It reaches the child through a pipe, and may thus be
// in a zip.
type File struct {
	FS   fs.FS
	Name string
}

// task is one kind of work that is done in a child. Its request and its answer
// travel as gobs.
type task[Request, Answer any] struct{ name string }

// question is what the child reads first. The files follow it, end to end.
type question[Request any] struct {
	Request   Request
	FileSizes []int64
}

// reply is all that the child writes.
type reply[Answer any] struct {
	Answer  Answer
	Refusal string // the text of the work's error
}

// newTask declares a task. It is for a package-level variable, so that the child
// knows the task before ServeIfChild runs.
func newTask[Request, Answer any](name string, work func(request Request, files [][]byte) (Answer, error)) task[Request, Answer] {
	servers[name] = func(input io.Reader, output io.Writer) error {
		var asked question[Request]
		if err := gob.NewDecoder(input).Decode(&asked); err != nil {
			return err
		}
		files := make([][]byte, len(asked.FileSizes))
		for i, size := range asked.FileSizes {
			files[i] = make([]byte, size)
			if _, err := io.ReadFull(input, files[i]); err != nil {
				return err
			}
		}
		answer, err := work(asked.Request, files)
		if err != nil {
			return gob.NewEncoder(output).Encode(reply[Answer]{Refusal: err.Error()})
		}
		return gob.NewEncoder(output).Encode(reply[Answer]{Answer: answer})
	}
	return task[Request, Answer]{name}
}

// run has a child do the task. Of the work's error, only the text comes back.
func (t task[Request, Answer]) run(ctx context.Context, request Request, files ...File) (Answer, error) {
	var replied reply[Answer]
	if err := turns.Acquire(ctx, 1); err != nil {
		return replied.Answer, err
	}
	defer turns.Release(1)

	asked := question[Request]{Request: request}
	var header bytes.Buffer
	input := []io.Reader{&header}
	for _, file := range files {
		opened, err := file.FS.Open(file.Name)
		if err != nil {
			return replied.Answer, err
		}
		defer func() { _ = opened.Close() }()
		info, err := opened.Stat()
		if err != nil {
			return replied.Answer, err
		}
		size := min(info.Size(), sfnt.MaxFileSize)
		asked.FileSizes = append(asked.FileSizes, size)
		input = append(input, io.LimitReader(opened, size))
	}
	if err := gob.NewEncoder(&header).Encode(asked); err != nil {
		return replied.Answer, err
	}

	output, err := runChild(ctx, t.name, io.MultiReader(input...))
	if err != nil {
		return replied.Answer, errChildFailed
	}
	if err := gob.NewDecoder(bytes.NewReader(output)).Decode(&replied); err != nil {
		return replied.Answer, errChildFailed
	}
	if replied.Refusal != "" {
		return replied.Answer, errors.New(replied.Refusal)
	}
	return replied.Answer, nil
}

func runChild(ctx context.Context, taskName string, input io.Reader) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	child, err := childCommand(ctx, taskName)
	if err != nil {
		return nil, err
	}
	child.Stdin = input
	return child.Output()
}

func childCommand(ctx context.Context, taskName string) (*exec.Cmd, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	child := exec.CommandContext(ctx, program)
	child.Env = append(os.Environ(), childVariable+"="+taskName)
	child.Env = append(child.Env, "DISPLAY=", "GDK_BACKEND=x11") // keeps GTK's start-up off the screen
	return child, nil
}

// ServeIfChild does a task and exits, if this package started the process.
func ServeIfChild() {
	taskName := os.Getenv(childVariable)
	if taskName == "" {
		return
	}
	if taskName == compareTask {
		go watchdog(compareTimeLimit)
	} else {
		go watchdog(timeLimit)
	}
	input := bufio.NewReader(os.Stdin) // or gob makes its own, and reads into the files
	serve, known := servers[taskName]
	if !known || serve(input, os.Stdout) != nil {
		os.Exit(1)
	}
	os.Exit(0)
}

// watchdog ends the child when it uses too much memory. It also keeps the time,
// in case the parent is gone.
func watchdog(limit time.Duration) {
	used := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	for start := time.Now(); time.Since(start) < limit; time.Sleep(20 * time.Millisecond) {
		metrics.Read(used)
		if used[0].Value.Uint64() > memoryLimit {
			break
		}
	}
	os.Exit(1)
}
