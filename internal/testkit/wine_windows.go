//go:build wine

package testkit

import _ "unsafe" // for linkname

// Wine 8 lacks the call with which os.RemoveAll deletes a file, and so no test
// could clear its folder. This switch, which Go keeps for its own tests, picks the
// older call. scripts/wine-test sets the tag and lets the linker reach it.
//
//go:linkname deleteTheOldWay internal/syscall/windows.TestDeleteatFallback
var deleteTheOldWay bool

func init() { deleteTheOldWay = true }
