// Command typecheck type-checks this module and its tests as another system would
// compile them, cgo files included, without that system's C headers. Whatever
// comes from C is taken on trust.
//
// Usage: go run ./scripts/typecheck [-cgo=false] [-packages PATTERN] darwin/arm64 windows/amd64
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// scope is what is checked for each system.
type scope struct {
	packages string // a pattern for "go list"
	cgo      bool
}

func main() {
	var s scope
	flag.StringVar(&s.packages, "packages", "./...", "check these, and those of the module that they import")
	flag.BoolVar(&s.cgo, "cgo", true, "check as for a computer with a C compiler")
	flag.Parse()
	status := 0
	for _, target := range flag.Args() {
		if err := s.check(".", target); err != nil {
			fmt.Fprintf(os.Stderr, "For %s:\n%v\n", target, err)
			status = 1
		}
	}
	os.Exit(status)
}

// listed is a package as "go list" describes it.
type listed struct {
	ImportPath, Dir   string
	GoFiles, CgoFiles []string
	ImportMap         map[string]string
	Module            struct{ Main bool }
}

// list returns a module's packages, each after those that it imports.
func (s scope) list(folder, system, arch string) (packages []listed, err error) {
	command := exec.Command("go", "list", "-deps", "-test", "-json=ImportPath,Dir,GoFiles,CgoFiles,ImportMap,Module", s.packages)
	command.Dir = folder
	command.Stderr = os.Stderr
	cgo := "CGO_ENABLED=0"
	if s.cgo {
		cgo = "CGO_ENABLED=1"
	}
	command.Env = append(os.Environ(), "GOOS="+system, "GOARCH="+arch, cgo)
	out, err := command.Output()
	for lines := json.NewDecoder(bytes.NewReader(out)); err == nil && lines.More(); {
		var p listed
		err = lines.Decode(&p)
		packages = append(packages, p)
	}
	return packages, err
}

// importer finds the packages that are already checked.
type importer struct {
	checked map[string]*types.Package
	renamed map[string]string // vendored packages, and those recompiled for a test
}

func (i importer) Import(path string) (*types.Package, error) {
	if name, ok := i.renamed[path]; ok {
		path = name
	}
	if p := i.checked[path]; p != nil {
		return p, nil
	}
	return nil, fmt.Errorf("%s was not listed", path)
}

// check returns the errors in the module's own files. Of its dependencies it
// reads the declarations alone.
func (s scope) check(folder, target string) error {
	system, arch, _ := strings.Cut(target, "/")
	packages, err := s.list(folder, system, arch)
	if err != nil {
		return err
	}
	var faults []string
	positions := token.NewFileSet()
	checked := map[string]*types.Package{"unsafe": types.Unsafe}
	for _, p := range packages {
		if p.ImportPath == "unsafe" || strings.HasSuffix(p.ImportPath, ".test") { // the latter is generated
			continue
		}
		var files []*ast.File
		for _, name := range slices.Concat(p.GoFiles, p.CgoFiles) {
			file, err := parser.ParseFile(positions, filepath.Join(p.Dir, name), nil, parser.SkipObjectResolution)
			if err != nil {
				return err
			}
			files = append(files, file)
		}
		config := types.Config{
			FakeImportC: true, IgnoreFuncBodies: !p.Module.Main,
			Importer: importer{checked, p.ImportMap}, Sizes: types.SizesFor("gc", arch),
			Error: func(err error) {
				if p.Module.Main && !slices.Contains(faults, err.Error()) {
					faults = append(faults, err.Error())
				}
			},
		}
		path, _, _ := strings.Cut(p.ImportPath, " ")
		checked[p.ImportPath], _ = config.Check(path, positions, files, nil)
	}
	if len(faults) > 0 {
		return errors.New(strings.Join(faults, "\n"))
	}
	return nil
}
