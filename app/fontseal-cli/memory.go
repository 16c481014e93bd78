package main

import (
	"os"
	"runtime/debug"

	"github.com/fontseal/fontseal/app/internal/batch"
)

// limitGarbage has the collector run before garbage takes the process past a batch's
// budget. The limit is a soft one: a font that needs more still gets it.
func limitGarbage() {
	const besideTheHeap = 64 << 20 // the program itself, and the system's libraries
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(batch.MemoryBudget - besideTheHeap)
	}
}
