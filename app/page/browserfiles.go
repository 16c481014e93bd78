//go:build js

package main

import (
	"errors"
	"iter"
	"syscall/js"

	"github.com/fontseal/fontseal/app/page/internal/check"
	"github.com/fontseal/fontseal/app/page/internal/worker"
)

func elements(array js.Value) iter.Seq[js.Value] {
	return func(yield func(js.Value) bool) {
		for i := range array.Length() {
			if !yield(array.Index(i)) {
				return
			}
		}
	}
}

// itemsOf takes, for each file or folder, its name and the [path, File] of every file in it.
func itemsOf(chosen js.Value) (items []check.Item) {
	for one := range elements(chosen) {
		item := check.Item{Name: one.Get("name").String()}
		for pair := range elements(one.Get("files")) {
			file := pair.Index(1)
			item.Files = append(item.Files, check.File{
				Path: pair.Index(0).String(),
				Size: int64(file.Get("size").Float()),
				Data: browserFile{file},
			})
		}
		items = append(items, item)
	}
	return items
}

type browserFile struct{ file js.Value }

var errUnreadable = errors.New("the browser could not read it; it may have been moved or changed")

// ReadAt is called only for bytes within the file's size.
func (f browserFile) ReadAt(p []byte, offset int64) (int, error) {
	data := worker.Job.Call("read", f.file, offset, offset+int64(len(p)))
	if data.IsNull() || js.CopyBytesToGo(p, data) < len(p) {
		return 0, errUnreadable
	}
	return len(p), nil
}
