package platform

import "os/exec"

func reveal(path string) error { return exec.Command("/usr/bin/open", "-R", path).Run() }
