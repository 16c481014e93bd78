// Command compile builds the check page's programs for the browser, and puts them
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

// inlined names the packages in which a check spends its time. The rest are
// compiled without inlining, which takes about 180 KB off the download.
var inlined = []string{
	"runtime", "bufio", "math/bits", "encoding/binary", "internal/byteorder",
	"compress/flate", "hash/crc32", "github.com/dsnet/compress/...",
	"crypto/md5", "crypto/sha1", "crypto/internal/fips140deps/byteorder",
	"crypto/internal/fips140/sha256", "crypto/internal/fips140/sha512",
	"crypto/internal/fips140/bigmod", "crypto/internal/fips140/nistec/...",
	"github.com/fontseal/fontseal/sfnt",
	"github.com/fontseal/fontseal/app/internal/font/outline",
	"github.com/fontseal/fontseal/app/internal/font/fingerprint",
}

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

// programs are the packages to build, by the names of their files.
var programs = map[string]string{
	"checker.bin":  "github.com/fontseal/fontseal/app/page",
	"outlines.bin": "github.com/fontseal/fontseal/app/page/outlines",
}

func compile(folder string) error {
	for name, program := range programs {
		if err := build(program, filepath.Join(folder, name)); err != nil {
			return err
		}
	}
	root, err := goTool("env", "GOROOT")
	if err != nil {
		return err
	}
	script, err := os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, "wasm_exec.js"), script, 0o644)
}

// build compiles a package to WebAssembly, and saves that gzipped.
func build(mainPackage, path string) error {
	temporary, err := os.MkdirTemp("", "fontseal-page")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(temporary) }()
	built := filepath.Join(temporary, "page.wasm")
	// Without the commit in it, the result changes only when its sources do.
	args := []string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", built, "-gcflags=all=-l"}
	for _, pattern := range inlined {
		args = append(args, "-gcflags="+pattern+"=")
	}
	if _, err := goTool(append(args, mainPackage)...); err != nil {
		return err
	}
	program, err := os.ReadFile(built)
	if err != nil {
		return err
	}
	program, err = joinSegments(program)
	if err != nil {
		return err
	}
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression) // the level is valid
	_, err = w.Write(program)
	if err := errors.Join(err, w.Close()); err != nil {
		return err
	}
	return os.WriteFile(path, packed.Bytes(), 0o644)
}

func goTool(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0")
	command.Stderr = os.Stderr
	out, err := command.Output()
	return strings.TrimSpace(string(out)), err
}
