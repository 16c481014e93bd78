package judge

import (
	"crypto/x509"
	"slices"

	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/sfnt"
)

// Signature is a signature in the font or in its label.
type Signature struct {
	*dsig.Signature
	InLabel bool
	Inner   bool // nested in another, so that it has no part in the verdict
}

// Signatures returns the font's signatures, then its label's.
func (f *File) Signatures() (all []Signature) {
	for _, report := range f.Reports() {
		for i := range report.Signatures {
			s := &report.Signatures[i]
			all = append(all, Signature{s, report == f.Label, false})
			for n := range s.Nested {
				all = append(all, Signature{&s.Nested[n], false, true})
			}
		}
	}
	return all
}

// MadeBy reports whether the signature is intact and is that of a known signer.
// Each of those is a certificate followed by its chain.
func (s Signature) MadeBy(known [][]*x509.Certificate) bool {
	return s.Status.Intact() && MadeWithKeyOf(s.Signature, known)
}

// MadeWithKeyOf is the one answer to "is this signature mine?". It reports whether a known signer made a signature, whatever has
// become of the file since.
func MadeWithKeyOf(s *dsig.Signature, known [][]*x509.Certificate) bool {
	if !s.Holds() || s.Certificate == nil || trust.CheckKey(s.Certificate) != nil {
		return false
	}
	chain := append([]*x509.Certificate{s.Certificate}, s.Certificates...)
	// Issuers that are trusted can stand in for any that a known chain lacks.
	var issuers []*x509.Certificate
	if s.Chain.Anchored && s.Chain.Problem == nil {
		issuers = s.Chain.Certificates[1:]
	}
	return slices.ContainsFunc(known, func(signer []*x509.Certificate) bool {
		return trust.SameSigner(slices.Concat(signer, issuers), chain)
	})
}

// VouchedForBy reports whether a known signer made an intact signature that gives
// the file its verdict. A counter-signature or a nested one never does.
func (f *File) VouchedForBy(known [][]*x509.Certificate) bool {
	verdict := f.Verdict()
	return slices.ContainsFunc(verdict.Signatures, func(s dsig.Signature) bool {
		return s.Status == verdict.Status && Signature{Signature: &s}.MadeBy(known)
	})
}

// Reports returns the font's report and the label's, of those that there are.
func (f *File) Reports() []*dsig.Report {
	return slices.DeleteFunc([]*dsig.Report{f.Font, f.Label}, func(r *dsig.Report) bool { return r == nil })
}

// HasSignature reports whether signing the file would be signing it again.
func (f *File) HasSignature() bool { return len(f.Signers) > 0 }

// SignerChains is dsig.SignerChains for a file that was judged with its Signers.
func (f *File) SignerChains() [][]*x509.Certificate {
	var carried []*x509.Certificate
	for _, s := range f.Signatures() {
		carried = append(carried, s.Certificates...)
	}
	var chains [][]*x509.Certificate
	for _, signer := range f.Signers {
		chains = append(chains, append([]*x509.Certificate{signer}, carried...))
	}
	return chains
}

// Others names the signers that are not own, which may be nil. Each is a
// certificate followed by its chain, as from dsig.SignerChains.
func Others(signers [][]*x509.Certificate, own []*x509.Certificate) (names []string) {
	for _, signer := range signers {
		name := "an unknown signer"
		if signer[0] != nil {
			name = "“" + trust.Name(signer[0]) + "”"
			if len(own) > 0 && own[0] != nil && trust.Name(own[0]) == trust.Name(signer[0]) {
				name += " with another key"
			}
		}
		if !trust.SameSigner(own, signer) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// MissingRoot names the root whose absence keeps the file from being trusted.
func (f *File) MissingRoot() string { return f.chainLackingRoot().MissingRoot }

// WantedRoot returns the encoded name of that root, or nil.
func (f *File) WantedRoot() []byte {
	if chain := f.chainLackingRoot(); chain.MissingRoot != "" {
		return chain.Certificates[len(chain.Certificates)-1].RawIssuer
	}
	return nil
}

// chainLackingRoot returns the chain, the signer's or the stamp's, that a root could mend.
func (f *File) chainLackingRoot() trust.Chain {
	s := f.Verdict().Worst()
	if f.Status() != dsig.Untrusted || s == nil {
		return trust.Chain{}
	}
	switch {
	case !s.Chain.Anchored && InDate(s):
		return s.Chain
	case s.Chain.Anchored && !inDateNow(s) && inDateWhenStamped(s):
		return s.Timestamp.Chain
	}
	return trust.Chain{}
}

// Weak reports whether a signature rests on MD5, SHA-1 or a short RSA key.
func (f *File) Weak() bool {
	return slices.ContainsFunc(f.Signatures(), func(s Signature) bool { return len(s.Weaknesses) > 0 })
}

// RevocationUnknown reports whether a revocation check was asked for and could
// not be made.
func (f *File) RevocationUnknown() bool {
	return slices.ContainsFunc(f.Signatures(), func(s Signature) bool {
		return !s.Inner && s.Revocation != nil && s.Revocation.Status == trust.Unknown
	})
}

// signersAfterRepair leaves out a second DSIG that holds no signature, which a
// repair drops without asking.
func signersAfterRepair(font *sfnt.Font) []*x509.Certificate {
	chains := dsig.SignerChains(font)
	if len(chains) > 0 && len(font.Findings()) > 0 {
		if repaired, err := font.Repair(); err == nil {
			chains = dsig.SignerChains(repaired)
		}
	}
	return signersOf(chains)
}

// LabelSigners returns the certificate of each signature in a label, or nil for one
// that can't be read.
func LabelSigners(report *dsig.Report) []*x509.Certificate { return signersOf(LabelChains(report)) }

func signersOf(chains [][]*x509.Certificate) (certs []*x509.Certificate) {
	for _, chain := range chains {
		certs = append(certs, chain[0])
	}
	return certs
}

// LabelChains is dsig.SignerChains for a label.
func LabelChains(report *dsig.Report) (chains [][]*x509.Certificate) {
	if report == nil {
		return nil
	}
	for _, s := range report.Signatures {
		chains = append(chains, append([]*x509.Certificate{s.Certificate}, s.Certificates...))
	}
	if report.Status == dsig.Malformed {
		chains = append(chains, []*x509.Certificate{nil})
	}
	return chains
}
