package main

import (
	"os"
	"os/signal"
	"syscall"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// A signal that is not caught ends this test's own process.
func TestAClosedTerminalCancelsTheRunHoweverOftenItIsSignalled(t *testing.T) {
	if signal.Ignored(syscall.SIGHUP) { // as under nohup; Notify puts an end to that
		heard := make(chan os.Signal, 1)
		signal.Notify(heard, syscall.SIGHUP)
		defer signal.Stop(heard)
	}
	ctx, stop := interruptible()
	defer stop()
	for range 3 {
		kit.Check(syscall.Kill(os.Getpid(), syscall.SIGHUP))
		select {
		case <-ctx.Done():
		case <-time.After(time.Minute):
			t.Fatal("the run goes on")
		}
		time.Sleep(20 * time.Millisecond)
	}
}
