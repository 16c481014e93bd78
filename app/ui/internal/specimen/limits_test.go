package specimen

import (
	"context"
	"errors"
	"testing"
	"time"
)

// misbehaving does what a broken font can make a shaper do.
var misbehaving = newTask("misbehave", func(how string, _ [][]byte) (int, error) {
	if how == "crash" {
		panic("index out of range")
	}
	hoard := make([]byte, memoryLimit) // never touched, so it costs the machine nothing
	time.Sleep(timeLimit / 2)
	return len(hoard), nil
})

func TestAChildThatCrashesOrTakesTooMuchMemoryCostsOnlyItsAnswer(t *testing.T) {
	for _, how := range []string{"crash", "hoard"} {
		if _, err := misbehaving.run(context.Background(), how); !errors.Is(err, errChildFailed) {
			t.Errorf("%s: got %v", how, err)
		}
	}
}
