package e2e

import (
	"os"
	"testing"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// testdata/catalogue-v1 has two releases of the Go fonts, in the first format of a record.
// Go-1 is public and withdrawn, and has Regular and Bold. Go-2 is private, and has Regular.
// The samples must never be edited or made anew.
func TestARecordOfTheFirstFormatStillAnswers(t *testing.T) {
	program, folder := cli(t), t.TempDir()
	kit.Check(os.CopyFS(folder, os.DirFS("testdata/catalogue-v1")))
	t.Setenv("FONTSEAL_HOME", t.TempDir())
	identify := func(code int, data []byte) string {
		stray := kit.Write(t.TempDir(), "stray", data)
		return exits(t, code, program, "identify", "--json", "--catalogue", folder, stray)
	}
	says(t, identify(0, goregular.TTF),
		`"match":"file","font":"Go Regular","releases":["Go-1","Go-2"],"differing":[],"newer":null`)
	says(t, identify(1, kit.WOFF(gobold.TTF, "", "")),
		`"match":"characters","font":"Go Bold","releases":["Go-1"],"differing":[],"newer":"Go-2",`+
			`"withdrawn":"Its accents are clipped."`)
	says(t, exits(t, 0, program, "catalogue", "list", "--catalogue", folder),
		"Go-1: version 2.010, 2 fonts, public, added 2 January 2027")
}
