// Package ui is FontSeal's window. It holds widgets and the order of dialogs;
// what is said and done comes from the packages under app/internal.
package ui

import (
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"syscall"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/internal/platform"
	"github.com/fontseal/fontseal/app/ui/internal/specimen"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/assets"
)

const (
	appID   = "io.github.fontseal.fontseal"
	appName = "FontSeal"

	usage = `Usage: fontseal [FONT | FOLDER | ZIP]...

Opens the FontSeal window. For the command line, run "fontseal-cli help".`
)

var icon = fyne.NewStaticResource("icon.png", assets.Icon)

// Main runs the window, with args as the paths to open, and returns the exit
// status. It must be called from the main goroutine, before anything else.
func Main(args []string) int {
	specimen.ServeIfChild()
	switch {
	case slices.Contains(args, "--version"):
		fmt.Println("fontseal version", report.Version)
		return 0
	case slices.Contains(args, "--help") || slices.Contains(args, "-h"):
		fmt.Println(usage)
		return 0
	case runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY") == "":
		fmt.Fprintln(os.Stderr, noDisplay)
		return 1
	}
	p, err := profile.Find()
	if err != nil {
		fmt.Fprintln(os.Stderr, "fontseal:", err)
		return 1
	}
	return run(p, args)
}

func newApp() fyne.App {
	app.SetMetadata(fyne.AppMetadata{ID: appID, Name: appName, Version: report.Version, Icon: icon, Migrations: map[string]bool{"fyneDo": true}})
	return app.NewWithID(appID)
}

func run(p profile.Profile, paths []string) (status int) {
	platform.FindHomebrew()
	requests := platform.Listen(paths)
	a := newApp()
	w := showWindow(a, p)
	if w == nil {
		fmt.Fprintln(os.Stderr, noDisplay)
		return 1
	}
	if !isOnScreen(w.Window) {
		sayNoOpenGL()
		return 1
	}
	a.Lifecycle().SetOnStarted(func() {
		w.start(requests.Start(func(paths []string) { w.Post(func() { w.dropped(paths) }) }))
	})
	go exitAfter(w.closed)
	a.Run()
	return 0
}

// exitAfter ends a process that outlives its window. Fyne 2.7's Run can wait for
// ever on a last event that its loop, having stopped, never takes. On a signal,
// Fyne stops that loop without closing the window.
func exitAfter(closed <-chan struct{}) {
	const grace = 2 * time.Second
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // a closed terminal, unless under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	select {
	case <-closed:
	case <-signals:
	}
	time.Sleep(grace)
	os.Exit(0)
}

// showWindow returns nil if the display can't be reached, where Fyne panics.
func showWindow(a fyne.App, p profile.Profile) *window {
	defer func() {
		if bug, ok := recover().(runtime.Error); ok {
			panic(bug)
		}
	}()
	w := newWindow(a, p, fyne.Do, shell.NativePicker())
	w.SetMaster()
	w.appear()
	return w
}
