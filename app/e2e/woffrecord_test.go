package e2e

import (
	"bytes"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// testdata/woff-v1 holds a WOFF whose signature has version 1 of the record of its
// blocks. It must never be made anew.
func TestAVersion1RecordStillCoversAWOFFsBlocks(t *testing.T) {
	const signer, sample = "testdata/woff-v1/signer.pem", "testdata/woff-v1/signed.woff"
	if out := exits(t, 0, cli(t), "verify", "--strict", "--roots", signer, sample); strings.Contains(out, "covers") {
		t.Errorf("there is a remark: %s", out)
	}
	edited := kit.Write(t.TempDir(), "A.woff", bytes.Replace(kit.Read(sample), []byte("order 42"), []byte("order 43"), 1))
	says(t, exits(t, 1, cli(t), "verify", "--roots", signer, edited), "private data differs", "Every table is as WOFF Record Sample signed it")
}

func TestSigningAgainCoversTheBlocksOfAWOFFThatWasPackedLater(t *testing.T) {
	font := kit.Write(t.TempDir(), "A.ttf", smallFont(4))
	exits(t, 0, cli(t), "sign", "--key", acmeFile, "--in-place", font)
	woff := kit.Write(t.TempDir(), "A.woff", kit.WOFF(kit.Read(font), "<metadata/>", ""))
	says(t, exits(t, 0, cli(t), "verify", "--roots", rootFile, woff), "No signature covers it")

	exits(t, 0, cli(t), "sign", "--key", acmeFile, "--in-place", woff)
	if out := exits(t, 0, cli(t), "verify", "--roots", rootFile, woff); strings.Contains(out, "covers") {
		t.Errorf("the remark stays: %s", out)
	}
}
