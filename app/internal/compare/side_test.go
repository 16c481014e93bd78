package compare

import (
	"testing"

	"github.com/fontseal/fontseal/app/internal/source"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAWebFontTakesItsUnpackedSizeFromTheBudget(t *testing.T) {
	const size = 50_000
	tables := append(kit.Tables(), kit.Table{Tag: "zero", Data: make([]byte, size)})
	for name, data := range map[string][]byte{"a.woff": kit.WOFF(kit.Font(tables...), "", ""), "a.woff2": kit.PackWOFF2(tables...)} {
		f := file{Input: source.OnDisk(kit.Write(t.TempDir(), name, data))}
		if need := kit.Must(f.memoryToRead()); need < int64(len(data))+size {
			t.Errorf("%s of %d bytes asks for %d", name, len(data), need)
		}
	}
}
