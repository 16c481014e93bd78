//go:build !js

package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// chromium is the one headless Chromium of all the tests, since it is slow to
// start. It is driven by the DevTools protocol over a pair of pipes.
var chromium struct {
	commands, replies *os.File
	reader            *bufio.Reader
	id                int    // of the last command
	stop              func() // nil until it has started
}

type chromiumTab struct {
	t       testing.TB
	session string

	requested []string // every address that the tab asked for
	errors    []string // what it logged as an error
}

func startChromium() {
	profile := filepath.Join(scratch, "chromium")
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--hide-scrollbars",
		"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server",
		"--blink-settings=primaryHoverType=2,availableHoverTypes=2", // there is a mouse
		"--remote-debugging-pipe", "--user-data-dir=" + profile,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it won't start as root with one
	}
	theirCommands, commands, err := os.Pipe()
	kit.Check(err)
	replies, theirReplies, err := os.Pipe()
	kit.Check(err)
	process := exec.Command("chromium", append(args, "about:blank")...)
	process.Env = append(os.Environ(), "LC_ALL=C.UTF-8") // with no locale, it opens no file whose name has an accent
	process.ExtraFiles = []*os.File{theirCommands, theirReplies}
	kit.Check(process.Start())
	kit.Check(theirCommands.Close())
	kit.Check(theirReplies.Close())
	chromium.commands = commands
	chromium.replies = replies
	chromium.reader = bufio.NewReader(replies)
	chromium.stop = func() {
		_ = commands.Close() // which ends it
		stuck := time.AfterFunc(10*time.Second, func() { _ = process.Process.Kill() })
		_ = process.Wait()
		stuck.Stop()
		_ = replies.Close()
	}
}

func newChromiumTab(t testing.TB) *chromiumTab {
	kit.NeedLinux(t, "Debian's Chromium")
	kit.Need(t, "chromium")
	if chromium.stop == nil {
		startChromium()
	}
	b := &chromiumTab{t: t}
	target := call[struct{ TargetID string }](b, "Target.createTarget", params{"url": "about:blank"})
	t.Cleanup(func() { (&chromiumTab{t: t}).do("Target.closeTarget", params{"targetId": target.TargetID}) })
	b.session = call[struct{ SessionID string }](b, "Target.attachToTarget", params{"targetId": target.TargetID, "flatten": true}).SessionID
	b.do("Network.enable", nil)
	b.do("Network.setCacheDisabled", params{"cacheDisabled": true})
	b.do("Log.enable", nil)
	b.do("Runtime.enable", nil)
	return b
}

// call sends a command, and notes the events that come before its answer.
func call[Result any](b *chromiumTab, method string, with params) (result Result) {
	b.t.Helper()
	chromium.id++
	command := params{"id": chromium.id, "method": method}
	if with != nil {
		command["params"] = with
	}
	if b.session != "" {
		command["sessionId"] = b.session
	}
	kit.Must(chromium.commands.Write(append(kit.Must(json.Marshal(command)), 0)))
	kit.Check(chromium.replies.SetReadDeadline(time.Now().Add(patience)))
	for {
		line, err := chromium.reader.ReadBytes(0)
		if err != nil {
			b.t.Fatalf("%s %v: %v; the page logged %q", method, with, err, b.errors)
		}
		var reply struct {
			ID            int
			Method        string
			SessionID     string
			Result, Error json.RawMessage
			Params        struct {
				Request struct{ URL string }
				Entry   struct{ Level, Text string }
			}
		}
		kit.Check(json.Unmarshal(line[:len(line)-1], &reply))
		switch {
		case reply.Method != "" && reply.SessionID != b.session: // another tab's event
		case reply.Method == "Network.requestWillBeSent":
			b.requested = append(b.requested, reply.Params.Request.URL)
		case reply.Method == "Runtime.exceptionThrown", reply.Params.Entry.Level == "error":
			b.errors = append(b.errors, string(line))
		case reply.ID != chromium.id:
		case reply.Error != nil:
			b.t.Fatalf("%s %v: %s", method, with, reply.Error)
		default:
			kit.Check(json.Unmarshal(reply.Result, &result))
			return result
		}
	}
}

func (b *chromiumTab) do(method string, with params) {
	b.t.Helper()
	call[struct{}](b, method, with)
}

func (b *chromiumTab) evaluate(expression string) json.RawMessage {
	b.t.Helper()
	reply := call[struct {
		Result           struct{ Value json.RawMessage }
		ExceptionDetails json.RawMessage
	}](b, "Runtime.evaluate", params{"expression": expression, "returnByValue": true, "awaitPromise": true})
	if reply.ExceptionDetails != nil {
		b.t.Fatalf("%s: %s", expression, reply.ExceptionDetails)
	}
	return reply.Result.Value
}

func (b *chromiumTab) navigate(address string) { b.do("Page.navigate", params{"url": address}) }

func (b *chromiumTab) choose(selector string, paths ...string) {
	b.t.Helper()
	input := call[struct{ Result struct{ ObjectID string } }](b, "Runtime.evaluate", params{"expression": fmt.Sprintf("document.querySelector(%q)", selector)})
	b.do("DOM.setFileInputFiles", params{"objectId": input.Result.ObjectID, "files": paths})
}

// drag drops files and folders on the page, as from a file manager.
func (b *chromiumTab) drag(paths ...string) {
	b.t.Helper()
	for _, step := range []string{"dragEnter", "dragOver", "drop"} {
		data := params{"items": []string{}, "files": paths, "dragOperationsMask": 1}
		b.do("Input.dispatchDragEvent", params{"type": step, "x": 100, "y": 100, "data": data})
	}
}

func (b *chromiumTab) chooseFolder(paths ...string) { b.choose("input[webkitdirectory]", paths...) }

func (b *chromiumTab) pressTab() {
	b.do("Input.dispatchKeyEvent", params{"type": "keyDown", "key": "Tab", "windowsVirtualKeyCode": '\t', "text": "\t"})
	b.do("Input.dispatchKeyEvent", params{"type": "keyUp", "key": "Tab", "windowsVirtualKeyCode": '\t'})
}
