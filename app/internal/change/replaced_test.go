package change_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func undoLast(t *testing.T) {
	backups := backup.Store{Profile: kit.Must(profile.Find())}
	kit.Must(backups.Undo(t.Context(), backups.Last(), func() {}))
}

// withoutProfile puts the profile where no folder can be made.
func withoutProfile(t *testing.T) { t.Setenv("FONTSEAL_HOME", kit.Write(t.TempDir(), "a file", nil)) }

func TestAZipThatNoSealMadeIsNeverReplaced(t *testing.T) {
	for _, mine := range []map[string][]byte{
		{"Acme.glyphs": []byte("my only copy")},
		{"Acme/OTF/Bold.otf": style("an earlier bold")},
	} {
		files := shipped()
		files["Acme.zip"] = kit.Zip(shipped())
		files["Acme/kit.zip"] = kit.Zip(map[string][]byte{"kit.css": nil})
		files["dist/Acme.zip"] = kit.Zip(mine)
		files["copy/kit.zip"] = kit.Zip(mine)
		inTree(t, files)
		const why = "is not a zip as an earlier seal left it"
		refuses(t, why, by(acme, plan.Seal, "dist").replacing(), "Acme.zip")
		refuses(t, why, by(acme, plan.Seal, "dist/Acme.zip").replacing(), "Acme")
		refuses(t, why, by(acme, plan.Seal, "copy").replacing(), "Acme")
		refuses(t, why, by(acme, plan.Sign, "dist").replacing(), "Acme.zip")
		refuses(t, why, by(acme, plan.Placeholder, "dist"), "Acme.zip")
		does(t, by(acme, plan.Label, ""), "Acme.zip")
		refuses(t, why, by(acme, plan.Timestamp, "dist").stampedBy(stampServer(t, never)), "Acme.zip")
	}
}

func TestWhatIsReplacedAtADestinationIsNamedAndCanBePutBack(t *testing.T) {
	for _, c := range []struct {
		action              plan.Action
		path, out, replaced string
	}{
		{plan.Seal, "Acme", "next.zip", "next.zip"},
		{plan.Seal, "Acme", "dist", "dist/OTF/Bold.otf, dist/SHA256SUMS, dist/SHA256SUMS.label"},
		{plan.Seal, "Acme.zip", "dist", "dist/Acme.zip"},
		{plan.Sign, "Acme.zip", "dist", "dist/Acme.zip"},
		{plan.Sign, "Acme", "dist", "dist/OTF/Bold.otf"},
		{plan.Placeholder, "Acme.zip", "dist", "dist/Acme.zip"},
		{plan.Placeholder, "Acme", "dist", "dist/OTF/Bold.otf"},
	} {
		files := shipped()
		inTree(t, files)
		kit.Write("", "Acme.zip", kit.Zip(files))
		o := by(acme, c.action, c.out)
		if told := said(o, c.path) + said(o, c.path); strings.Contains(told, "will be replaced") {
			t.Errorf("%+v: nothing is lost, and yet:\n%s", c, told)
		}

		files["Acme/OTF/Bold.otf"] = style("bolder")
		kit.WriteAll(".", files)
		kit.Write("", "Acme.zip", kit.Zip(files))
		before := kit.FilesIn(".")
		if told := said(o, c.path); !strings.Contains(told, "Note: "+c.replaced+": ") {
			t.Errorf("%+v:\n%s", c, told)
		}
		changed := kit.Differing(before, kit.FilesIn("."))
		same(t, changed, strings.Split(c.replaced, ", ")...)
		undoLast(t)
		same(t, kit.Differing(before, kit.FilesIn(".")))
		same(t, does(t, o, c.path), changed...) // what was put back is still known for a copy
	}
}

func TestWithoutAProfileOnlyWhatLosesNothingGoesAhead(t *testing.T) {
	withoutProfile(t)
	files := shipped()
	files["Acme.zip"] = kit.Zip(shipped())
	files["Theirs.otf"] = signedBy(rival, plain)
	files["Stray.otf"] = append(style("stray"), "stray"...)
	files["taken/Stray.otf"] = plain
	inTree(t, files)
	for range 2 {
		does(t, by(acme, plan.Sign, "signed"), "Acme.zip")
		does(t, by(acme, plan.Seal, "sealed.zip"), "Acme")
		does(t, by(acme, plan.Repair, "repaired"), "Stray.otf")
	}
	does(t, by(acme, plan.Seal, ""), "Acme.zip")
	does(t, by(acme, plan.Seal, ""), "Acme")

	kit.Write("", "Acme/LICENSE", []byte("Some rights"))
	for _, c := range []struct {
		order
		path string
	}{
		{by(acme, plan.Seal, "sealed.zip"), "Acme"},
		{by(acme, plan.Seal, ""), "Acme"},
		{by(acme, plan.Sign, "").replacing(), "Theirs.otf"},
		{by(acme, plan.Remove, ""), "Theirs.otf"},
		{by(acme, plan.Repair, "taken"), "Stray.otf"},
		{by(acme, plan.Repair, ""), "Stray.otf"},
	} {
		refuses(t, "no backup can be kept", c.order, c.path)
		c.NoBackup = true
		if does(t, c.order, c.path) == nil {
			t.Errorf("%s of %s changed nothing", c.Action, c.path)
		}
	}
}

func TestNoFolderIsMadeWithAFilesName(t *testing.T) {
	inTree(t, shipped())
	for out := range strings.FieldsSeq("Acme-1.0.tar.xz Acme.TGZ Acme.txz Acme.tar.lzo Acme.7z Acme.dmg Bold.otf") {
		refuses(t, "would make a folder of it", by(acme, plan.Seal, out), "Acme")
	}
	refuses(t, "would make a folder of it", by(acme, plan.Sign, "signed.zip"), "Acme")
	for _, out := range []string{"Acme-1.0", "Acme.7z/"} {
		does(t, by(acme, plan.Seal, out), "Acme")
	}
}

func TestAnEditIsOneActionAndIsDoneWholeOrNotAtAll(t *testing.T) {
	inTree(t, map[string][]byte{"page/index": []byte("old"), "page/gone": []byte("old"), "page/same": []byte("same")})
	before := kit.FilesIn(".")
	anything := func([]byte) bool { return true }
	var named []string
	edit := change.Edit{
		Name: "Publish",
		Writes: []change.Export{
			{Path: "page/new/deep", Data: []byte("new")},
			{Path: "page/same", Data: []byte("same")},
			{Path: "page/index", Data: []byte("new"), Earlier: anything},
		},
		Removes: []string{"page/gone", "page/never"},
	}

	// The last file is saved by another program once the edit has looked at it.
	edit.Replacing = func([]string) { kit.Write("", "page/gone", []byte("saved meanwhile")) }
	if edit.Apply() == nil {
		t.Error("new work was removed")
	}
	same(t, kit.Differing(before, kit.FilesIn(".")), "page/gone")

	before = kit.FilesIn(".")
	edit.Replacing = func(paths []string) { named = paths }
	kit.Check(edit.Apply())
	same(t, named, "page/index", "page/gone")
	same(t, kit.Differing(before, kit.FilesIn(".")), "page/gone", "page/index", "page/new/deep")
	undoLast(t)
	same(t, kit.Differing(before, kit.FilesIn(".")))
	if _, err := os.Stat("page/new"); err == nil {
		t.Error("a folder was left")
	}

	withoutProfile(t)
	if err := edit.Apply(); !errors.As(err, new(plan.NoBackupsError)) {
		t.Errorf("without a profile, got %v", err)
	}
}
