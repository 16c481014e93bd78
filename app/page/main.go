//go:build js

// Command page is the check page's program. It runs in a browser's worker, once
// for each check: it judges the files that worker.js offers in the global "job",
// and posts the results. Package checkpage has the page around it.
//
//go:debug x509negativeserial=1
//go:debug rsa1024min=0
package main

import (
	"context"
	"encoding/json"
	"syscall/js"

	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/checkpage"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/page/internal/check"
	"github.com/fontseal/fontseal/app/page/internal/worker"
)

// A message tells the page of progress, of a result, or of the end.
type message struct {
	Done    int                `json:"done,omitempty"`
	Total   int                `json:"total,omitempty"`
	Result  *report.PageResult `json:"result,omitempty"`
	Summary string             `json:"summary,omitempty"`
	Failure string             `json:"failure,omitempty"`
}

func post(m message) {
	data, _ := json.Marshal(m) // these types always marshal
	js.Global().Call("postMessage", string(data))
}

func main() {
	if err := run(context.Background()); err != nil {
		post(message{Failure: err.Error()})
	}
}

func run(ctx context.Context) error {
	var foundry checkpage.Foundry
	if err := json.Unmarshal(worker.Bytes(worker.Job.Get("foundry")), &foundry); err != nil {
		return err
	}
	c, err := check.New(&foundry, check.Site{Part: worker.Part, Identify: identify})
	if err != nil {
		return err
	}
	c.Progress = func(done, total int) { post(message{Done: done, Total: total}) }
	c.Show = func(result report.PageResult) { post(message{Result: &result}) }
	for chosen := range elements(worker.Job.Get("drops")) {
		c.Judge(ctx, itemsOf(chosen))
	}
	post(message{Summary: c.Summary()})
	return nil
}

// identify has the second program, app/page/outlines, look at a font.
func identify(font []byte) (match lookup.Match, err error) {
	array := js.Global().Get("Uint8Array").New(len(font))
	js.CopyBytesToJS(array, font)
	encoded, err := worker.Await(worker.Job.Call("identify", array))
	if err == nil {
		err = json.Unmarshal([]byte(encoded.String()), &match)
	}
	return match, err
}
