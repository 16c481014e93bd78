package heap

import (
	"runtime"
	"syscall"
)

// ballast is never touched, so it takes no memory. The collector counts it, and
// so lets that much more garbage gather. A higher GOGC would instead multiply
// what the largest fonts need.
var ballast []byte

// With no other imports, this runs before the packages that fill large tables.
func init() {
	ballast = make([]byte, 6<<20)
	// Once it is collected, this room is what the program allocates from. Huge
	// pages are only advice, so a refusal does no harm.
	_ = syscall.Madvise(make([]byte, 12<<20), syscall.MADV_HUGEPAGE)
	runtime.GC()
	runtime.KeepAlive(ballast)
}
