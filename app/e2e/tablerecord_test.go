package e2e

import (
	"bytes"
	"path/filepath"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// testdata/tables-v1 holds a font and a collection whose signatures have version 1
// of the record of tables. They must never be made anew.
func TestAVersion1RecordOfTablesStillExplainsAChange(t *testing.T) {
	program := cli(t)
	const folder = "testdata/tables-v1"
	signer := filepath.Join(folder, "signer.pem")
	for _, c := range []struct {
		name, old, edit, tables, sentence string
	}{
		{"signed.ttf", "characters", "CHARACTERS", `["cmap"]`, "Its character map differs."},
		{"signed.ttc", "Italic", "ITALIC", `["name"]`, "Its names and licence text differ."},
	} {
		exits(t, 0, program, "verify", "--roots", signer, filepath.Join(folder, c.name))

		edited := bytes.Replace(kit.Read(folder, c.name), []byte(c.old), []byte(c.edit), 1)
		out := exits(t, 1, program, "verify", "--json", "--roots", signer, kit.Write(t.TempDir(), c.name, edited))
		says(t, out, `"status":"modified"`, `"changedTables":`+c.tables, c.sentence, "Its outlines are as Table Record Sample signed them.")
	}
}
