package change

import (
	"io"
	"sync"

	"github.com/fontseal/fontseal/app/internal/plan"
)

// twins keeps the signed fonts that further steps of the run will need. The zero
// value is ready, and safe for concurrent use.
type twins struct {
	spool

	mu      sync.Mutex
	results map[plan.Twin]*twinResult
}

type twinResult struct {
	mu   sync.Mutex
	held *io.SectionReader // nil until a step has succeeded
}

// once returns the result of a step's twin, or calls sign if there is none yet.
func (t *twins) once(twin plan.Twin, sign func() ([]byte, error)) ([]byte, error) {
	if twin == (plan.Twin{}) {
		return sign()
	}
	result := t.resultOf(twin)
	result.mu.Lock()
	defer result.mu.Unlock()
	if result.held != nil {
		data := make([]byte, result.held.Size())
		_, err := result.held.ReadAt(data, 0)
		return data, err
	}
	data, err := sign()
	if err != nil {
		return nil, err
	}
	result.held, err = t.add(data)
	return data, err
}

func (t *twins) resultOf(twin plan.Twin) *twinResult {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.results == nil {
		t.results = map[plan.Twin]*twinResult{}
	}
	if t.results[twin] == nil {
		t.results[twin] = new(twinResult)
	}
	return t.results[twin]
}
