package platform

import (
	"errors"
	"fmt"

	"github.com/ebitengine/purego/objc"
)

// glfwDelegate is the class of the application's delegate, in GLFW's cocoa_init.m.
// AppKit turns the Apple event "open documents" into a call to it.
const glfwDelegate = "GLFWApplicationDelegate"

var sel = objc.RegisterName

// onOpen gives the delegate the method that GLFW leaves out. The event that
// launched the program arrives while the first window is being made.
func onOpen(receive func(paths []string)) (err error) {
	defer func() {
		if failure := recover(); failure != nil { // purego has no other way to fail
			err = fmt.Errorf("%v", failure)
		}
	}()
	delegate := objc.GetClass(glfwDelegate)
	if delegate == 0 {
		return errors.New("there is no class " + glfwDelegate)
	}
	method := objc.NewIMP(func(_ objc.ID, _ objc.SEL, _, urls objc.ID) { receive(pathsOf(urls)) })
	if !delegate.AddMethod(sel("application:openURLs:"), method, "v@:@@") {
		return errors.New(glfwDelegate + " opens files itself")
	}
	return nil
}

// pathsOf reads an NSArray of NSURL.
func pathsOf(urls objc.ID) (paths []string) {
	defer func() { _ = recover() }() // a panic must not unwind through AppKit
	for i := range objc.Send[uint](urls, sel("count")) {
		url := urls.Send(sel("objectAtIndex:"), i)
		if path := url.Send(sel("path")); path != 0 && objc.Send[bool](url, sel("isFileURL")) {
			paths = append(paths, objc.Send[string](path, sel("UTF8String")))
		}
	}
	return paths
}
