package dsig

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/ber"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

// underSignatureOf returns another font with a signed font's DSIG, as an editor
// that keeps the table would save it.
func underSignatureOf(signed *sfnt.Font, other []byte) *sfnt.Font {
	record, _ := signed.DSIG()
	return kit.Must(parse(other).WithDSIG(signed.Data(record)))
}

func changesIn(t *testing.T, font *sfnt.Font) *Changes {
	t.Helper()
	report := verify(font)
	want(t, report, Modified, "")
	return report.Signatures[0].Changes
}

// editOneTable changes, lengthens, adds or removes a table, and returns its tag.
func editOneTable(r *rand.Rand, original []kit.Table) ([]kit.Table, string) {
	tables := slices.Clone(original)
	i := r.IntN(len(tables))
	tag := tables[i].Tag
	data := slices.Clone(tables[i].Data)
	const afterMagic = 16
	kind := r.IntN(4)
	switch {
	case kind == 0:
		return append(tables, kit.Table{Tag: "new "}), "new "
	case kind == 1 && tag != tagHead:
		return slices.Delete(tables, i, i+1), tag
	case kind == 2 && len(data) > afterMagic:
		data[afterMagic+r.IntN(len(data)-afterMagic)] ^= 1 << r.IntN(8)
	default:
		data = append(data, 0) // which leaves the checksum as it was
	}
	tables[i].Data = data
	return tables, tag
}

func TestTheOneTableThatWasEditedIsNamed(t *testing.T) {
	r := rand.New(rand.NewPCG(22, 1))
	for round := range 150 {
		members := [][]kit.Table{kit.RandomTables(r)}
		build := func() []byte { return kit.Font(members[0]...) }
		switch round % 3 {
		case 1:
			build = func() []byte { return kit.WOFF(kit.Font(members[0]...), "", "") }
		case 2:
			members = append(members, members[0], kit.RandomTables(r))
			build = func() []byte { return kit.Collection(members...) }
		}
		original := signed(parse(build()), acme, SignOptions{})
		edited := r.IntN(len(members))
		var tag string
		members[edited], tag = editOneTable(r, members[edited])

		changes := changesIn(t, underSignatureOf(original, build()))
		if !slices.Equal(changes.Tables, []string{tag}) || slices.Contains(changes.Unchanged, tag) || changes.Signer != Trusted {
			t.Fatalf("round %d: %q was edited, but got %+v", round, tag, changes)
		}
		for member, tags := range changes.ByMember {
			if (len(tags) > 0) != (member == edited) {
				t.Fatalf("round %d: font %d was edited, but got %q", round, edited, changes.ByMember)
			}
		}
	}
}

func TestReorderingTablesChangesNone(t *testing.T) {
	tables := kit.Tables()
	slices.Reverse(tables)
	changes := changesIn(t, underSignatureOf(signed(plain(), acme, SignOptions{}), kit.Font(tables...)))
	if len(changes.Tables) != 0 || !slices.Equal(changes.Unchanged, []string{"cmap", "glyf", "head", "maxp", "post"}) {
		t.Errorf("got %+v", changes)
	}
}

func TestASecondTableCannotHideBehindTheSignedOne(t *testing.T) {
	original := signed(plain(), acme, SignOptions{})
	record, _ := original.DSIG()
	extra := []kit.Table{{Tag: "glyf", Data: []byte("other outlines")}, {Tag: tagDSIG, Data: original.Data(record)}}
	for _, tables := range [][]kit.Table{slices.Concat(kit.Tables(), extra), slices.Concat(extra, kit.Tables())} {
		if changes := changesIn(t, parse(kit.Font(tables...))); !slices.Equal(changes.Tables, []string{"glyf"}) {
			t.Errorf("got %+v", changes)
		}
	}
}

func TestTheRecordCountsOnlyWhereItIsSigned(t *testing.T) {
	edited := kit.Tables()
	edited[1].Data = []byte("another profile")
	editedFont := kit.Font(edited...)
	flattering := kit.Must(hashTables(parse(editedFont))).encode()
	honest := kit.Must(hashTables(plain())).encode()

	genuine := kit.Must(readTable(signed(plain(), acme, SignOptions{}))).packets[0]
	swapped := withPackets(lockFlag, bytes.Replace(genuine, honest, flattering, 1))
	report := verify(underSignatureOf(swapped, editedFont))
	want(t, report, Invalid, "")
	if report.Signatures[0].Changes != nil {
		t.Error("a record that was altered is believed")
	}

	laterVersion := bytes.Replace(honest, ber.Encode(ber.Integer, []byte{1}), ber.Encode(ber.Integer, []byte{2}), 1)
	withRecords := func(records ...[]byte) []byte {
		return forge(acme, func(m *cms.Message) {
			for _, record := range records {
				m.Attributes = append(m.Attributes, cms.EncodeAttribute(oidTableHashes, record))
			}
		})
	}
	for name, packet := range map[string][]byte{
		"no record":       withRecords(),
		"an unsigned one": kit.Must(cms.Parse(withRecords())).WithUnsigned(oidTableHashes, flattering, nil),
		"a later version": withRecords(laterVersion),
		"two":             withRecords(honest, flattering),
	} {
		font := withPackets(lockFlag, packet)
		if report := verify(font); !report.Signatures[0].Holds() {
			t.Errorf("%s: the signature is %s", name, report.Status)
		}
		if changes := changesIn(t, underSignatureOf(font, editedFont)); changes != nil {
			t.Errorf("%s: got %+v", name, changes)
		}
	}

	stranger := signed(plain(), kit.Party{}.Issue("Acme Type"), SignOptions{})
	if changes := changesIn(t, underSignatureOf(stranger, editedFont)); changes.Signer != Untrusted {
		t.Errorf("a stranger's record has the signer %s", changes.Signer)
	}
}

func TestACollectionPastTheLimitIsSignedWithoutARecord(t *testing.T) {
	tables := kit.Tables()[:4]
	for members, remembered := range map[int]bool{maxHashedTables / 4: true, maxHashedTables/4 + 1: false} {
		font := signed(parse(kit.Collection(slices.Repeat([][]kit.Table{tables}, members)...)), acme, SignOptions{})
		want(t, verify(font), Trusted, "")
		changes := changesIn(t, parse(bytes.Replace(font.Bytes(), []byte("profile"), []byte("PROFILE"), 1)))
		if (changes != nil) != remembered {
			t.Errorf("with %d fonts, the record is there: %t", members, changes != nil)
		}
	}
}

func TestOverlappingTablesAreNotHashedOverAndOver(t *testing.T) {
	tables := []kit.Table{kit.Head()}
	for i := range 20 {
		tables = append(tables, kit.Table{Tag: fmt.Sprintf("t%03d", i), Data: make([]byte, 1000)})
	}
	font := kit.Font(tables...)
	for _, table := range tables[1:] {
		offset, _ := kit.Place(font, table.Tag)
		be.PutUint32(kit.Record(font, table.Tag)[12:], uint32(len(font)-offset))
	}
	if _, err := hashTables(parse(font)); err == nil {
		t.Error("the file was hashed ten times over")
	}
}

func TestTheRecordHasItsDocumentedForm(t *testing.T) {
	head := sha256.Sum256(kit.Head().Data) // its checksumAdjustment is zero
	documented := fmt.Sprintf("3031020101302c302a30280404%x0420%x", "head", head)
	got := packetOf(signed(parse(kit.Font(kit.Head())), acme, SignOptions{})).Signer.Attribute(oidTableHashes).Raw
	if fmt.Sprintf("%x", got) != documented {
		t.Errorf("got  %x\nwant %s", got, documented)
	}
}

func FuzzTableHashes(f *testing.F) {
	present := kit.Must(hashTables(plain()))
	f.Add(present.encode())
	f.Add(kit.Must(hashTables(parse(kit.Collection(kit.Tables(), kit.Tables()[:2])))).encode())
	f.Fuzz(func(t *testing.T, der []byte) {
		hashes, err := parseTableHashes(der)
		if err != nil {
			return
		}
		if again := kit.Must(parseTableHashes(hashes.encode())); !reflect.DeepEqual(again, hashes) {
			t.Errorf("%x reads as %v, and then as %v", der, hashes, again)
		}
		if changes := compareTables(hashes, hashes); len(changes.Tables) > 0 {
			t.Errorf("the record differs from itself in %q", changes.Tables)
		}
		if changes := compareTables(hashes, present); len(changes.ByMember) != len(present) {
			t.Errorf("one font has %d lists of changes", len(changes.ByMember))
		}
	})
}
