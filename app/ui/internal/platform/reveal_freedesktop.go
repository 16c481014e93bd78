//go:build !darwin && !windows

package platform

import (
	"context"
	"errors"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/godbus/dbus/v5"
)

const (
	// The service of freedesktop.org's File Manager DBus Interface.
	fileManagerName = "org.freedesktop.FileManager1"
	fileManagerPath = "/org/freedesktop/FileManager1"

	// fileManagerStart is how long the bus may take to start a file manager.
	fileManagerStart = 15 * time.Second

	// openerFailure is how long xdg-open is given to fail. On some desktops it
	// lives as long as the window that it opened.
	openerFailure = 2 * time.Second
)

// reveal can select the file only where a file manager answers on the session bus.
func reveal(path string) error {
	if askFileManager(path) == nil {
		return nil
	}
	return openFolder(filepath.Dir(path))
}

func askFileManager(path string) error {
	address := os.Getenv("DBUS_SESSION_BUS_ADDRESS")
	if address == "" { // the library would start a bus, with no file manager on it
		return errors.New("there is no session bus")
	}
	ctx, cancel := context.WithTimeout(context.Background(), fileManagerStart)
	defer cancel()
	bus, err := dbus.Connect(address, dbus.WithContext(ctx))
	if err != nil {
		return err
	}
	defer func() { _ = bus.Close() }()

	const startupID = ""
	uri := url.URL{Scheme: "file", Path: path}
	manager := bus.Object(fileManagerName, fileManagerPath)
	return manager.CallWithContext(ctx, fileManagerName+".ShowItems", 0, []string{uri.String()}, startupID).Err
}

func openFolder(folder string) error {
	// With a slash at its end, a path can't name a file for xdg-open to run.
	opener := exec.Command("xdg-open", strings.TrimSuffix(folder, "/")+"/")
	if err := opener.Start(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- opener.Wait() }()
	select {
	case err := <-ended:
		return err
	case <-time.After(openerFailure):
		return nil
	}
}
