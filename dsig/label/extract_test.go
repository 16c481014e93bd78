package label

import (
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestNoFileCanRideInALabel(t *testing.T) {
	const label = `(PICS-1.1 "https://example.com/service" labels ratings (released 1))`
	zip := string(kit.Zip(map[string][]byte{"Setup.exe": []byte("MZ")}))
	for _, carrier := range []string{
		"PICS-Label: " + label + "\n\n",
		`<meta http-equiv="PICS-Label" content='` + label + `'>`,
	} {
		kit.Must(Parse([]byte(carrier)))
		if _, err := Parse([]byte(carrier + zip)); err == nil || !strings.Contains(err.Error(), "not text") {
			t.Errorf("with a zip after %q: %v", carrier, err)
		}
	}
}
