package family

import (
	"crypto/x509"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/internal/text"
)

func keep(files []*judge.File, wanted func(*judge.File) bool) []*judge.File {
	return slices.DeleteFunc(slices.Clone(files), func(f *judge.File) bool { return !wanted(f) })
}

// Fonts returns the files that are fonts, sound or not.
func Fonts(files []*judge.File) []*judge.File {
	return keep(files, func(f *judge.File) bool { return !f.Foreign() && !f.Gone() })
}

// ToSign returns the fonts that lack an intact signature by cert, which may be
// nil. Damaged ones stay in, so that the summary accounts for them.
func ToSign(files []*judge.File, cert *x509.Certificate) []*judge.File {
	return keep(Fonts(files), func(f *judge.File) bool { return cert == nil || !f.SignedBy(cert) })
}

// SignButton returns the main button's text for the files, and whether it has
// anything to do.
func SignButton(files []*judge.File, cert *x509.Certificate) (label string, enabled bool) {
	pending := keep(ToSign(files, cert), (*judge.File).Signable)
	switch {
	case len(pending) == 0 && slices.ContainsFunc(files, (*judge.File).Signable):
		return "Nothing left to sign", false
	case len(pending) == 0:
		return "Sign", false
	case len(keep(pending, (*judge.File).HasSignature)) == len(pending):
		return "Re-sign " + text.Count(len(pending), "font"), true
	}
	return "Sign " + text.Count(len(pending), "font"), true
}
