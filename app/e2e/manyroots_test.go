package e2e

import (
	"bytes"
	"encoding/pem"
	"fmt"
	"os/exec"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// Ten times the roots would take a hundred times as long if each met every other.
func TestTrustAddGrowsWithItsInput(t *testing.T) {
	model := kit.NewRoot("Root 00000").Cert().Raw
	processorTime := func(n int) (total time.Duration) {
		var bundle []byte
		for i := range n { // a root's own signature is never checked
			der := bytes.ReplaceAll(model, []byte("Root 00000"), fmt.Appendf(nil, "Root %05d", i))
			bundle = append(bundle, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})...)
		}
		file := kit.Write(t.TempDir(), "roots.pem", bundle)
		t.Setenv("FONTSEAL_HOME", t.TempDir())
		for _, added := range []int{n, 0} {
			command := exec.Command(cli(t), "trust", "add", "--yes", file)
			out, _ := command.Output()
			says(t, string(out[max(0, len(out)-100):]), fmt.Sprintf("%d certificates (%d new)", n, added))
			total += command.ProcessState.UserTime() + command.ProcessState.SystemTime()
		}
		return total
	}
	few := processorTime(3000)
	many := processorTime(30000)
	t.Logf("3,000 roots take %v, and 30,000 take %v", few, many)
	if many > 25*few {
		t.Error("that is out of proportion")
	}
}
