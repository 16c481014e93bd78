package main

import (
	"errors"
	"testing"
)

func TestSegmentsAreJoined(t *testing.T) {
	const code, custom = "\x0a\x02xy", "\x00\x02\x01n"
	const apart = "\x0b\x0e\x02" + "\x00\x41\x05\x0b\x01c" + "\x00\x41\x01\x0b\x02ab"
	const joined = "\x0b\x0c\x01" + "\x00\x41\x00\x0b\x06\x00ab\x00\x00c"
	got, err := joinSegments([]byte(moduleHeader + code + apart + custom))
	if want := moduleHeader + code + joined + custom; err != nil || string(got) != want {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}

func TestAnUnexpectedModuleIsRefused(t *testing.T) {
	for name, module := range map[string]string{
		"no module":           "MZ",
		"a cut section":       moduleHeader + "\x0a\x05xy",
		"a passive segment":   moduleHeader + "\x0b\x04\x01\x01\x01a",
		"a count of segments": moduleHeader + "\x0c\x01\x02",
	} {
		if _, err := joinSegments([]byte(module)); !errors.Is(err, errModule) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
