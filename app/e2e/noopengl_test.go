//go:build linux

package e2e

import (
	"bytes"
	"os/exec"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestWithNoOpenGLAMessagePointsToTheCommandLine(t *testing.T) {
	kit.Need(t, "xdotool")
	d := &desktop{T: t, screen: newScreen(t, "-extension", "GLX")}
	var said bytes.Buffer
	program := exec.Command(window(t))
	program.Stderr = &said
	kit.Check(program.Start())
	t.Cleanup(func() { _ = program.Process.Kill() })

	d.xdotool("search --sync --onlyvisible --name ^FontSeal$ windowfocus --sync")
	d.xdotool("key Escape")
	_ = program.Wait()
	if program.ProcessState.ExitCode() != 1 {
		t.Errorf("it ended with %s", program.ProcessState)
	}
	says(t, said.String(), "no OpenGL", "fontseal-cli")
}
