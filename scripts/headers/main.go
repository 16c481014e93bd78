// Headers fails on an if or switch header that does work which its condition
// ignores, as in "if run(); done {". Such work belongs on a line of its own, where
// a reader looks for it.
//
// Usage: go run ./scripts/headers FOLDER...
package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"log"
	"os"
	"path/filepath"
)

func main() {
	log.SetFlags(0)
	status := 0
	for _, folder := range os.Args[1:] {
		places, err := foldedIn(folder)
		if err != nil {
			log.Fatal(err)
		}
		for _, place := range places {
			fmt.Printf("%s: the condition ignores this statement; give it a line of its own\n", place)
			status = 1
		}
	}
	os.Exit(status)
}

// foldedIn returns the places of such headers in the Go files under a folder.
func foldedIn(folder string) ([]token.Position, error) {
	var places []token.Position
	files := token.NewFileSet()
	err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			init, conditions := headerOf(node)
			if init != nil && !feeds(init, conditions) {
				places = append(places, files.Position(init.Pos()))
			}
		}
		return nil
	})
	return places, err
}

// headerOf returns the initial statement of an if or a switch, and what decides it.
func headerOf(node ast.Node) (init ast.Stmt, conditions []ast.Node) {
	switch s := node.(type) {
	case *ast.IfStmt:
		return s.Init, []ast.Node{s.Cond}
	case *ast.TypeSwitchStmt:
		return s.Init, []ast.Node{s.Assign}
	case *ast.SwitchStmt:
		if s.Tag != nil {
			conditions = append(conditions, s.Tag)
		}
		for _, clause := range s.Body.List {
			for _, condition := range clause.(*ast.CaseClause).List {
				conditions = append(conditions, condition)
			}
		}
		return s.Init, conditions
	}
	return nil, nil
}

// feeds reports whether a statement sets something that a condition reads.
func feeds(statement ast.Stmt, conditions []ast.Node) bool {
	set := map[string]bool{}
	switch s := statement.(type) {
	case *ast.AssignStmt:
		for _, target := range s.Lhs {
			set[types.ExprString(target)] = true
		}
	case *ast.IncDecStmt:
		set[types.ExprString(s.X)] = true
	}
	for _, condition := range conditions {
		for node := range ast.Preorder(condition) {
			if read, ok := node.(ast.Expr); ok && set[types.ExprString(read)] {
				return true
			}
		}
	}
	return false
}
