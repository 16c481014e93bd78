package plan

import (
	"context"
	"slices"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile/copies"
	"github.com/fontseal/fontseal/dsig"
)

// Make returns what a request would do. It looks at the destinations, and reads a
// file again only where its verdict does not settle the matter. The error is the
// context's: whatever else is wrong is an obstacle in the plan.
func Make(ctx context.Context, subject Subject, request Request, signer Signer) (*Plan, error) {
	if err := ctx.Err(); err != nil { // the subject may be judged only in part
		return nil, err
	}
	request.Profile = ProfileOrUsers(request.Profile)
	m := &maker{
		Request:  request,
		signer:   signer,
		stamper:  request.NewStamper(),
		guard:    newGuard(request.Profile, slices.Concat(request.Secrets, request.Reads)),
		releases: slices.Clone(subject.Releases),
		plan:     &Plan{Request: request, Signer: signer},
	}
	m.checkRequest()
	if request.Action == Seal {
		m.planSeal(ctx, subject.Release)
	} else {
		m.planFiles(ctx, subject)
	}
	m.checkReplaced(ctx)
	m.requireStamps()
	m.noteLosses()
	m.plan.Notes = m.notes.all
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return m.plan, nil
}

// maker makes one plan.
type maker struct {
	Request
	signer  Signer
	stamper *dsig.Stamper // only for its checks, which ask no server
	guard   *guard

	releases []*judge.Release // that have been judged so far
	record   *copies.Record   // see earlierCopies

	plan  *Plan
	notes notes
}

// stop adds an obstacle to the whole plan.
func (m *maker) stop(o Obstacle) { m.plan.General = append(m.plan.General, o) }

func (m *maker) checkRequest() {
	if !m.Action.NeedsSigner() {
		return
	}
	if err := m.signOptions().Check(); err != nil {
		m.stop(Obstacle{Kind: BadRequest, Err: err})
	}
	if len(m.signer) == 0 || m.ShortLived {
		return
	}
	if err := dsig.CheckCertificates(m.signer); err != nil {
		m.stop(Obstacle{Kind: BadRequest, Err: err})
	}
}

// decideAll returns the step for each item, working on all cores.
func (m *maker) decideAll(ctx context.Context, items []item) []Step {
	steps := make([]Step, 0, len(items))
	decide := func(w *batch.Worker, i int) Step {
		if ctx.Err() != nil {
			return m.newDecision(w, items[i]).step // what follows needs whole steps, though Make drops them
		}
		return m.decide(w, items[i])
	}
	batch.InOrder(len(items), 1, decide, func(step Step) { steps = append(steps, step) })

	for i := range steps {
		m.noteFont(items[i].file, &steps[i])
	}
	return steps
}

// placeFor returns what a note calls a step's file.
func (m *maker) placeFor(step *Step) string {
	if m.Action == Seal {
		return step.File.Place()
	}
	return step.File.Path
}

// noteFont says what a step means for a font, beyond its deed.
func (m *maker) noteFont(f *judge.File, step *Step) {
	note := func(kind NoteKind) { m.notes.add(kind, "", m.placeFor(step)) }
	switch {
	case step.Why == HasC2PA:
		note(KeepsC2PA)
	case step.Why == ListOnly && len(f.Findings) > 0:
		note(KeepsFault)
	case step.Why == ListOnly && judge.IsSigned(f.Font.Status) && !f.Font.Status.Intact():
		note(KeepsVoid)
	case f.C2PA && step.Deed != Leave && m.BreakC2PA:
		note(VoidsC2PA)
	}
	if len(step.Repairs) > 0 && m.Action.SignsFonts() && f.HasOnlyStaleChecksum() {
		note(MendsWOFFChecksum)
	}
	if m.Action.SignsFonts() && step.Changes() && m.changedSinceSigned(f) {
		note(ChangedSinceSigned)
	}
}

// noteLosses names the signatures, time stamps and labels that will be gone.
func (m *maker) noteLosses() {
	for _, step := range m.plan.Steps() {
		if step.Blocked() {
			continue
		}
		place := m.placeFor(step)
		if step.LosesStamp {
			m.notes.add(DropsStamp, "", place)
		}
		m.noteDisplaced(step.Displaces, place)
		for _, label := range step.Labels() {
			m.noteDisplaced(label.Displaces, place)
			if label.Void != NotVoided {
				m.notes.add(VoidsLabel, "", label.File.Path)
			}
		}
	}
}

func (m *maker) noteDisplaced(d Displaced, place string) {
	if m.Add {
		return
	}
	for _, name := range d.Others {
		m.notes.add(DiscardsSignature, name, place)
	}
	if d.Stamp {
		m.notes.add(DropsStamp, "", place)
	}
}
