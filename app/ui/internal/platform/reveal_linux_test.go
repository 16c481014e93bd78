package platform

import (
	"bufio"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// awkwardName has what a shell, an option parser and a URL would each act on.
const awkwardName = "-R $(touch x); 'a' \"b\" #1 100%20 é?\xff"

// startBus gives the test a session bus of its own, which can start no service.
func startBus(t *testing.T) (address string) {
	kit.Need(t, "dbus-daemon")
	folder := kit.Must(os.MkdirTemp("", "bus")) // a socket's path must be short
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	config := kit.Write(folder, "bus.conf", []byte(`<busconfig><listen>unix:path=`+folder+`/socket</listen>
		<policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>`))
	daemon := exec.CommandContext(t.Context(), "dbus-daemon", "--nofork", "--print-address", "--config-file", config)
	output := bufio.NewReader(kit.Must(daemon.StdoutPipe()))
	kit.Check(daemon.Start())
	t.Cleanup(func() { _ = daemon.Wait() })
	address = strings.TrimSpace(kit.Must(output.ReadString('\n')))
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", address)
	return address
}

// fakeOpener leaves one program on the PATH: an xdg-open that is the given script.
func fakeOpener(t *testing.T, script string) {
	folder := t.TempDir()
	kit.Check(os.WriteFile(filepath.Join(folder, "xdg-open"), []byte("#!/bin/sh\n"+script), 0o755))
	t.Setenv("PATH", folder)
}

type fileManager struct{ shown chan []string }

func (m fileManager) ShowItems(uris []string, _ string) *dbus.Error {
	m.shown <- uris
	return nil
}

func TestTheFileManagerIsAskedToSelectTheFile(t *testing.T) {
	bus := kit.Must(dbus.Connect(startBus(t)))
	defer func() { _ = bus.Close() }()
	manager := fileManager{make(chan []string, 1)}
	kit.Check(bus.Export(manager, "/org/freedesktop/FileManager1", "org.freedesktop.FileManager1"))
	kit.Must(bus.RequestName("org.freedesktop.FileManager1", 0))
	fakeOpener(t, "exit 1")

	folder := t.TempDir()
	font := kit.Write(folder, awkwardName, nil)
	for path, want := range map[string]string{
		font:                                   font,
		filepath.Join(folder, "gone", "a.ttf"): folder,
	} {
		if err := ShowInFolder(path); err != nil {
			t.Fatal(err)
		}
		uris := <-manager.shown
		uri := kit.Must(url.Parse(uris[0]))
		if len(uris) != 1 || uri.Scheme != "file" || uri.Path != want {
			t.Errorf("for %q the file manager got %q", path, uris)
		}
	}
}

func TestWithNoFileManagerOnTheBusTheFolderIsOpened(t *testing.T) {
	startBus(t)
	t.Chdir(t.TempDir())
	fakeOpener(t, `printf '%s|' "$@" > arguments`)
	kit.Write(awkwardName, "a.ttf", nil)

	if err := ShowInFolder(filepath.Join(awkwardName, "a.ttf")); err != nil {
		t.Fatal(err)
	}
	want := kit.Must(filepath.Abs(awkwardName)) + "/|"
	var got []byte
	for deadline := time.Now().Add(time.Minute); len(got) == 0 && time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		got, _ = os.ReadFile("arguments") // the opener may still be running
	}
	if string(got) != want {
		t.Errorf("xdg-open got %q, want %q", got, want)
	}
}

func TestWithNoOpenerTheErrorNamesIt(t *testing.T) {
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", "")
	t.Setenv("PATH", t.TempDir())
	err := ShowInFolder(t.TempDir())
	if err == nil || !strings.Contains(err.Error(), "xdg-open") {
		t.Errorf("got %v", err)
	}
}
