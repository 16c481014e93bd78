package desk

import (
	"context"
	"slices"

	"github.com/fontseal/fontseal/app/internal/backup"
	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
)

// Run carries out a request, keeping the originals for Undo. An error means that
// nothing was changed.
func (d *Desk) Run(request change.Request, inputs []source.Input, done func([]change.Outcome, error)) {
	var outcomes []change.Outcome
	paths := map[string]bool{}
	for _, in := range inputs {
		paths[in.Path] = true
	}
	touched := d.scopeOf(slices.DeleteFunc(d.All(), func(f *judge.File) bool { return !paths[f.Path] }))
	d.write(request.Action.Doing(), func() scope { return touched }, func(l *look) error {
		l.Begin(request.Action.Doing(), len(inputs))
		request.Backups, request.Notice = &d.Backups, l.Notice
		return request.Run(l.Context(), inputs, func(o change.Outcome) {
			outcomes = append(outcomes, o)
			l.Step()
		})
	}, func(err error) { done(outcomes, err) })
}

// Undo reverts the last action, which there must be.
func (d *Desk) Undo(done func([]backup.Restored, error)) {
	var results []backup.Restored
	action := d.Undoable
	d.write("Undoing", d.everything().stale, func(l *look) (err error) {
		l.Begin("Undoing", action.Files)
		results, err = d.Backups.Undo(l.Context(), action, l.Step)
		return err
	}, func(err error) { done(results, err) })
}

// write runs a job that changes files. What it touched is then shown as it is on
// disk, even after Cancel.
func (d *Desk) write(doing string, touched func() scope, work func(*look) error, done func(error)) {
	d.start(doing, func(l *look) func() {
		err := work(l)
		l.judge(context.Background(), touched())
		undoable := d.Backups.Last()
		return func() {
			d.Undoable = undoable
			done(err)
		}
	})
}
