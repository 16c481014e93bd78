// Package batch spreads files over all cores, within a budget of memory.
package batch

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"
)

const (
	// MemoryBudget bounds the bytes of fonts that are being worked on at once. A
	// file that needs more is worked on alone.
	MemoryBudget = 512 << 20

	// largestKept is the largest buffer that a worker keeps for its next file.
	largestKept = 8 << 20

	// collectAfter is the need past which a file's memory is collected before the
	// next may have its budget. Left alone, the heap would grow to twice that.
	collectAfter = 96 << 20

	// lookahead is how far the workers may run ahead of a slow file, since
	// results are handed over in order.
	lookahead = 128
)

// Worker is what one goroutine of a batch reads files with.
type Worker struct {
	budget *semaphore.Weighted
	held   int64
	buffer []byte
}

// Reserve returns room for a file, once there is budget for the given need. The
// room is the worker's again at its next file.
func (w *Worker) Reserve(size, need int64) []byte {
	w.Need(need)
	if size > largestKept {
		return make([]byte, size)
	}
	if int64(cap(w.buffer)) < size {
		w.buffer = make([]byte, min(2*size, largestKept))
	}
	return w.buffer[:size]
}

// Need waits until the worker has that much of the budget for its present file.
// It lets go of what it had first, or two workers could wait for each other.
func (w *Worker) Need(need int64) {
	need = min(need, MemoryBudget)
	if need > w.held {
		w.budget.Release(w.held)
		w.held = need
		_ = w.budget.Acquire(context.Background(), need) // fails only when the context ends
	}
}

func (w *Worker) release() {
	if w.held > collectAfter {
		runtime.GC()
	}
	w.budget.Release(w.held)
	w.held = 0
}

// InOrder runs work for each of n items on all cores, and hands each result to
// emit in order, one at a time.
func InOrder[R any](n, atLeast int, work func(*Worker, int) R, emit func(R)) {
	var (
		budget  = semaphore.NewWeighted(MemoryBudget)
		taken   atomic.Int64
		workers sync.WaitGroup

		mu      sync.Mutex
		moved   = sync.NewCond(&mu)
		emitted int
		waiting = map[int]R{}
	)
	deliver := func(i int, result R) {
		mu.Lock()
		defer mu.Unlock()
		waiting[i] = result
		for next, ok := waiting[emitted]; ok; next, ok = waiting[emitted] {
			delete(waiting, emitted)
			emit(next)
			emitted++
			moved.Broadcast()
		}
		for i-emitted > lookahead {
			moved.Wait()
		}
	}
	for range min(n, max(atLeast, runtime.GOMAXPROCS(0))) {
		workers.Go(func() {
			w := &Worker{budget: budget}
			for i := int(taken.Add(1)) - 1; i < n; i = int(taken.Add(1)) - 1 {
				result := work(w, i)
				w.release()
				deliver(i, result)
			}
		})
	}
	workers.Wait()
}
