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
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig/trust"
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
	pool, err := foundry.Pool()
	if err != nil {
		return err
	}
	c := &check{
		inspector: judge.Inspector{Roots: func() *trust.Pool { return pool }},
		words:     report.Page{Foundry: foundry.Name, Published: foundry.Published},
	}
	for items := range elements(job.Get("drops")) {
		c.judge(ctx, newDrop(items).find(ctx))
	}
	post(message{Summary: c.words.Summary(c.results)})
	return nil
}

// A check is the work on all that was dropped at once.
type check struct {
	inspector   judge.Inspector
	words       report.Page
	done, total int
	results     []report.PageResult
}

// judge gives each folder and zip one result, and each other file its own.
func (c *check) judge(ctx context.Context, found source.Found) {
	var loose []source.Input
	// A label and its file both stand for the file, and an empty or damaged tree for itself.
	seen := map[string]bool{}
	for _, tree := range found.Trees {
		seen[tree.Name] = true
	}
	for _, in := range found.Inputs {
		if in.Root == "" && !seen[in.Name] {
			seen[in.Name] = true
			loose = append(loose, in)
		}
	}
	c.total += len(found.Inputs)
	for _, tree := range found.Trees {
		release := c.inspector.Release(ctx, tree, c.step)
		if release.Problem == nil && release.Seal == nil {
			release.Problem = tree.Check() // the page vouches for its fonts as a whole
		}
		c.show(c.words.Release(release))
	}
	c.inspector.Inspect(ctx, loose, func(f *judge.File) {
		c.step(f)
		c.show(c.words.File(f))
	})
}

func (c *check) step(*judge.File) {
	c.done++
	post(message{Done: c.done, Total: c.total})
}

func (c *check) show(result report.PageResult) {
	c.results = append(c.results, result)
	post(message{Result: &result})
}
