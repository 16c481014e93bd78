package store

import (
	"context"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/source"
)

// Identified is the catalogue's answer for one file.
type Identified struct {
	source.Input
	Match lookup.Match // of the kind None after an error
	Err   error        // why the file, or the index, could not be read
}

// Identify looks files up on all cores, and hands each result to emit in order. When
// ctx ends, the rest are left out.
func Identify(ctx context.Context, index *lookup.Index, inputs []source.Input, emit func(Identified)) {
	batch.InOrder(len(inputs), 1, func(w *batch.Worker, i int) Identified {
		match, err := identify(ctx, w, index, inputs[i])
		return Identified{inputs[i], match, err}
	}, func(result Identified) {
		if ctx.Err() == nil {
			emit(result)
		}
	})
}

func identify(ctx context.Context, w *batch.Worker, index *lookup.Index, in source.Input) (lookup.Match, error) {
	none := lookup.Match{Kind: lookup.None}
	if err := ctx.Err(); err != nil {
		return none, err
	}
	content, hash, err := load(w, in)
	if err != nil {
		return none, err
	}
	match, err := index.ByHash(hash)
	if err != nil || match.Kind == lookup.File {
		return match, err
	}
	file, err := fontsIn(content)
	if err != nil {
		none.Unread = err.Error()
		return none, nil
	}
	return catalogue.Identify(ctx, index, file)
}
