package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// interruptible ends at the first Ctrl+C, so that files in hand are finished. A
// second one ends the process.
//
// A closed terminal counts as a first Ctrl+C only: both the system and the shell
// send its signal, so that may well come twice.
func interruptible() (context.Context, context.CancelFunc) {
	// A reader that has gone, as after "| head", must not end the process mid-way.
	signal.Ignore(syscall.SIGPIPE)

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	if signal.Ignored(syscall.SIGHUP) { // under nohup, the run is meant to go on
		return ctx, stop
	}
	ctx, stopHangUps := signal.NotifyContext(ctx, syscall.SIGHUP)
	return ctx, func() {
		stopHangUps()
		stop()
	}
}
