package change

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/label"
	"github.com/fontseal/fontseal/dsig/trust"
)

// makeLabel returns the verified label for a file that is, or will be, at path.
// A label that is there already is treated as a font's signature would be.
func (r *Request) makeLabel(path string, content *judge.Content) ([]byte, error) {
	name, cert := filepath.Base(path), r.Signer.Certificates[0]
	verify := func(labels []*label.Label, err error) *dsig.Report {
		var verdict *dsig.Report
		if err == nil {
			verdict, err = content.VerifyLabels(labels, name, dsig.VerifyOptions{})
		}
		if err != nil {
			return &dsig.Report{Status: dsig.Malformed, Reason: err.Error()}
		}
		return verdict
	}
	labels, err := source.OnDisk(path).Labels()
	switch exists := !errors.Is(err, fs.ErrNotExist); {
	case exists && r.Options.Mode == dsig.Add:
		if old := verify(labels, err); !old.Status.Intact() || len(labels) > 1 {
			return nil, errors.New("a signature can be added only to a single, intact label")
		}
	case exists && r.Options.Mode == dsig.Refuse:
		if err := needConsent(judge.LabelSigners(verify(labels, err)), cert); err != nil {
			return nil, err
		}
		fallthrough
	default:
		if err := content.Stream(func(r io.Reader) error {
			fresh, err := label.New(name, trust.Name(cert), r)
			labels = []*label.Label{fresh}
			return err
		}); err != nil {
			return nil, err
		}
	}
	if err := labels[0].Sign(r.Signer); err != nil {
		return nil, err
	}
	made := label.Format(labels...)
	if verdict := verify(label.Parse(made)); !verdict.Status.Intact() {
		return nil, fmt.Errorf("the label would not verify (%s)", verdict.Status)
	}
	return made, nil
}
