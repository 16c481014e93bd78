package listing

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

func judgedFont(path string) *judge.File {
	path = filepath.FromSlash(path)
	return &judge.File{Input: source.Input{Path: path, Relative: filepath.Base(path)}, RealPath: path, Format: sfnt.WOFF, Font: &dsig.Report{Status: dsig.Unsigned}}
}

func release(path string, names ...string) *Release {
	r := &Release{Release: &judge.Release{Tree: &source.Tree{Input: source.Input{Path: filepath.FromSlash(path)}}}}
	for _, name := range names {
		r.Files = append(r.Files, judgedFont(path+"/"+name))
	}
	return r
}

// drawn gives the rows in a line: [release] open/ closed/… file.
func drawn(l *List) string {
	var all []string
	for _, r := range l.Rows() {
		switch {
		case r.Kind == ReleaseRow:
			all = append(all, "["+r.Name+"]")
		case r.Kind == FileRow:
			all = append(all, r.Name)
		case r.Open:
			all = append(all, r.Name+"/")
		default:
			all = append(all, r.Name+"/…")
		}
	}
	return strings.Join(all, " ")
}

func names(files []*judge.File) string {
	var all []string
	for _, f := range files {
		all = append(all, f.Relative)
	}
	return strings.Join(all, " ")
}

func large() *Release {
	var all []string
	for i := range 16 {
		all = append(all, fmt.Sprintf("%s/%02d", []string{"OTF", "TTF"}[i/8], i))
	}
	return release("/r", all...)
}

func TestRowsAreGroupedByFolder(t *testing.T) {
	for name, c := range map[string]struct {
		release *Release
		view    View
		want    string
	}{
		"files at the top come first":    {release("/r", "web/woff/b", "z", "OTF/a"), View{}, "x [r] z OTF/ a web/woff/ b"},
		"a zip's top folder is left out": {release("/r.zip", "Acme/OTF/a", "Acme/OTF2/b"), View{}, "x [r.zip] OTF/ a OTF2/ b"},
		"a lone folder needs no row":     {release("/r", "OTF/a", "OTF/b"), View{}, "x [r] a b"},
		"a large release starts closed":  {large(), View{}, "x [r] OTF/… TTF/…"},
		"a search looks into folders":    {large(), View{Query: "12"}, "[r] TTF/ 12"},
		"and hides a release":            {large(), View{Query: "x"}, "x"},
		"another order is flat":          {release("/r", "OTF/a", "TTF/b"), View{Order: BySize}, "x [r] OTF/a TTF/b"},
		"an empty release has its row":   {release("/r"), View{}, "x [r]"},
	} {
		var l List
		l.Put(judgedFont("/r2/x"))
		l.PutRelease(c.release)
		l.Show(c.view)
		if drawn(&l) != c.want {
			t.Errorf("%s: got %q, want %q", name, drawn(&l), c.want)
		}
	}
}

func TestAReleaseIsReplacedAndClosedWhole(t *testing.T) {
	var l List
	l.PutRelease(release("/r", "a", "b", "sub/c"))
	for _, step := range []struct {
		act  func()
		want string
	}{
		{func() { l.Close(l.All()...) }, "[r] a b sub/ c"},
		{func() { l.PutRelease(release("/r", "a", "sub/d")) }, "[r] a sub/ d"},
		{func() { l.PutRelease(release("/r/sub", "d")) }, "[sub] d"},
		{func() { l.PutRelease(release("/s", "e")) }, "[sub] d [s] e"},
		{func() { l.CloseRelease(l.Releases()[0]) }, "[s] e"},
	} {
		step.act()
		if drawn(&l) != step.want {
			t.Fatalf("got %q, want %q", drawn(&l), step.want)
		}
	}
}

func TestTheBatchIsTheReleaseUntilItIsNarrowed(t *testing.T) {
	for name, c := range map[string]struct {
		act           func(*List)
		chosen, batch string
		whole         bool
	}{
		"the release's row":                    {func(l *List) { l.Select(1) }, "a b c", "a b c", true},
		"a folder's row":                       {func(l *List) { l.Select(2) }, "a b", "a b c", true},
		"one of its fonts":                     {func(l *List) { l.Select(3) }, "a", "a b c", true},
		"a loose font":                         {func(l *List) { l.Select(0) }, "x", "x", false},
		"a range":                              {func(l *List) { l.Select(4); l.Extend(6) }, "b c", "b c", false},
		"a closed folder":                      {func(l *List) { l.Fold(4, false); l.Select(4); l.Toggle(2) }, "a b c", "a b c", false},
		"a filter":                             {func(l *List) { l.Select(3); l.Extend(4); l.Show(View{Query: "b"}) }, "b", "a b", false},
		"a filter that was cleared":            {func(l *List) { l.Select(3); l.Extend(4); l.Show(View{Query: "c"}); l.Show(View{}) }, "a b", "a b", false},
		"a filter that hides the current font": {func(l *List) { l.Select(3); l.Show(View{Query: "x"}) }, "", "a b c", true},
		"all that a filter shows":              {func(l *List) { l.Select(3); l.Show(View{Query: "b"}); l.SelectAll() }, "b", "a b c", true},
		"a right click in a range":             {func(l *List) { l.Select(4); l.Extend(6); l.Point(4) }, "b c", "b c", false},
		"a right click outside it":             {func(l *List) { l.Select(4); l.Extend(6); l.Point(3) }, "a", "a b c", true},
	} {
		var l List
		l.Put(judgedFont("/x"))
		l.PutRelease(release("/r", "OTF/a", "OTF/b", "TTF/c"))
		c.act(&l)
		if names(l.Chosen()) != c.chosen || names(l.Batch()) != c.batch || (l.Whole() != nil) != c.whole {
			t.Errorf("%s: chosen %q, batch %q, whole %v", name, names(l.Chosen()), names(l.Batch()), l.Whole() != nil)
		}
	}
}

func TestAFilterLeavesTheBatchAsItIs(t *testing.T) {
	var l List
	l.PutRelease(release("/r", "a", "b", "c"))
	for _, last := range []int{1, 2} {
		l.Show(View{})
		l.Select(1)
		l.Extend(last)
		before := l.Batch()
		l.Show(View{Query: "c"})
		if after := l.Batch(); len(after) != len(before) || &after[0] != &before[0] {
			t.Errorf("the batch %q became %q, or a copy", names(before), names(after))
		}
	}
}

func TestRevealOpensWhateverHidesAFile(t *testing.T) {
	var l List
	r := large()
	l.PutRelease(r)
	l.Show(View{Query: "nothing"})
	if !l.Reveal(r.Files[9].Path) || l.Current() != r.Files[9] {
		t.Errorf("the current row is %q of %q", l.CurrentRow().Name, drawn(&l))
	}
}

func TestAClosedFolderShowsItsWorstNews(t *testing.T) {
	var l List
	r := large()
	r.Files[1].Font.Status, r.Files[2].Font.Status = dsig.Modified, dsig.Malformed
	l.PutRelease(r)
	if bad, fine := l.Rows()[1].Caption(), l.Rows()[2].Caption(); bad != (report.Badge{Word: "Damaged: 1 of 8", Tone: report.Bad}) || fine.Word != "8 files" {
		t.Errorf("got %v and %v", bad, fine)
	}
	for i, f := range r.Files[8:] {
		f.Font.Status = dsig.Trusted
		l.PutRelease(r)
		if got := l.Rows()[2].Caption(); (got.Tone == report.Good) != (i == 7) {
			t.Errorf("with %d of 8 signed, got %v", i+1, got)
		}
	}
}
