package specimen

import (
	"context"
	"errors"
	"testing"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAComparisonReportsProgressAndCanBeCancelled(t *testing.T) {
	folder := t.TempDir()
	old, new := kit.Write(folder, "old.ttf", goregular.TTF), kit.Write(folder, "new.ttf", gobold.TTF)
	finished := false
	result, err := Compare(context.Background(), old, new, func(done, total int) { finished = done == total })
	if err != nil || !finished || len(result.Pairs[0].Glyphs.Redrawn) < 600 {
		t.Fatalf("finished is %v; %v", finished, err)
	}

	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if _, err := Compare(ctx, old, new, func(int, int) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("after Cancel: %v", err)
	}
}
