//go:build !linux

package servicetest

import (
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// LoopbackOnly skips the test.
func LoopbackOnly(t *testing.T, _ func()) { kit.NeedLinux(t, "a network namespace") }
