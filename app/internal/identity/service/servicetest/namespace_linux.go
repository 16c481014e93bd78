package servicetest

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

const insideVariable = "FONTSEAL_TEST_LOOPBACK_ONLY"

// A new namespace's loopback is down, and a TestMain may already need it.
func init() {
	if os.Getenv(insideVariable) != "" {
		socket := kit.Must(unix.Socket(unix.AF_INET, unix.SOCK_DGRAM, 0))
		device := kit.Must(unix.NewIfreq("lo"))
		device.SetUint16(unix.IFF_UP | unix.IFF_LOOPBACK | unix.IFF_RUNNING)
		kit.Check(errors.Join(unix.IoctlIfreq(socket, unix.SIOCSIFFLAGS, device), unix.Close(socket)))
	}
}

// LoopbackOnly runs a top-level test's body in a copy of the test program, in a
// network namespace that has loopback alone.
func LoopbackOnly(t *testing.T, body func()) {
	t.Helper()
	if os.Getenv(insideVariable) != "" {
		requireLoopbackOnly(t)
		body()
		return
	}
	inside := exec.Command(kit.Must(os.Executable()), "-test.run=^"+t.Name()+"$", "-test.v", "-test.timeout=10m")
	inside.Env = append(os.Environ(), insideVariable+"=1")
	inside.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNET,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	switch out, err := inside.CombinedOutput(); {
	case inside.ProcessState == nil:
		kit.Skip(t, "the right to make a network namespace ("+err.Error()+")")
	case err == nil && bytes.Contains(out, []byte("--- SKIP: "+t.Name())):
		t.Skipf("%s", out)
	case err != nil || !bytes.Contains(out, []byte("--- PASS: "+t.Name())):
		t.Fatalf("%v\n%s", err, out)
	}
}
