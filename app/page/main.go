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

	"github.com/fontseal/fontseal/app/internal/checkpage"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/page/internal/check"
)

var job = js.Global().Get("job")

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
	packed := make([]byte, job.Get("foundry").Length())
	js.CopyBytesToGo(packed, job.Get("foundry"))
	var foundry checkpage.Foundry
	if err := json.Unmarshal(packed, &foundry); err != nil {
		return err
	}
	c, err := check.New(&foundry)
	if err != nil {
		return err
	}
	c.Progress = func(done, total int) { post(message{Done: done, Total: total}) }
	c.Show = func(result report.PageResult) { post(message{Result: &result}) }
	for chosen := range elements(job.Get("drops")) {
		c.Judge(ctx, itemsOf(chosen))
	}
	post(message{Summary: c.Summary()})
	return nil
}
