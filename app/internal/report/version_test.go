package report

import (
	"bytes"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestTheVersionIsTheOneInFyneAppToml(t *testing.T) {
	if !bytes.Contains(kit.Read(kit.Root(), "FyneApp.toml"), []byte(`Version = "`+Version+`"`)) {
		t.Errorf("FyneApp.toml does not have the version %s", Version)
	}
}
