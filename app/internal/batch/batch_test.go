package batch

import (
	"slices"
	"sync/atomic"
	"testing"
	"time"
)

func TestResultsComeInOrderPastASlowFile(t *testing.T) {
	var got []int
	InOrder(3*lookahead, 4, func(w *Worker, i int) int {
		w.Reserve(1, MemoryBudget/3)
		if i == 0 {
			time.Sleep(50 * time.Millisecond)
		}
		return i
	}, func(i int) { got = append(got, i) })
	if len(got) != 3*lookahead || !slices.IsSorted(got) {
		t.Errorf("got %v", got)
	}
}

func TestFilesThatNeedTheWholeBudgetGoOneAtATime(t *testing.T) {
	var busy atomic.Int32
	InOrder(8, 4, func(w *Worker, _ int) int {
		w.Reserve(1, 2*MemoryBudget)
		if busy.Add(1) > 1 {
			t.Error("two at once")
		}
		time.Sleep(time.Millisecond)
		busy.Add(-1)
		return 0
	}, func(int) {})
}
