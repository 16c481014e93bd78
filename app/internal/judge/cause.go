package judge

import (
	"bytes"
	"cmp"
	"errors"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// Cause is the likely, innocent reason why a file is not what it should be. It
// softens no verdict. The zero value is none.
type Cause int

// The causes.
const (
	LineEnds   Cause = iota + 1 // it would match with other line ends
	WebPage                     // a page was saved in its place
	LFSPointer                  // git checked it out without Git LFS
)

// maxConverted is the largest text that is tried with other line ends. It holds a
// list of 50,000 files.
const maxConverted = 8 << 20

// findCause sets the Cause of a file that has its verdict. listed is its hash in
// the release's list, if it is there.
func (ins *Inspector) findCause(f *File, c *Content, listed string) {
	if !errors.Is(c.NotFont, sfnt.ErrNotFont) {
		return
	}
	mislabelled := !f.ByList && f.Label != nil && f.Label.Status == dsig.Modified
	changed := f.Differs || mislabelled
	if changed {
		for _, converted := range withOtherLineEnds(f.Input) {
			if f.Differs && hasSHA256(converted, listed) || mislabelled && ins.fitsLabel(f.Input, converted) {
				f.Cause = LineEnds
				return
			}
		}
	}
	kind := source.KindOf(f.Name)
	neverAPage := kind == source.Font || kind == source.Archive || source.HasExtension(f.Name, ".pdf")
	if !changed && (f.Damage == nil || !neverAPage) {
		return
	}
	standIn := f.StandIn()
	switch {
	case standIn == source.LFSPointer:
		f.Cause = LFSPointer
	case standIn == source.WebPage && neverAPage:
		f.Cause = WebPage
	default:
		return
	}
	if f.Damage != nil {
		f.Font.Reason = "not " + cmp.Or(promises[kind], "what its name says") + " but " + standIn.What()
	}
}

var promises = map[source.Kind]string{source.Font: "an OpenType font", source.Archive: "an archive"}

// withOtherLineEnds returns a text file with Unix's line ends and with Windows's,
// where that changes it. Like git, it takes a file with a zero byte for no text.
func withOtherLineEnds(in source.Input) (texts []*Content) {
	data, err := source.Read(in.FS, in.Name, maxConverted)
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return nil
	}
	unix := bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	windows := bytes.ReplaceAll(unix, []byte("\n"), []byte("\r\n"))
	for _, text := range [][]byte{unix, windows} {
		if !bytes.Equal(text, data) {
			texts = append(texts, &Content{Data: text})
		}
	}
	return texts
}

func hasSHA256(c *Content, want string) bool {
	sum, err := c.SHA256()
	return err == nil && sum == want
}

func (ins *Inspector) fitsLabel(in source.Input, c *Content) bool {
	report, err := ins.verifyLabel(in, c)
	return err == nil && report.Status.Intact()
}
