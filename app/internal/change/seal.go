package change

import (
	"bytes"
	"cmp"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// ErrForeignList is the refusal to replace a SHA256SUMS without consent.
var ErrForeignList = errors.New("there is a " + sums.Name + " already, which was not written by sealing with this key, or was changed since")

// Sealing is a release that is ready to be sealed.
type Sealing struct {
	Files int // how many outcomes there will be, at most

	run   *run
	tree  *source.Tree
	jobs  []job // the files; or the zip alone, with them as its entries
	seal  job
	place string // of the list's folder from the top, with slashes, and ending in one unless empty
}

// PlanSeal looks over a folder or a zip, for a request whose Action is Seal. If
// shown is not nil, it has the SHA-256 that the user was shown for each font's
// Path, and no other font is signed.
func (r *Request) PlanSeal(ctx context.Context, path string, shown map[string]string) (*Sealing, error) {
	found := source.Search{Whole: true, Except: r.OutputFolder}.Find(ctx, []string{path})
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case len(found.Trees) == 0:
		return nil, fmt.Errorf("%s: %w", path, cmp.Or(found.Inputs[0].Err, source.ErrNoRelease))
	case found.Inputs[0].Root == "":
		return nil, fmt.Errorf("%s: %w", path, found.Inputs[0].Err)
	}
	s := &Sealing{run: r.newRun(), tree: found.Trees[0]}
	list := s.tree.SealInput()
	s.place = strings.TrimSuffix(filepath.ToSlash(list.Relative), sums.Name)
	inputs, err := s.inputs(list, shown)
	if err == nil {
		s.Files = len(inputs) + 1
		s.jobs, err = s.run.plan(ctx, append(inputs, list))
	}
	if err != nil {
		return nil, err
	}
	if s.tree.Zip {
		entries := s.jobs[0].entryJobs(ctx)
		s.seal, s.jobs[0].entries = entries[len(entries)-1], s.jobs[0].entries[:len(entries)-1]
	} else {
		s.seal, s.jobs = s.jobs[len(s.jobs)-1], s.jobs[:len(s.jobs)-1]
		err = cmp.Or(s.seal.file.writable(), s.seal.label.writable(), s.checkLeftovers(ctx))
	}
	if r.Options.Mode != dsig.Replace {
		if err = cmp.Or(err, ListConsent(list, r.Key.Certificates)); s.seal.copy != nil {
			err = cmp.Or(err, ListConsent(*s.seal.copy, r.Key.Certificates))
		}
	}
	if err != nil {
		return nil, source.NewFault(fmt.Errorf("%s: %w", path, err))
	}
	return s, nil
}

// inputs returns every file of the release but its list. A label goes with its file.
func (s *Sealing) inputs(list source.Input, shown map[string]string) (inputs []source.Input, err error) {
	refuse := func(in source.Input, why string) error {
		return source.NewFault(fmt.Errorf("%s can't be sealed: %s %s", s.tree.Path, filepath.ToSlash(in.Relative), why))
	}
	for _, p := range s.tree.Passed {
		if p.StandsIn {
			return nil, refuse(source.Input{Relative: p.Relative}, "is "+p.What+"; put the files themselves there")
		}
	}
	all := slices.Clone(s.tree.Inputs)
	for i, in := range all {
		if shown != nil {
			all[i].Shown = cmp.Or(shown[in.Path], "never shown")
		}
	}
	for _, in := range s.tree.Others {
		in.Plain = true
		all = append(all, in)
	}
	slices.SortFunc(all, func(a, b source.Input) int { return cmp.Or(len(a.Name)-len(b.Name), strings.Compare(a.Name, b.Name)) })
	passed, names := map[string]bool{list.Name: true, list.LabelName(): true}, []sums.Entry{}
	for _, in := range all {
		name, inside := strings.CutPrefix(filepath.ToSlash(in.Relative), s.place)
		switch {
		case in.Omit != 0:
		case in.Odd != "":
			return nil, refuse(in, "is "+in.Odd+"; put the file itself there")
		case !inside:
			return nil, refuse(in, "lies outside the sealed folder "+s.place)
		case !in.InZip && safefile.IsDraft(filepath.Base(in.Name)):
			safefile.Sweep(filepath.Dir(in.Name))
		case !passed[in.Name]:
			in.Listed, passed[in.LabelName()] = name, true
			inputs, names = append(inputs, in), append(names, sums.Entry{Name: name, SHA256: sumOf(nil)})
		}
	}
	if _, err := sums.Format(names); err != nil {
		return nil, source.NewFault(fmt.Errorf("%s can't be sealed, since its files can't be listed: %w", s.tree.Path, err))
	}
	slices.SortFunc(inputs, func(a, b source.Input) int { return strings.Compare(a.Name, b.Name) })
	return inputs, nil
}

// checkLeftovers refuses a folder of copies that holds more than the release.
// Deleting is left to the user.
func (s *Sealing) checkLeftovers(ctx context.Context) error {
	if s.run.OutputFolder == "" {
		return nil
	}
	ours := map[string]bool{}
	for _, j := range append(slices.Clone(s.jobs), s.seal) {
		ours[sums.Key(j.copy.Name)] = true
		if j.Name == s.seal.Name || j.StateNow().Label.Exists {
			ours[sums.Key(j.copy.LabelName())] = true
		}
	}
	for _, tree := range (source.Search{Whole: true}).Find(ctx, []string{s.run.OutputFolder}).Trees {
		for _, in := range slices.Concat(tree.Inputs, tree.Others) {
			if !ours[sums.Key(in.Name)] && !safefile.IsDraft(filepath.Base(in.Name)) {
				return fmt.Errorf("%s is not part of this release, and would break its seal; move it away, or choose an empty folder", in.Path)
			}
		}
	}
	return nil
}

// ListConsent returns an error unless the holder of a chain may replace a
// release's list unasked: there is none, or it is as their last seal left it.
func ListConsent(list source.Input, own []*x509.Certificate) error {
	data, err := source.Read(list.FS, list.Name, sums.MaxSize)
	old := readLabel(list, &judge.Content{Data: data})
	if !errors.Is(err, fs.ErrNotExist) {
		entries, _ := sums.Parse(data)
		if ours, err := sums.Format(entries); err != nil || !bytes.Equal(ours, data) || !old.intact() {
			return ErrForeignList
		}
	}
	return old.consent(own)
}

// Survey rehearses Run.
func (s *Sealing) Survey(ctx context.Context) Survey {
	survey := s.run.survey(ctx, s.jobs)
	survey.Signatures++ // the list's, unless nothing has changed
	return survey
}

// Run signs the fonts, then lists every file and labels the list, as one action
// for Undo. It reports whether the release is sealed. If a font is bound to be
// refused, nothing is changed. Outcomes are as from Request.Run, but none is
// given for a file that is only listed, and not copied.
func (s *Sealing) Run(ctx context.Context, emit func(Outcome)) (sealed bool, err error) {
	r, sealed := s.run, true
	noting := func(o Outcome) {
		copied := r.OutputFolder != "" && !o.InZip
		if sealed = sealed && !o.failed(); !o.Plain || o.Result != NothingToDo || copied || o.Name == s.seal.Name {
			emit(o)
		}
	}
	unsealed := func(why error) {
		noting(Outcome{Input: s.seal.Input, Destination: s.seal.destination, Err: why}.settled(ctx))
	}
	errFonts := errors.New("there is no seal, since not every file could be done")
	if refused := r.survey(ctx, s.jobs).Refused; len(refused) > 0 || ctx.Err() != nil {
		for _, o := range refused {
			noting(o)
		}
		unsealed(errFonts)
		return false, nil
	}
	err = r.journaled(emit, func() {
		if s.tree.Zip {
			r.changeZip(ctx, s.jobs[0], s, noting)
			return
		}
		var outcomes []Outcome
		r.each(ctx, s.jobs, s.hashing(r.save), func(o Outcome) {
			outcomes = append(outcomes, o)
			noting(o)
		})
		if !sealed {
			unsealed(errFonts)
			return
		}
		last := s.list(ctx, outcomes, r.save)
		if last.Err == nil && !last.failed() {
			last.Err = verifySealed(context.WithoutCancel(ctx), judge.ReleaseSearch.Find(context.WithoutCancel(ctx), []string{cmp.Or(r.OutputFolder, s.tree.Name)}).Tree())
		}
		noting(last.settled(ctx))
	})
	return sealed && err == nil, err
}

// hashing makes a keeper note the hashes of what it leaves as it is, too. It
// serves a nil Sealing by doing nothing.
func (s *Sealing) hashing(keep keeper) keeper {
	if s == nil {
		return keep
	}
	return func(j job, c *judge.Content, made result, o *Outcome) (err error) {
		if err = keep(j, c, made, o); err == nil && o.sum == "" {
			o.sum, err = c.SHA256()
		}
		if err != nil || o.labelSum != "" || !j.StateNow().Label.Exists {
			return err
		}
		beside := *cmp.Or(j.copy, &j.Input)
		beside.Name = beside.LabelName()
		o.labelSum, err = judge.Unread(beside).SHA256()
		return err
	}
}

// list makes the list of the files that were done, and its label.
func (s *Sealing) list(ctx context.Context, files []Outcome, keep keeper) Outcome {
	o := Outcome{Input: s.seal.Input, Destination: s.seal.destination}
	var entries []sums.Entry
	for _, f := range files {
		if entries = append(entries, sums.Entry{Name: f.Listed, SHA256: f.sum}); f.labelSum != "" {
			entries = append(entries, sums.Entry{Name: path.Join(path.Dir(f.Listed), filepath.Base(f.LabelName())), SHA256: f.labelSum})
		}
	}
	var made result
	if made.file, o.Err = sums.Format(entries); o.Err == nil {
		made.label, o.Err = s.run.giveLabel(ctx, s.seal, made.content(nil), &o)
	}
	if o.Err != nil {
		return o.settled(ctx)
	}
	o.What = "sealed: a signed list of " + text.Count(len(entries), "file") + o.What
	if o.Result == NothingToDo {
		o.What = "sealed already: none of its " + text.Count(len(entries), "file") + " has changed"
	}
	if o.Result != NothingToDo || s.seal.copy != nil || made.label != nil {
		o.Err = s.keepList(made, keep, &o)
	}
	return o.settled(ctx)
}

func (s *Sealing) keepList(made result, keep keeper, o *Outcome) error {
	if s.tree.Zip {
		return keep(s.seal, nil, made, o)
	}
	_, err := s.run.write(s.seal.file, made.content(nil), safefile.Shared, s.seal.file)
	if err == nil && made.label != nil {
		_, err = s.run.write(s.seal.label, &judge.Content{Data: made.label}, safefile.Shared, s.seal.label)
	}
	return err
}

// verifySealed judges the result as a customer who trusts the key would.
func verifySealed(ctx context.Context, tree *source.Tree) error {
	if tree == nil {
		return safefile.ErrChanged
	}
	r := new(judge.Bench).Release(ctx, tree, nil)
	if names := slices.Concat(r.Changed, r.Missing, r.Added); len(names) > 0 {
		return fmt.Errorf("%s changed while the release was being sealed; seal it again", names[0])
	}
	if !r.Status().Intact() {
		return cmp.Or(r.Problem, fmt.Errorf("the sealed release would be %s", r.Status()))
	}
	return nil
}
