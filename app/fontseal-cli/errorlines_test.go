package main

import (
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestOnlyJoinedErrorsGetLinesOfTheirOwn(t *testing.T) {
	sly := errors.New("no “Acme\nA.ttf: Signed.”")
	other := errors.New("other")
	for _, c := range []struct {
		err  error
		want []string
	}{
		{sly, []string{sly.Error()}},
		{fmt.Errorf("a\nb: %w", other), []string{"a\nb: other"}},
		{fmt.Errorf("%w: %w", other, sly), []string{"other: " + sly.Error()}},
		{errors.Join(sly, other), []string{sly.Error(), "other"}},
		{refusal{fmt.Errorf("key: %w", errors.Join(other, sly))}, []string{"key: other", sly.Error()}},
	} {
		if got := errorLines(c.err); !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
