package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/catalogue/store"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/report/catalogued"
	"github.com/fontseal/fontseal/app/internal/report/identified"
	"github.com/fontseal/fontseal/app/internal/source"
)

// catalogueFlag is --catalogue, for each command that uses one.
type catalogueFlag struct{ chosen store.Store }

func (f *catalogueFlag) register(c *cobra.Command) {
	c.Flags().StringVar(&f.chosen.Folder, "catalogue", "",
		"use the catalogue in `DIR` (default: the one in your profile)")
}

// store needs no profile where a folder was named, as in a pipeline.
func (f *catalogueFlag) store() (store.Store, error) {
	var err error
	s := f.chosen
	s.Profile, err = profile.Find()
	if s.Folder != "" {
		return s, nil
	}
	return s, err
}

// open returns the catalogue for lookups, and names the records that are left out.
func (f *catalogueFlag) open() (*catalogue.Catalogue, error) {
	s, err := f.store()
	if err != nil {
		return nil, err
	}
	opened, err := s.Open()
	if err != nil {
		return nil, err
	}
	for _, damage := range opened.Damaged {
		warn(damage)
	}
	return opened, nil
}

// giveTo has a seal held to the catalogue. Without a profile there is none, unless one is named.
func (f *catalogueFlag) giveTo(r *plan.Request) error {
	s, noProfile := f.store()
	if noProfile == nil {
		r.Catalogue = s.Open
	}
	return s.CheckFolder()
}

func catalogueCommand() *cobra.Command {
	var why string
	var private, undo bool
	publish := recordCommand("publish [--private] NAME", "Let your check page recognise a release",
		func(s store.Store, name string) (string, error) {
			return catalogued.Published(name, !private), s.SetPublic(name, !private)
		})
	publish.Long = publish.Short + ".\n\n" + identified.WhatPublishingReveals
	publish.Flags().BoolVar(&private, "private", false, "make it private again")

	withdraw := recordCommand("withdraw (--why TEXT | --reinstate) NAME", "Mark a release as no longer to be used",
		func(s store.Store, name string) (string, error) {
			if undo {
				return catalogued.Reinstated(name), s.Reinstate(name)
			}
			return catalogued.Withdrawn(name), s.Withdraw(name, why)
		})
	withdraw.Flags().StringVar(&why, "why", "", "the reason, as `TEXT` for whoever has a copy")
	withdraw.Flags().BoolVar(&undo, "reinstate", false, "take a withdrawal back")
	withdraw.MarkFlagsOneRequired("why", "reinstate")
	withdraw.MarkFlagsMutuallyExclusive("why", "reinstate")

	remove := recordCommand("remove NAME", "Forget a release",
		func(s store.Store, name string) (string, error) { return catalogued.Removed(name), s.Remove(name) })

	parent := &cobra.Command{Use: "catalogue", Short: "Keep a record of the releases that you have shipped"}
	return group(parent, catalogueAddCommand(), catalogueListCommand(), publish, withdraw, remove)
}

// recordCommand changes one release's record, and prints the sentence that edit returns.
func recordCommand(use, short string, edit func(s store.Store, name string) (string, error)) *cobra.Command {
	var flag catalogueFlag
	c := &cobra.Command{Use: use, Short: short}
	c.Args = func(c *cobra.Command, names []string) error {
		if len(names) != 1 {
			return fmt.Errorf("name one release, as \"catalogue list\" shows it: %s", c.UseLine())
		}
		return nil
	}
	c.RunE = func(_ *cobra.Command, names []string) error {
		s, err := flag.store()
		if err != nil {
			return err
		}
		sentence, err := edit(s, names[0])
		if err != nil {
			return err
		}
		out := newOutput(1)
		out.line(sentence)
		return out.close(exitOK)
	}
	flag.register(c)
	noBackupFlag(c, &flag.chosen.NoBackup)
	return c
}

func catalogueAddCommand() *cobra.Command {
	var flag catalogueFlag
	var addition store.Addition
	c := &cobra.Command{
		Use:   "add [--public] [--name NAME] RELEASE...",
		Short: "Record folders or zips as shipped",
		Long: "Record folders or zips as shipped, sealed or not. Each is private unless you say --public.\n\n" +
			identified.WhatPublishingReveals,
		Args: somePaths,
	}
	c.RunE = func(c *cobra.Command, paths []string) error {
		if c.Flags().Changed("name") {
			if len(paths) > 1 {
				return errors.New("--name is for one release at a time")
			}
			if err := catalogue.CheckName(addition.Name); err != nil {
				return err
			}
		}
		s, err := flag.store()
		if err != nil {
			return err
		}
		return addReleases(s, addition, paths)
	}
	c.Flags().BoolVar(&addition.Public, "public", false, "let your check page recognise it")
	c.Flags().StringVar(&addition.Name, "name", "", "call the release `NAME` (default: as its folder or zip is called)")
	flag.register(c)
	noBackupFlag(c, &flag.chosen.NoBackup)
	return c
}

func addReleases(s store.Store, addition store.Addition, paths []string) error {
	ctx, stop := interruptible()
	defer stop()
	const percent = 100
	out := newOutput(percent)
	addition.Progress = out.showPercent
	code := exitOK
	for _, addition.Path = range paths {
		added, err := s.Add(ctx, addition)
		switch {
		case err == nil:
			out.line(catalogued.Added(added.Release, added.Already))
			for _, unread := range added.Unread {
				out.problem(catalogued.Unread(unread))
			}
			if !added.Already {
				s.Following = s.RecordPath(added.Name) // so that one undo reverses the whole command
			}
		case ctx.Err() != nil:
			return errors.Join(refusal{fmt.Errorf("cancelled, so %s was not added", addition.Path)}, out.close(exitOK))
		case errors.Is(err, store.ErrNameTaken):
			out.problem(err.Error() + "; give this one its own with --name")
			code = max(code, exitRefused)
		case errors.As(err, new(source.Fault)), errors.As(err, new(catalogue.Damage)):
			out.problem(err.Error())
			code = max(code, exitRefused)
		default:
			out.problem(err.Error())
			code = exitUsage
		}
	}
	return out.close(code)
}

func catalogueListCommand() *cobra.Command {
	var flag catalogueFlag
	var asJSON bool
	c := &cobra.Command{Use: "list [--json]", Short: "List the families and their releases", Args: cobra.NoArgs}
	c.RunE = func(*cobra.Command, []string) error {
		s, err := flag.store()
		if err != nil {
			return err
		}
		releases, damaged, err := s.List()
		if err != nil {
			return err
		}
		lines := catalogued.Lines
		if asJSON {
			lines = catalogued.JSONLines
		}
		out := newOutput(1)
		for _, line := range lines(releases) {
			out.line(line)
		}
		code := exitOK
		for _, damage := range damaged {
			out.problem(damage.Error())
			code = exitRefused
		}
		return out.close(code)
	}
	c.Flags().BoolVar(&asJSON, "json", false, "print one JSON object for each release")
	flag.register(c)
	return c
}
