package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/internal/text"
)

// noBackupFlag is for a command that writes files without a plan.
func noBackupFlag(c *cobra.Command, noBackup *bool) {
	c.Flags().BoolVar(noBackup, "no-backup", false, planned.Remedies[plan.AgreeToNoBackup].Usage)
}

// safeguardFlags sets up a command that writes exports or an Edit.
func safeguardFlags(c *cobra.Command, s *change.Safeguards) {
	const mostNamed = 20
	noBackupFlag(c, &s.NoBackup)
	s.Replacing = func(paths []string) { warn("note: replacing " + text.Some(paths, mostNamed)) }
}

// withBackupHint names the flag that gets past a plan.NoBackupsError.
func withBackupHint(err error) error {
	words := planned.Remedies[plan.AgreeToNoBackup]
	if errors.As(err, new(plan.NoBackupsError)) {
		return refusal{fmt.Errorf("%w. Add %s to %s", err, words.Flag, words.Hint)}
	}
	return err
}

// historyCommand is undo or redo.
type historyCommand struct {
	verb, participle string // as in "undo" and "undone"

	next    func(backup.Store) *backup.Record
	reverse func(backup.Store, context.Context, *backup.Record, func()) ([]backup.Restored, error)

	dryRun bool
}

func undoCommand() *cobra.Command {
	h := historyCommand{verb: "undo", participle: "undone", next: backup.Store.Last, reverse: backup.Store.Undo}
	return h.command("Put back what the last command, or the window, replaced")
}

func redoCommand() *cobra.Command {
	h := historyCommand{verb: "redo", participle: "redone", next: backup.Store.LastUndone, reverse: backup.Store.Redo}
	return h.command("Put back what the last undo took away; needs no key")
}

func (h *historyCommand) command(short string) *cobra.Command {
	c := &cobra.Command{
		Use:   h.verb,
		Short: short,
		Long:  short + ".\n\nA file that has changed since is left alone. " + backup.Limits(),
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return h.run() },
	}
	c.Flags().BoolVar(&h.dryRun, "dry-run", false, "name the action and its files, and change nothing")
	return c
}

func (h *historyCommand) run() error {
	where, err := profile.Find()
	if err != nil {
		return err
	}
	store := backup.Store{Profile: where}
	action := h.next(store)
	if action == nil {
		return refusal{errors.New("there is nothing to " + h.verb)}
	}
	when := action.Time.Local().Format(text.Date + ", 15:04")
	title := fmt.Sprintf("“%s %s” of %s", action.Name, action.Place(), when)
	out := newOutput(len(action.Paths))
	if h.dryRun {
		for _, path := range action.Paths {
			out.line(path)
		}
		out.line(fmt.Sprintf("Dry run; nothing was changed. The real run would %s %s.", h.verb, title))
		return out.close(exitOK)
	}

	ctx, stop := interruptible()
	defer stop()
	results, err := h.reverse(store, ctx, action, out.step)
	restored := printRestored(out, results)
	if err != nil {
		_ = out.close(exitRefused) // the error says more
		return refusal{err}
	}
	if all := max(len(action.Paths), len(results)); restored < all {
		out.problem(fmt.Sprintf("%s was %s for %d of %s.", title, h.participle, restored, text.Count(all, "file")))
		return out.close(exitRefused)
	}
	out.line(fmt.Sprintf("%s was %s.", title, h.participle))
	return out.close(exitOK)
}

// printRestored returns how many files are now as was asked.
func printRestored(out *output, results []backup.Restored) (restored int) {
	for _, r := range results {
		switch {
		case r.Err != nil:
			out.problem(r.Path + ": " + text.Sentence(r.Err.Error()))
			continue
		case r.Removed:
			out.line(r.Path + ": Removed.")
		default:
			out.line(r.Path + ": Put back.")
		}
		restored++
	}
	return restored
}
