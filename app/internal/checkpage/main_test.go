package checkpage

import (
	"os"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// TestMain keeps the backups of replaced pages out of the user's profile.
func TestMain(m *testing.M) {
	home := kit.Must(os.MkdirTemp("", "fontseal-checkpage"))
	defer func() { _ = os.RemoveAll(home) }()
	kit.Check(os.Setenv("FONTSEAL_HOME", home))
	m.Run()
}
