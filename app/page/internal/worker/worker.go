//go:build js

// Package worker is what the page's two programs ask of worker.js.
package worker

import (
	"errors"
	"syscall/js"
)

// Job is what worker.js offers: the chosen files, the foundry, and ways to get more.
var Job = js.Global().Get("job")

// Bytes copies a Uint8Array.
func Bytes(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}

// Await waits for a promise, which must be rejected with nothing but an Error.
func Await(promise js.Value) (value js.Value, err error) {
	settled := make(chan struct{})
	kept := js.FuncOf(func(_ js.Value, args []js.Value) any {
		value = args[0]
		close(settled)
		return nil
	})
	defer kept.Release()
	broken := js.FuncOf(func(_ js.Value, args []js.Value) any {
		err = errors.New(args[0].Get("message").String())
		close(settled)
		return nil
	})
	defer broken.Release()
	promise.Call("then", kept, broken)
	<-settled
	return value, err
}

// Part fetches a part of the catalogue's index from the site. It is a lookup.Parts.
func Part(number int) ([]byte, error) {
	part, err := Await(Job.Call("part", number))
	if err != nil {
		return nil, err
	}
	return Bytes(part), nil
}
