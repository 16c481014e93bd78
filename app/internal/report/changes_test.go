package report

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func tablesTagged(tags ...string) []kit.Table {
	tables := []kit.Table{kit.Head()}
	for _, tag := range tags {
		tables = append(tables, kit.Table{Tag: tag, Data: []byte("the table " + tag)})
	}
	return tables
}

// editedAfterSigning returns a font whose tables were replaced or added, and laid
// out in another order, under its old signature.
func editedAfterSigning(by kit.Party, tables []kit.Table, tags ...string) []byte {
	signed := kit.Must(dsig.Sign(context.Background(), kit.Must(sfnt.Parse(kit.Font(tables...))), dsig.Signer(by), dsig.SignOptions{}))
	record, _ := signed.DSIG()
	edited := slices.DeleteFunc(slices.Clone(tables), func(t kit.Table) bool { return slices.Contains(tags, t.Tag) })
	for _, tag := range tags {
		edited = append(edited, kit.Table{Tag: tag, Data: []byte("edited")})
	}
	slices.Reverse(edited)
	return kit.Font(append(edited, kit.Table{Tag: "DSIG", Data: signed.Data(record)})...)
}

func TestAChangedFontSaysWhatDiffersAndWhatDoesNot(t *testing.T) {
	full := tablesTagged("glyf", "loca", "hmtx", "GPOS", "name", "cmap")
	for _, c := range []struct {
		font []byte
		want string
	}{
		{editedAfterSigning(acme, full, "name"), "Its names and licence text differ. Its outlines, spacing and kerning are as Acme Type signed them."},
		{editedAfterSigning(acme, full, "hmtx"), "Its spacing differs. Its outlines, kerning, names and licence text are as Acme Type signed them."},
		{editedAfterSigning(acme, full, "CFF ", "name", "GPOS"), "Its outlines, kerning, names and licence text differ. Its spacing is as Acme Type signed it."},
		{editedAfterSigning(acme, tablesTagged("glyf", "cmap"), "glyf"), "Its outlines differ. Its other 2 tables are as Acme Type signed them."},
		{editedAfterSigning(acme, tablesTagged(), "x\x1b  "), "Its table “x<U+001B>” differs. Its one other table is as Acme Type signed it."},
		{editedAfterSigning(acme, tablesTagged(), "aaaa", "bbbb", "cccc", "dddd"), "Its 4 unknown tables differ. Its one other table is as Acme Type signed it."},
		{editedAfterSigning(acme, full), "Only the packing differs: every table is as Acme Type signed it."},
		{editedAfterSigning(stranger, full), "Only the packing differs: every table is as “Acme Type” (not confirmed) signed it."},
	} {
		f := verdictOn(c.font)
		if got := strings.Join(Reasons(f), " "); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
		if FileBadge(f).Tone != Bad || Sentence(f) != "Changed after it was signed. "+c.want {
			t.Errorf("the verdict is %v: %s", FileBadge(f), Sentence(f))
		}
	}
}

func TestTheJSONThePageAndTheReportNameTheSameChange(t *testing.T) {
	tables := tablesTagged("glyf", "name")
	for want, font := range map[string][]byte{
		`"changedTables":["CFF ","name"]`: editedAfterSigning(acme, tables, "name", "CFF "),
		`"changedTables":[]`:              editedAfterSigning(acme, tables),
	} {
		f := verdictOn(font)
		if line := string(JSON(f)); !strings.Contains(line, want) {
			t.Errorf("want %s in %s", want, line)
		}
		sentence := ChangeSentences(f)[0]
		html := kit.Must(Document{Files: []*judge.File{f}}.HTML())
		if !slices.Contains(Page{Foundry: "Acme Type", Published: func(dsig.Signature) bool { return true }}.File(f).Reasons, sentence) || !strings.Contains(string(html), sentence) {
			t.Errorf("the page or the report lacks %q", sentence)
		}
	}
	if line := string(JSON(verdictOn(signedBy(acme)))); strings.Contains(line, "changedTables") {
		t.Errorf("an intact font gives %s", line)
	}
}

func TestAWOFFConverterIsBlamedOnlyForWhatItDoes(t *testing.T) {
	tables := tablesTagged("glyf", "name", "post")
	for tag, blamed := range map[string]bool{"post": true, "name": false} {
		sentence := Sentence(verdictOn(kit.WOFF(editedAfterSigning(acme, tables, tag), "", "")))
		if strings.Contains(sentence, "converters") != blamed {
			t.Errorf("with %s changed: %s", tag, sentence)
		}
	}
}

func TestChangedTablesAreMarked(t *testing.T) {
	f := verdictOn(editedAfterSigning(acme, tablesTagged("glyf", "name"), "name"))
	for _, table := range f.Tables(0) {
		if marked := slices.Contains(TableRow(f, table), "changed"); marked != (table.Tag == "name") {
			t.Errorf("%s is marked wrongly", table.Tag)
		}
	}
}

func TestNoTableHasTwoAspects(t *testing.T) {
	seen := map[string]bool{}
	for _, a := range aspects {
		for _, tag := range a.tags {
			if seen[tag] || len(tag) != 4 {
				t.Errorf("%q is listed twice, or is no tag", tag)
			}
			seen[tag] = true
		}
	}
}
