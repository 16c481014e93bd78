package change

import (
	"context"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/internal/text"
)

// Survey is what a request would do, found without its key or a server.
type Survey struct {
	Signatures int       // that it would use
	Refused    []Outcome // the files that it would refuse before using one
}

// Cost says, as a clause, what the request would spend of a key whose signatures
// are counted. A file may yet be refused, or turn out to need none.
func (s Survey) Cost() string {
	if s.Signatures == 0 {
		return "this will use no signatures"
	}
	return "this will use up to " + text.Count(s.Signatures, "signature")
}

// Survey rehearses Run. Its error is one that Run would give too.
func (r *Request) Survey(ctx context.Context, inputs []source.Input) (Survey, error) {
	running := r.newRun()
	jobs, err := running.plan(ctx, inputs)
	if err != nil {
		return Survey{}, err
	}
	return running.survey(ctx, jobs), nil
}

func (r *run) survey(ctx context.Context, jobs []job) (s Survey) {
	rehearsal := r.rehearsal()
	files, zips := splitZips(jobs)
	for _, zip := range zips {
		if files = append(files, zip.entryJobs(ctx)...); zip.label.then != nil && r.Action.NeedsSigner() {
			s.Signatures++
		}
	}
	rehearsal.each(ctx, files, nil, func(o Outcome) {
		if o.Err != nil {
			s.Refused = append(s.Refused, o)
		}
	})
	s.Signatures += int(rehearsal.signatures.Load())
	return s
}
