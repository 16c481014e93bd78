//go:build !js

package main

import (
	"encoding/json"
	"fmt"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// patience is how long anything in a browser may take on a busy machine.
const patience = 2 * time.Minute

// A browser is a tab in Chromium or in Firefox.
type browser interface {
	// navigate may return before the page has loaded.
	navigate(address string)
	// evaluate returns, as JSON, the value of an expression or of the promise that it gives.
	evaluate(expression string) json.RawMessage
	// choose gives files to an input, as its dialog would.
	choose(selector string, paths ...string)
	pressTab()
}

var browsers = []struct {
	name string
	open func(*testing.T) browser
}{
	{"Chromium", func(t *testing.T) browser { return newChromiumTab(t) }},
	{"Firefox", func(t *testing.T) browser { return newFirefoxTab(t) }},
}

// params are a command's, which JSON leaves untyped.
type params map[string]any

func decoded[Value any](data json.RawMessage) (value Value) {
	if len(data) > 0 {
		kit.Check(json.Unmarshal(data, &value))
	}
	return value
}

func eval[Value any](b browser, expression string) Value {
	return decoded[Value](b.evaluate(expression))
}

func until(b browser, condition string) {
	b.evaluate(fmt.Sprintf(`new Promise((met) => { const look = () => (%s) ? met(true) : setTimeout(look, 10); look(); })`, condition))
}

func visit(b browser, address string) {
	b.navigate(address)
	until(b, `document.readyState === "complete" && location.href !== "about:blank"`)
}
