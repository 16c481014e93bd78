//go:build js

// Command outlines is the check page's second program, which is fetched only when
// a font can be known by nothing but its outlines. It runs once for each such
// font: it takes job.stray, and sets job.match, in JSON, or job.failure.
package main

import (
	"context"
	"encoding/json"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/page/internal/worker"
)

func main() {
	match, err := identify(worker.Bytes(worker.Job.Get("stray")))
	if err != nil {
		worker.Job.Set("failure", err.Error())
		return
	}
	encoded, _ := json.Marshal(match) // this type always marshals
	worker.Job.Set("match", string(encoded))
}

func identify(data []byte) (lookup.Match, error) {
	file, err := font.Open(data)
	if err != nil {
		return lookup.Match{Kind: lookup.None, Unread: err.Error()}, nil
	}
	index, err := lookup.Open(worker.Part)
	if err != nil {
		return lookup.Match{}, err
	}
	return catalogue.Identify(context.Background(), index, file)
}
