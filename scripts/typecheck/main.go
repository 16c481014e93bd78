// Command typecheck type-checks this module and its tests as another system would
// compile them, cgo files included, without that system's C headers. Whatever
// comes from C is taken on trust.
//
// Usage: go run ./scripts/typecheck darwin/arm64 windows/amd64
package main

import (
	"bytes"
	"encoding/json"
	"errors"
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

func main() {
	status := 0
	for _, target := range os.Args[1:] {
		if err := check(".", target); err != nil {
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
	DepOnly           bool
}

// list returns a module's packages, each after those that it imports.
func list(folder, system, arch string) (packages []listed, err error) {
	command := exec.Command("go", "list", "-deps", "-test", "-json=ImportPath,Dir,GoFiles,CgoFiles,ImportMap,DepOnly", "./...")
	command.Dir = folder
	command.Stderr = os.Stderr
	command.Env = append(os.Environ(), "GOOS="+system, "GOARCH="+arch, "CGO_ENABLED=1")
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
func check(folder, target string) error {
	system, arch, _ := strings.Cut(target, "/")
	packages, err := list(folder, system, arch)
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
			FakeImportC: true, IgnoreFuncBodies: p.DepOnly,
			Importer: importer{checked, p.ImportMap}, Sizes: types.SizesFor("gc", arch),
			Error: func(err error) {
				if !p.DepOnly && !slices.Contains(faults, err.Error()) {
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
