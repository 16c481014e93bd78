package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
)

// drawingCopies is how many times its unpacked size a font takes while it is drawn.
const drawingCopies = 8

// ErrNameTaken is wrapped by the error for other content under a name that a release has.
var ErrNameTaken = errors.New("the catalogue has another release of that name, with other files")

// Addition is a release to record.
type Addition struct {
	Path   string // of a folder or a zip, sealed or not
	Name   string // empty for NameOf(Path)
	Public bool

	// Progress, which may be nil, is called from any goroutine, but one at a time.
	Progress func(done, total int)
}

// Added is what Add did.
type Added struct {
	*catalogue.Release
	Already bool // it was there, and is left as it was

	// Unread says, for each font or inner archive whose outlines are not all recorded, why
	// not. The file itself will still be recognised.
	Unread []error
}

// NameOf returns the name of a release's folder, or of its zip without ".zip".
func NameOf(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	name := filepath.Base(path)
	if source.HasExtension(name, ".zip") {
		name = name[:len(name)-len(".zip")]
	}
	return normalName(name)
}

// Add records a release as shipped. When ctx ends, it records nothing.
func (s Store) Add(ctx context.Context, a Addition) (added Added, err error) {
	name := normalName(cmp.Or(a.Name, NameOf(a.Path)))
	if err := catalogue.CheckName(name); err != nil {
		return added, err
	}
	if s.LiesIn(a.Path) {
		const refusal = "%s: the catalogue lies in it, and would be shipped with it; keep the catalogue elsewhere"
		return added, source.NewFault(fmt.Errorf(refusal, a.Path))
	}
	added, err = survey(ctx, a)
	if err != nil {
		return Added{}, fmt.Errorf("%s: %w", a.Path, err)
	}
	added.Name = name
	added.Public = a.Public
	added.Added = time.Now().Format(time.DateOnly)
	err = s.withRecord(name, func(earlier *catalogue.Release, err error) error {
		switch {
		case errors.Is(err, ErrUnknown):
			return s.write("Add to catalogue", added.Release)
		case err != nil:
			return err
		case !earlier.HasFilesOf(added.Release):
			return fmt.Errorf("%s: %w", name, ErrNameTaken)
		}
		added = Added{Release: earlier, Already: true}
		return nil
	})
	return added, err
}

func survey(ctx context.Context, a Addition) (added Added, err error) {
	found := source.Search{Whole: true}.Find(ctx, []string{a.Path})
	tree := found.Tree()
	switch {
	case ctx.Err() != nil:
		return added, ctx.Err()
	case tree == nil:
		return added, cmp.Or(found.Inputs[0].Err, errors.New("a release is a folder or a zip; put the font in one"))
	case tree.Err != nil:
		return added, tree.Err
	}
	inputs := slices.Concat(tree.Inputs, tree.Others)
	inputs = slices.DeleteFunc(inputs, func(in source.Input) bool { return safefile.IsDraft(filepath.Base(in.Name)) })
	r := &reading{meter: newMeter(inputs, a.Progress)}
	batch.InOrder(len(inputs), 1, func(w *batch.Worker, i int) outcome {
		defer r.meter.report(i, 1)
		return r.read(ctx, w, inputs[i], i)
	}, func(o outcome) {
		err = cmp.Or(err, o.err)
		if o.unread != nil {
			added.Unread = append(added.Unread, o.unread)
		}
	})
	if err := cmp.Or(ctx.Err(), err, tree.Check()); err != nil {
		return added, err
	}
	added.Release = r.Release()
	if len(added.Fonts()) == 0 {
		return added, source.NewFault(errors.New("there are no fonts in it that can be read"))
	}
	if tree.Zip {
		added.Zip, err = judge.Unread(tree.Input).SHA256()
	}
	return added, err
}

// reading is the survey of one release.
type reading struct {
	catalogue.Survey
	meter *meter
}

type outcome struct{ err, unread error }

func (r *reading) read(ctx context.Context, w *batch.Worker, in source.Input, number int) outcome {
	if ctx.Err() != nil {
		return outcome{}
	}
	path := in.Place()
	content, hash, err := load(w, in)
	if err != nil {
		return outcome{err: fmt.Errorf("%s: %w", path, err)}
	}
	file, err := fontsIn(content)
	if err == nil {
		err = r.AddFonts(ctx, path, hash, file, func(share float64) { r.meter.report(number, share) })
	} else {
		r.AddFile(path, hash)
	}
	switch {
	case err != nil && (content.Font != nil || source.HasFontName(in.Name)):
		return outcome{unread: fmt.Errorf("%s: %w", path, err)}
	case source.KindOf(in.Name) == source.Archive:
		return outcome{unread: fmt.Errorf("%s: it is an archive, and any fonts in it are not recorded", path)}
	}
	return outcome{}
}

func load(w *batch.Worker, in source.Input) (content *judge.Content, hash string, err error) {
	content, err = judge.Load(w, in, drawingCopies)
	if err != nil {
		return nil, "", err
	}
	hash, err = content.SHA256()
	return content, hash, err
}

func fontsIn(content *judge.Content) (*font.File, error) {
	if content.Font == nil {
		return nil, content.NotFont
	}
	if err := content.Font.Damage(); err != nil {
		return nil, err
	}
	return font.Unpack(content.Font)
}

// meter adds up the progress on files that are read side by side, weighing each by its size.
type meter struct {
	mu          sync.Mutex
	sizes, kept []int // in kilobytes; kept is how much of each is counted in done
	done, total int
	show        func(done, total int)
}

func newMeter(inputs []source.Input, show func(done, total int)) *meter {
	m := &meter{show: show, kept: make([]int, len(inputs))}
	for i := 0; i < len(inputs) && show != nil; i++ {
		m.sizes = append(m.sizes, 1+int(inputs[i].StateNow().Size>>10))
		m.total += m.sizes[i]
	}
	return m
}

func (m *meter) report(file int, share float64) {
	if m.show == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	now := int(share * float64(m.sizes[file]))
	m.done += now - m.kept[file]
	m.kept[file] = now
	m.show(m.done, m.total)
}
