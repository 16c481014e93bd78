package e2e

import (
	"bytes"
	"encoding/binary"
	"path/filepath"
	"slices"
	"testing"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

// untouched runs a command in place on a copy of a file, which must stay as it is.
func untouched(t *testing.T, name string, data []byte, status int, args ...string) string {
	t.Helper()
	path := kit.Write(t.TempDir(), name, data)
	out := exits(t, status, cli(t), slices.Concat(args, []string{"--in-place", path})...)
	if !bytes.Equal(kit.Read(path), data) {
		t.Errorf("%q changed %s: %s", args, name, out)
	}
	return out
}

func TestEachKindOfOlderFontGetsItsTrueReason(t *testing.T) {
	files := kit.Shared(t, "cases/files")
	for name, words := range map[string][]string{
		"ber-policies.ttf":        {": untrusted.", "“Old Root” is not among"},
		"v1-header.ttc":           {": untrusted.", "warning: The collection's header is version 1"},
		"signed.eot":              {": untrusted.", "self-signed"},
		"dsig-zero-length.ttf":    {": placeholder."},
		"dummy-5-bytes.ttf":       {": placeholder."},
		"ttf2woff-of-signed.woff": {": modified.", "converters do this", "Sign the WOFF itself"},
	} {
		says(t, exits(t, 1, cli(t), "verify", "--no-system-roots", filepath.Join(files, name)), words...)
	}
	exits(t, 0, cli(t), "verify", "--roots", filepath.Join(files, "ber-policies-root.pem"), filepath.Join(files, "ber-policies.ttf"))
	untouched(t, "A.ttc", kit.Read(files, "v1-header.ttc"), 0, "repair")
	for _, action := range [][]string{{"sign", "--key", acmeFile, "--replace"}, {"remove"}, {"placeholder", "--replace"}} {
		says(t, untouched(t, "A.eot", kit.Read(files, "signed.eot"), 1, action...), "EOT file is never changed")
	}
	compressed := kit.Write(t.TempDir(), "A.eot", kit.EOT(smallFont(0), 0x20001, 4))
	says(t, exits(t, 1, cli(t), "verify", compressed), "compressed and can't be read")
}

// withNested returns a font signed by one party, with another's signature inside
// that one, as "signtool /as" leaves it.
func withNested(t *testing.T, outer, inner kit.Party) []byte {
	const packetAt = 28
	be := binary.BigEndian
	font := kit.Must(sfnt.Parse(smallFont(0)))
	tableOf := func(by kit.Party) []byte {
		signed := kit.Must(dsig.Sign(t.Context(), font, dsig.Signer(by), dsig.SignOptions{}))
		record, _ := signed.DSIG()
		table := signed.Data(record)
		return table[:packetAt+be.Uint32(table[packetAt-4:])]
	}
	table := tableOf(outer)
	info := kit.Parts(table[packetAt:])
	fields := kit.Parts(kit.Parts(info[1])[0])
	signer := kit.Parts(kit.Parts(fields[len(fields)-1])[0])
	nested := kit.DER(0xA1, kit.DER(0x30, kit.OID("1.3.6.1.4.1.311.2.4.1"), kit.DER(0x31, tableOf(inner)[packetAt:])))
	fields[len(fields)-1] = kit.DER(0x31, kit.DER(0x30, append(signer, nested)...))
	packet := kit.DER(0x30, info[0], kit.DER(0xA0, kit.DER(0x30, fields...)))
	table = slices.Concat(table[:packetAt], packet)
	be.PutUint32(table[12:], uint32(8+len(packet)))
	be.PutUint32(table[packetAt-4:], uint32(len(packet)))
	return kit.Must(font.WithDSIG(table)).Bytes()
}

func TestANestedSignatureIsShownAndNotDiscardedUnasked(t *testing.T) {
	font := withNested(t, acme, root.Issue("Other Foundry"))
	path := kit.Write(t.TempDir(), "A.ttf", font)
	for _, command := range []string{"verify", "inspect"} {
		says(t, exits(t, 0, cli(t), command, "--roots", rootFile, path), "Signed by Acme Type", "nested", "Other Foundry")
	}
	for _, action := range [][]string{{"sign", "--key", acmeFile, "--description", "Another"}, {"placeholder"}} {
		says(t, untouched(t, "A.ttf", font, 1, action...), "Other Foundry")
	}
	exits(t, 0, cli(t), "timestamp", "--timestamp", serveStamps(t), "--in-place", path)
	says(t, exits(t, 0, cli(t), "verify", "--roots", rootFile, path), "Other Foundry")
}
