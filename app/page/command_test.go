//go:build !js

package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// The script of "fontseal-cli page" is here, and not with those of the other
// commands, because it needs a program that carries the page.
func TestTheCommand(t *testing.T) {
	path := filepath.Dir(program(t)) + string(os.PathListSeparator) + os.Getenv("PATH")
	build(t, filepath.Join(scratch, "go-installed"), "")
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			kit.Write(env.WorkDir, "acme.pem", append(acme.KeyPEM(), acme.CertPEM()...))
			kit.Write(env.WorkDir, "earlier.crt", earlier.CertPEM())
			kit.Write(env.WorkDir, "root.crt", authority.CertPEM())
			kit.Write(env.WorkDir, "Secret/Regular.ttf", goregular.TTF)
			env.Setenv("PATH", path)
			env.Setenv("FONTSEAL_HOME", filepath.Join(env.WorkDir, "profile"))
			return nil
		},
	})
}
