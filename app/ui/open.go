package ui

import (
	"context"
	"path/filepath"
	"slices"
	"time"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/family"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/source"
)

// watchEvery is how often open files are looked at for changes. Looking, unlike
// the system's notifications, also works on network drives and through renames.
const watchEvery = time.Second

func (w *window) dropped(paths []string) {
	if s := w.topSheet(); s != nil && s.dropped != nil {
		s.dropped(paths)
		return
	}
	w.open(paths)
}

// open adds fonts and folders to the list, and starts an import for key files.
func (w *window) open(paths []string) {
	if len(paths) == 0 {
		return
	}
	w.startJob("Looking for fonts", func(j *job, bench judge.Bench) func() {
		var keys, others []string
		for _, path := range paths {
			if absolute, err := filepath.Abs(path); err == nil {
				path = absolute
			}
			if identity.IsKeyFile(path) {
				keys = append(keys, path)
			} else {
				others = append(others, path)
			}
		}
		inputs := source.Search{}.Gather(others)
		j.inspect(j.ctx, bench, inputs)
		return func() {
			if len(others) > 0 {
				w.opened(others, inputs)
			}
			if len(keys) > 0 {
				w.importFiles(keys, "", nil)
			}
		}
	})
}

// opened shows the first of what was opened, whatever the filter was.
func (w *window) opened(paths []string, inputs []source.Input) {
	w.list.Show(family.View{Order: w.list.View().Order})
	opened := map[string]bool{}
	for _, in := range inputs {
		opened[in.Path] = true
	}
	if row := slices.IndexFunc(w.list.Shown(), func(f *judge.File) bool { return opened[f.Path] }); row >= 0 {
		w.list.Select(row)
	}
	w.status.say("", nil)
	w.changeSettings(func(s *profile.Settings) { s.AddRecent(paths...) })
	w.buildMenus()
	w.refresh()
	w.files.reveal()
}

func (w *window) openFile() {
	w.choose(pick{kind: pickFile, title: "Open a font"}, func(path string) { w.open([]string{path}) })
}

func (w *window) openFolder() {
	w.choose(pick{kind: pickFolder, title: "Open a folder of fonts"}, func(path string) { w.open([]string{path}) })
}

func (w *window) openSample() {
	w.background(func() func() {
		path, err := change.SampleFont(w.profile)
		return func() {
			if !w.failed("The sample font can't be saved", err) {
				w.open([]string{path})
			}
		}
	})
}

// recheck judges every open file again, as after a change in whom to trust.
func (w *window) recheck() {
	w.resetBench()
	inputs := family.Inputs(w.list.All())
	w.startJob("Checking", func(j *job, bench judge.Bench) func() {
		j.inspect(context.Background(), bench, inputs) // a verdict under the old roots must not stay
		return func() {}
	})
}

// watch renews the files that change on disk, until the window closes.
func (w *window) watch() {
	for {
		select {
		case <-w.closed:
			return
		case <-time.After(watchEvery):
		}
		done := make(chan struct{})
		w.post(func() { w.renewStale(func() { close(done) }) })
		select {
		case <-w.closed:
			return
		case <-done:
		}
	}
}

func (w *window) renewStale(done func()) {
	if w.jobs.Busy() || w.list.Len() == 0 {
		done()
		return
	}
	files, bench := w.list.All(), w.bench
	w.background(func() func() {
		var fresh []*judge.File
		stale := family.Stale(files)
		bench.Inspect(context.Background(), family.Inputs(stale), func(f *judge.File) { fresh = append(fresh, f) })
		return func() {
			if len(fresh) > 0 {
				w.list.Renew(stale, fresh)
				w.refresh()
			}
			done()
		}
	})
}
