package platform

import (
	"slices"
	"testing"

	"github.com/ebitengine/purego"
	"github.com/ebitengine/purego/objc"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestTheDelegateLearnsToOpenFiles(t *testing.T) {
	var got []string
	receive := func(paths []string) { got = paths }
	if onOpen(receive) == nil {
		t.Fatal("there is no error without GLFW")
	}

	kit.Must(purego.Dlopen("/System/Library/Frameworks/Foundation.framework/Foundation", purego.RTLD_GLOBAL|purego.RTLD_NOW))
	kit.Must(objc.RegisterClass(glfwDelegate, objc.GetClass("NSObject"), nil, nil, nil))
	kit.Check(onOpen(receive))

	urls := class("NSMutableArray").Send(sel("new"))
	for _, address := range []string{"file:///a/%D0%96%20%231.ttf", "mailto:a", "file:///b/"} {
		urls.Send(sel("addObject:"), class("NSURL").Send(sel("URLWithString:"), nsString(address)))
	}
	class(glfwDelegate).Send(sel("new")).Send(sel("application:openURLs:"), objc.ID(0), urls)
	if want := []string{"/a/Ж #1.ttf", "/b"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
