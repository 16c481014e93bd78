package platform

import (
	"runtime"
	"testing"

	"github.com/ebitengine/purego"
	"github.com/ebitengine/purego/objc"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAPanelsMenusHaveTheStandardPaste(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	kit.Must(purego.Dlopen("/System/Library/Frameworks/AppKit.framework/AppKit", purego.RTLD_GLOBAL|purego.RTLD_NOW))
	edit := editingMenus().Send(sel("itemAtIndex:"), 1).Send(sel("submenu"))
	paste := edit.Send(sel("itemWithTitle:"), nsString("Paste"))
	key := objc.Send[string](paste.Send(sel("keyEquivalent")), sel("UTF8String"))
	if key != "v" || objc.Send[objc.SEL](paste, sel("action")) != sel("paste:") {
		t.Errorf("Paste has the key %q, or another action", key)
	}
}
