package listing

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

// ToSign returns the fonts that lack a whole signature by cert, which may be
// nil. Damaged ones stay in, so that the summary accounts for them.
func ToSign(files []*judge.File, cert *x509.Certificate) []*judge.File {
	return keep(Fonts(files), func(f *judge.File) bool { return cert == nil || !finished(f, cert) })
}

// finished is false of a signature from before an intermediate joined the
// identity, since customers can't confirm that one.
func finished(f *judge.File, cert *x509.Certificate) bool {
	at := slices.IndexFunc(f.Own, func(chain []*x509.Certificate) bool { return chain[0].Equal(cert) })
	return f.SignedBy(cert) && (at < 0 || !slices.ContainsFunc(f.Signatures(), func(s judge.Signature) bool {
		lacks := func(c *x509.Certificate) bool { return !slices.ContainsFunc(s.Certificates, c.Equal) }
		return s.InLabel == f.TakesLabel() && cert.Equal(s.Certificate) && slices.ContainsFunc(f.Own[at][1:], lacks)
	}))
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
