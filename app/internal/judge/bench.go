// Package judge gives files their verdicts. It reads an fs.FS and nothing else,
// so a folder, a zip and the files dropped on a web page are all alike to it.
package judge

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/sfnt"
)

// Bench judges and changes files. The zero Bench trusts no one.
type Bench struct {
	// Roots is called only when a file has a signature, and must be cheap after
	// its first call.
	Roots func() *trust.Pool

	Revocations *trust.Revocations // nil to stay off the network
	Detail      bool               // fill the fields of File that a bare verdict doesn't need
	LabelsOnly  bool               // judge every file by its label alone
}

// Inspect judges the inputs on all cores and hands each result to emit, in
// order. When ctx ends, the rest are left out.
func (b *Bench) Inspect(ctx context.Context, inputs []source.Input, emit func(*File)) {
	batch.InOrder(len(inputs), 1, func(w *batch.Worker, i int) *File {
		if ctx.Err() != nil {
			return nil
		}
		f := b.inspect(ctx, w, inputs[i])
		if b.Detail {
			f.RealPath = f.Input.RealPath()
		}
		return f
	}, func(f *File) {
		if f != nil {
			emit(f)
		}
	})
}

func unreadable(in source.Input, err error) *File {
	return &File{
		Input: in, State: in.StateNow(), Unreadable: !errors.Is(err, sfnt.ErrNotFont), Damage: err,
		Font: &dsig.Report{Status: dsig.Malformed, Reason: err.Error()},
	}
}

func (b *Bench) inspect(ctx context.Context, w *batch.Worker, in source.Input) *File {
	s, err := Load(w, in, 1)
	if err != nil {
		return unreadable(in, err)
	}
	f := &File{Input: in, State: in.StateOf(s.Info)}
	if f.State.Labelled || in.Label != "" {
		if f.Label, err = b.verifyLabel(in, s); err != nil {
			return unreadable(in, err)
		}
	}
	switch {
	case b.LabelsOnly && f.Label == nil:
		f.Label = &dsig.Report{Status: dsig.Unsigned, Reason: "there is no label beside the file"}
	case b.LabelsOnly, f.Label != nil && errors.Is(s.NotFont, sfnt.ErrNotFont):
	case s.Font == nil:
		f.Damage, f.Font = s.NotFont, &dsig.Report{Status: dsig.Malformed, Reason: s.NotFont.Error()}
	default:
		f.Format, f.Findings, f.Damage = s.Font.Format(), s.Font.Findings(), s.Font.Damage()
		// The roots are not loaded for a font with no room for a signature.
		const smallestSignature = 64
		var options dsig.VerifyOptions
		if record, _ := s.Font.DSIG(); record.Length >= smallestSignature {
			options = b.options()
		}
		f.Font = dsig.Verify(s.Font, options)
	}
	if b.Revocations != nil {
		for _, report := range f.Reports() {
			report.CheckRevocation(ctx, b.Revocations)
		}
	}
	if b.Detail {
		f.describe(s)
	}
	return f
}

func (b *Bench) options() (options dsig.VerifyOptions) {
	if b.Roots != nil {
		options.Roots = b.Roots()
	}
	return options
}

func (f *File) describe(s *Content) {
	f.SHA256 = s.SHA256()
	if f.TakesLabel() {
		f.Signers = LabelSigners(f.Label)
	}
	if f.Format == "" {
		return
	}
	f.UnpackedSize = int64(len(s.Font.Unpacked()))
	for i, member := range s.Font.Members() {
		f.Members = append(f.Members, Member{s.Font.Info(i), slices.Clone(member.Tables)})
	}
	if record, ok := s.Font.DSIG(); ok && f.Format == sfnt.Collection {
		f.OwnDSIG = &record
	}
	if !f.TakesLabel() {
		f.Signers = signersAfterRepair(s.Font)
	}
}

func (b *Bench) verifyLabel(in source.Input, s *Content) (*dsig.Report, error) {
	labels, err := in.Labels()
	if err != nil {
		return &dsig.Report{Status: dsig.Malformed, Reason: "the label can't be read: " + err.Error()}, nil
	}
	return s.VerifyLabels(labels, filepath.Base(in.Path), b.options())
}
