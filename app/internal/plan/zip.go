package plan

import (
	"context"
	"errors"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
)

var errUnreadName = errors.New("a label has to name its file, and the zip does not say which code page that name is in; " +
	"seal the zip, or zip it again with names in UTF-8")

// planZip plans an action other than Seal on some entries of a zip.
func (m *maker) planZip(ctx context.Context, zip *zipItem, known []*source.Tree) Part {
	at := slices.IndexFunc(known, func(t *source.Tree) bool { return t.Zip && t.Path == zip.in.Path })
	part := Part{Form: SameZip}
	if at >= 0 {
		part.Tree = known[at]
	} else {
		part.Tree = source.Search{}.InZip(ctx, zip.in)
	}

	part.earlier = earlierZip(ctx, zip.site)
	lists := listsAmong(zip.entries)
	taken := map[string]bool{}
	var items []item
	for _, f := range zip.entries {
		if taken[f.Name] {
			continue
		}
		taken[f.Name] = true
		sealed := isAsListed(f) && lists[f.ListInput().Path]
		at := entrySite(f.Input, f.Name, zip.site, part.earlier)
		items = append(items, item{file: f, site: at, among: true, sealed: sealed})
	}
	part.Steps = m.decideAll(ctx, items)
	for i := range part.Steps {
		step := &part.Steps[i]
		unreadName := step.File.InCodePage() && part.Tree.CodePage() == nil && isFromCodePage(step.Label.Name, nil)
		if unreadName && step.Label.Signs() {
			step.block(Obstacle{Kind: BadName, Err: errUnreadName})
		}
	}
	part.Zip = m.zipStep(zip.site, &part)
	return part
}

// earlierZip returns the zip that is at a copy's destination already, or nil.
func earlierZip(ctx context.Context, zip site) *source.Tree {
	if zip.earlier == nil || zip.to.then == nil || zip.to.guarded() {
		return nil
	}
	return zipAt(ctx, zip.to)
}

// zipAt returns nil unless the target is a zip that can be read.
func zipAt(ctx context.Context, to Target) *source.Tree {
	tree := judge.ReleaseSearch.InZip(ctx, source.OnDisk(to.Path))
	if tree.Err != nil {
		return nil
	}
	return tree
}

// zipStep returns the step for the zip that a part's steps are entries of.
func (m *maker) zipStep(at site, part *Part) Step {
	d := m.newDecision(nil, item{file: unopened(at.in), site: at})
	d.step.Role = ZipFile
	d.step.MadeOfOthers = true
	d.step.leave(AlreadyDone)
	if slices.ContainsFunc(part.Steps, func(s Step) bool { return s.Writes() }) || len(part.Dropped()) > 0 {
		d.step.Deed = WriteZip
	}
	if part.Form == SameZip {
		d.checkZip(part.Tree)
	}

	d.followLabel()
	if d.step.Label.Deed == RenewLabel && at.earlier != nil {
		earlier := m.readLabel(*at.earlier, judge.Unread(*at.earlier))
		if m.labelProgress(earlier) == finished {
			d.step.Label.Base = earlier.data
		}
	}
	d.finish()
	return d.step
}

// Dropped returns the entries that a zip loses when it is written again.
func (part *Part) Dropped() (names []string) {
	for i := range part.Steps {
		if step := &part.Steps[i]; step.Role == Omitted && part.Form == SameZip {
			names = append(names, step.File.Place())
		}
	}
	return names
}

// checkZip reads every entry, so that no signature is spent on a zip that can't
// be written.
func (d *decision) checkZip(tree *source.Tree) {
	if tree.Outdated() {
		d.step.block(Obstacle{Kind: ChangedSince})
		return
	}
	err := tree.Err
	if err == nil {
		err = tree.Check()
	}
	if err != nil {
		d.step.block(obstacleInReading(err))
	}
}
