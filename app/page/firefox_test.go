//go:build !js

package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// firefox is the one headless Firefox of all the tests. It is driven by its own
// protocol, Marionette, which carries WebDriver's commands and needs no other program.
var firefox struct {
	connection net.Conn
	reader     *bufio.Reader
	id         int    // of the last command
	stop       func() // nil until it has started
}

// firefoxSettings keep it from reaching any host. Marionette turns off updates,
// telemetry and the like as well.
const firefoxSettings = `
user_pref("marionette.port", 0); // any free port, on loopback
user_pref("network.dns.disabled", true);
user_pref("network.trr.mode", 5);
user_pref("network.proxy.type", 0);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("services.settings.server", "data:,");
user_pref("dom.push.connection.enabled", false);
user_pref("browser.region.network.url", "");
user_pref("browser.newtabpage.enabled", false);
user_pref("browser.cache.disk.enable", false);
user_pref("browser.cache.memory.enable", false);
user_pref("dom.ipc.processPrelaunch.enabled", false);
`

func startFirefox(t *testing.T) {
	profile := filepath.Join(scratch, "firefox")
	kit.Write(profile, "user.js", []byte(firefoxSettings))
	process := exec.Command("firefox-esr", "--headless", "--marionette", "--no-remote", "--profile", profile, "about:blank")
	// With the last of these, it ends sooner than connect to another computer.
	process.Env = append(os.Environ(), "HOME="+profile, "MOZ_CRASHREPORTER_DISABLE=1", "MOZ_DISABLE_NONLOCAL_CONNECTIONS=1")
	kit.Check(process.Start())
	firefox.stop = func() {
		if firefox.connection != nil {
			sendToFirefox("Marionette:Quit", params{})
		}
		stuck := time.AfterFunc(10*time.Second, func() { _ = process.Process.Kill() })
		_ = process.Wait()
		stuck.Stop()
	}

	var port []byte
	for began := time.Now(); len(port) == 0; time.Sleep(50 * time.Millisecond) {
		if time.Since(began) > patience {
			t.Fatal("Firefox did not start")
		}
		port, _ = os.ReadFile(filepath.Join(profile, "MarionetteActivePort"))
	}
	firefox.connection = kit.Must(net.Dial("tcp", "127.0.0.1:"+strings.TrimSpace(string(port))))
	firefox.reader = bufio.NewReader(firefox.connection)
	kit.Must(readFromFirefox()) // its greeting
	firefoxTab{t}.command("WebDriver:NewSession", params{"timeouts": params{"script": patience.Milliseconds()}})
}

// A message is its length in decimal, a colon, and JSON.
func sendToFirefox(name string, with params) {
	const isCommand = 0
	firefox.id++
	message := fmt.Sprintf("[%d,%d,%q,%s]", isCommand, firefox.id, name, kit.Must(json.Marshal(with)))
	_, _ = fmt.Fprintf(firefox.connection, "%d:%s", len(message), message) // a failure shows as no answer
}

func readFromFirefox() (json.RawMessage, error) {
	kit.Check(firefox.connection.SetReadDeadline(time.Now().Add(2 * patience)))
	length, err := firefox.reader.ReadString(':')
	if err != nil {
		return nil, err
	}
	message := make([]byte, kit.Must(strconv.Atoi(strings.TrimSuffix(length, ":"))))
	_, err = io.ReadFull(firefox.reader, message)
	return message, err
}

// A firefoxTab is its one tab, for the length of a test.
type firefoxTab struct{ t *testing.T }

func newFirefoxTab(t *testing.T) firefoxTab {
	kit.NeedLinux(t, "Debian's Firefox")
	kit.Need(t, "firefox-esr")
	if firefox.stop == nil {
		startFirefox(t)
	}
	if firefox.connection == nil {
		t.Fatal("Firefox did not start")
	}
	return firefoxTab{t}
}

// command returns the "value" of a command's result.
func (f firefoxTab) command(name string, with params) json.RawMessage {
	f.t.Helper()
	sendToFirefox(name, with)
	message, err := readFromFirefox()
	if err != nil {
		f.t.Fatalf("%s %v: %v", name, with, err)
	}
	reply := decoded[[4]json.RawMessage](message)
	failure, result := reply[2], reply[3]
	if string(failure) != "null" {
		f.t.Fatalf("%s %v: %s", name, with, failure)
	}
	return decoded[struct{ Value json.RawMessage }](result).Value
}

func (f firefoxTab) navigate(address string) { f.command("WebDriver:Navigate", params{"url": address}) }

func (f firefoxTab) evaluate(expression string) json.RawMessage {
	f.t.Helper()
	return f.command("WebDriver:ExecuteScript", params{"script": "return (" + expression + ");", "args": []string{}})
}

// choose takes files alone. WebDriver has no way to choose or drop a folder.
func (f firefoxTab) choose(selector string, paths ...string) {
	f.t.Helper()
	const elementKey = "element-6066-11e4-a52e-4f735466cecf"
	input := decoded[map[string]string](f.command("WebDriver:FindElement", params{"using": "css selector", "value": selector}))
	f.command("WebDriver:ElementSendKeys", params{"id": input[elementKey], "text": strings.Join(paths, "\n")})
}

func (f firefoxTab) pressTab() {
	const tab = "\ue004"
	strokes := []params{{"type": "keyDown", "value": tab}, {"type": "keyUp", "value": tab}}
	f.command("WebDriver:PerformActions", params{"actions": []params{{"type": "key", "id": "keyboard", "actions": strokes}}})
}
