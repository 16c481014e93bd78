// Package judge gives files their verdicts. It reads an fs.FS and nothing else,
// so a folder, a zip and the files dropped on a web page are all alike to it.
package judge

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/sfnt"
)

// Inspector judges files. The zero Inspector trusts no one.
type Inspector struct {
	// Roots is called only when a file has a signature, and must be cheap after
	// its first call.
	Roots func() *trust.Pool

	Own         [][]*x509.Certificate // the chains of the keys that the user holds
	Required    [][]*x509.Certificate // if any, one of these must have signed; see File.WrongSigner
	Revocations *trust.Revocations    // nil to stay off the network

	// OnPage, which may be nil, reports whether the user's check page knows a signer.
	OnPage func(dsig.Signature) bool

	Hashes     bool // fill File.SHA256
	Names      bool // fill File.Members and File.Signers
	NoTraits   bool // leave out each Member.Traits, which only a seal and the window use
	NoWebFonts bool // leave out each Traits.OutlineSum, which only holds a web font to its source
	Detail     bool // fill those, and all else that a bare verdict doesn't need
	Unpack     bool // look inside every WOFF2, as Names does, and not only a labelled one
	LabelsOnly bool // judge every file by its label alone
}

// Inspect judges the inputs on all cores and hands each result to emit, in
// order. When ctx ends, the rest are left out.
func (ins *Inspector) Inspect(ctx context.Context, inputs []source.Input, emit func(*File)) {
	ins.inspectAll(ctx, inputs, lists{}, emit)
}

// inspectAll adds to lists those that it lacks.
func (ins *Inspector) inspectAll(ctx context.Context, inputs []source.Input, lists lists, emit func(*File)) {
	ins.addLists(ctx, lists, inputs)
	limits := allowancesOf(ctx, inputs)
	batch.InOrder(len(inputs), 1, func(w *batch.Worker, i int) *File {
		if ctx.Err() != nil {
			return nil
		}
		f := ins.inspect(ctx, w, inputs[i], lists, limits[inputs[i].Root])
		f.Own = ins.Own
		f.OnPage = ins.onPage(f)
		if ins.Detail {
			f.RealPath = f.Input.RealPath()
		}
		return f
	}, func(f *File) {
		if f != nil {
			emit(f)
		}
	})
}

func (ins *Inspector) onPage(f *File) bool {
	if ins.OnPage == nil {
		return false
	}
	own := f.OwnSignature()
	return own != nil && ins.OnPage(*own)
}

// unjudged is the verdict on an input that gave no bytes.
func unjudged(in source.Input, err error) *File {
	return &File{
		Input: in, State: in.StateNow(), Unreadable: !IsFault(err), Damage: err,
		Font: &dsig.Report{Status: dsig.Malformed, Reason: err.Error()},
	}
}

// IsFault reports whether an error from Load speaks against the file, and not
// just of a path that can't be read.
func IsFault(err error) bool {
	return errors.Is(err, sfnt.ErrNotFont) || errors.As(err, new(source.Fault))
}

func (ins *Inspector) inspect(ctx context.Context, w *batch.Worker, in source.Input, lists lists, limit *allowance) *File {
	c, err := load(w, in, 1, limit)
	if err != nil {
		return unjudged(in, err)
	}
	f := &File{Input: in, State: in.StateOf(c.Info)}
	if err := ins.hashAndLabel(w, f, c, limit); err != nil {
		return unjudged(in, err)
	}
	named := ins.unpack(f, c)
	f.C2PA = c.HasC2PA()
	f.EOT = c.IsEOT()
	f.blocks = c.blocks()
	f.rejectedWOFF2 = c.rejected
	ins.judgeFont(f, c)
	if ins.Revocations != nil {
		for _, report := range f.Reports() {
			report.CheckRevocation(ctx, ins.Revocations)
		}
	}
	if ins.Detail || ins.Names {
		ins.describe(f, c, named)
	}
	var listedHash string
	if in.Listed != "" {
		above := lists.above(in)
		above.vouchFor(f)
		listedHash = above.hashes[in.Listed]
	}
	if f.Font == nil && f.Label == nil {
		f.Label = &dsig.Report{Status: dsig.Unsigned, Reason: "there is no label beside the file"}
	}
	f.showDamage(c)
	ins.findCause(f, c, listedHash)
	if len(ins.Required) > 0 && f.Status().Intact() {
		f.WrongSigner = !f.VouchedForBy(ins.Required) && !f.sealedBy(ins.Required)
	}
	return f
}

// hashAndLabel fills f.SHA256 and f.Label, where they are wanted.
func (ins *Inspector) hashAndLabel(w *batch.Worker, f *File, c *Content, limit *allowance) (err error) {
	if ins.Hashes || ins.Detail || f.Listed != "" {
		f.SHA256, err = c.SHA256()
	}
	if err != nil || !f.State.Label.Exists && f.Input.Label == "" {
		return err
	}
	cost := labelCost(f.State.Label.Size)
	if err := limit.spend(f.Input, f.State.Label.Size, cost); err != nil {
		return err
	}
	w.Need(cost)
	f.Label, err = ins.verifyLabel(f.Input, c)
	return err
}

// unpack returns the font that names can be read from, if that is wanted. A WOFF2
// that proves damaged inside is then no font.
func (ins *Inspector) unpack(f *File, c *Content) *font.File {
	wanted := ins.Detail || ins.Names || ins.Unpack || f.Label != nil
	if c.Font == nil || !wanted {
		return nil
	}
	named, err := font.Unpack(c.Font)
	c.rejectWOFF2(err)
	return named
}

// judgeFont leaves f.Font nil where the label or the list speaks alone.
func (ins *Inspector) judgeFont(f *File, c *Content) {
	vouched := f.Label != nil || f.Listed != ""
	switch {
	case ins.LabelsOnly, f.Plain, vouched && errors.Is(c.NotFont, sfnt.ErrNotFont) && !source.HasFontName(f.Name):
	case c.Font == nil:
		f.Damage = c.NotFont
		f.Font = &dsig.Report{Status: dsig.Malformed, Reason: c.NotFont.Error()}
	default:
		f.Format = c.Font.Format()
		f.Findings = c.Font.Findings()
		f.Damage = c.Font.Damage()
		// The roots are not loaded for a font with no room for a signature.
		const smallestSignature = 64
		var options dsig.VerifyOptions
		if record, _ := c.Font.DSIG(); record.Length >= smallestSignature {
			options = ins.options()
		}
		f.Font = dsig.Verify(c.Font, options)
	}
}

// showDamage keeps a label from hiding what is wrong with its font: it says only
// that the bytes are those that were labelled.
func (f *File) showDamage(c *Content) {
	var note string
	switch {
	case !f.ByLabel() || f.Label.Status == dsig.Unsigned:
	case f.Vouched && f.EOT && c.hasEOTHeader(): // it is listed as it is, and can't be repaired
	case c.Font == nil && (source.HasFontName(f.Name) || !errors.Is(c.NotFont, sfnt.ErrNotFont)):
		note = "the font is damaged: " + c.NotFont.Error()
	case c.Font == nil:
	case c.Font.Damage() != nil:
		note = "the font is damaged: " + c.Font.Damage().Error()
	case len(c.Font.Findings()) > 0:
		first := c.Font.Findings()[0]
		note = fmt.Sprintf("the font fails the check “%s” and needs a repair (%s)", first.Check, first)
	}
	if note != "" {
		f.Label = withNote(f.Label, note)
	}
}

func (ins *Inspector) options() (options dsig.VerifyOptions) {
	if ins.Roots != nil {
		options.Roots = ins.Roots()
	}
	return options
}

func (ins *Inspector) verifyLabel(in source.Input, c *Content) (*dsig.Report, error) {
	labels, err := in.Labels()
	if err != nil {
		return &dsig.Report{Status: dsig.Malformed, Reason: "the label can't be read: " + err.Error()}, nil
	}
	if in.IsList() {
		madeFor := labels[0].FileName()
		labels = sealLabels(labels)
		if len(labels) == 0 {
			reason := fmt.Sprintf("the label beside %s was made for another file, “%.200s”, so it is no seal", sums.Name, madeFor)
			return &dsig.Report{Status: dsig.Unsigned, Reason: reason}, nil
		}
	}
	return c.VerifyLabels(labels, filepath.Base(in.Name), ins.options())
}
