// Command compile builds the check page's program for the browser, and puts it
// in a folder with the script that Go's WebAssembly needs. "go generate" runs it.
package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	err := errors.New("usage: compile FOLDER")
	if len(os.Args) == 2 {
		err = compile(os.Args[1])
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "compile:", err)
		os.Exit(1)
	}
}

func compile(folder string) error {
	temporary, err := os.MkdirTemp("", "fontseal-page")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(temporary) }()
	built := filepath.Join(temporary, "page.wasm")
	// Without the commit in it, the result changes only when its sources do.
	if _, err := goTool("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", built, "github.com/fontseal/fontseal/app/page"); err != nil {
		return err
	}
	program, err := os.ReadFile(built)
	if err != nil {
		return err
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err = w.Write(program)
	if err := errors.Join(err, w.Close()); err != nil {
		return err
	}

	root, err := goTool("env", "GOROOT")
	if err != nil {
		return err
	}
	script, err := os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(folder, "wasm_exec.js"), script, 0o644),
		os.WriteFile(filepath.Join(folder, "checker.bin"), packed.Bytes(), 0o644),
	)
}

func goTool(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0")
	command.Stderr = os.Stderr
	out, err := command.Output()
	return strings.TrimSpace(string(out)), err
}
