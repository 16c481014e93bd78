package testkit

import (
	"os/exec"
	"strings"
	"sync"
	"testing"
)

// pythons has, for each list of modules, the program that can import them, or "".
var pythons sync.Map

// Python returns a Python that has the modules, or skips the test. Debian installs
// modules for its own Python, which need not be the first on the PATH, and a Mac's
// own has none.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	list := strings.Join(modules, ", ")
	program, known := pythons.Load(list)
	if !known {
		program = pythonWith(list)
		pythons.Store(list, program)
	}
	if program == "" {
		Skip(t, "Python with "+list)
	}
	return program.(string)
}

func pythonWith(modules string) string {
	for _, program := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(program, "-c", "import "+modules).Run() == nil {
			return program
		}
	}
	return ""
}
