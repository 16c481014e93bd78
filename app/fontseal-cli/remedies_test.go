package main

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
)

// clears runs a command that must be refused and name a flag, and then must succeed
// with that flag: clears FLAG ARGUMENT...
func clears(ts *testscript.TestScript, _ bool, args []string) {
	flag, command := args[0], args[1:]
	exits(ts, false, append([]string{"1", "fontseal-cli"}, command...))
	if !strings.Contains(ts.ReadFile("stderr"), "Add "+flag+" to ") {
		ts.Fatalf("the refusal does not name %s", flag)
	}
	exits(ts, false, slices.Concat([]string{"0", "fontseal-cli"}, command, strings.Fields(flag)))
}

// clearsAlone plans a seal whose obstacles must name some flags, and checks that
// each flag clears its own obstacles and no others: clearsalone FLAGS ARGUMENT...
func clearsAlone(ts *testscript.TestScript, _ bool, args []string) {
	named := func(more ...string) (flags []string) {
		_ = ts.Exec("fontseal-cli", slices.Concat([]string{"release", "seal", "--dry-run", "--json"}, args[1:], more)...)
		var plan struct{ Obstacles []struct{ Flag string } }
		ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &plan))
		for _, o := range plan.Obstacles {
			flags = append(flags, o.Flag)
		}
		slices.Sort(flags)
		return flags
	}
	all := named()
	if got := strings.Join(all, ","); got != args[0] {
		ts.Fatalf("the obstacles name %s", got)
	}
	for _, flag := range all {
		want := slices.DeleteFunc(slices.Clone(all), func(other string) bool { return other == flag })
		if got := named(strings.Fields(flag)...); !slices.Equal(got, want) {
			ts.Fatalf("%s leaves %q, want %q", flag, got, want)
		}
	}
}
