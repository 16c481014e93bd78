package judge

import (
	"bytes"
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
}

// Signatures returns the font's signatures, then its label's.
func (f *File) Signatures() (all []Signature) {
	for _, report := range f.Reports() {
		for i := range report.Signatures {
			all = append(all, Signature{&report.Signatures[i], report == f.Label})
		}
	}
	return all
}

// Reports returns the font's report and the label's, of those that there are.
func (f *File) Reports() []*dsig.Report {
	return slices.DeleteFunc([]*dsig.Report{f.Font, f.Label}, func(r *dsig.Report) bool { return r == nil })
}

// HasSignature reports whether signing the file would be signing it again.
func (f *File) HasSignature() bool { return len(f.Signers) > 0 }

// SignedBy reports whether the file needs no signing by a certificate: it has
// that one's signature, and is intact.
func (f *File) SignedBy(cert *x509.Certificate) bool {
	return f.Status().Intact() && slices.ContainsFunc(f.Signatures(), func(s Signature) bool {
		return s.InLabel == f.TakesLabel() && cert.Equal(s.Certificate)
	})
}

// OtherSigners names those whose signatures the holder of cert, which may be
// nil, would discard by signing the file.
func (f *File) OtherSigners(cert *x509.Certificate) []string { return OtherSigners(f.Signers, cert) }

// OtherSigners names the signers other than own, which may be nil.
func OtherSigners(signers []*x509.Certificate, own *x509.Certificate) (names []string) {
	for _, signer := range signers {
		name := "an unknown signer"
		if signer != nil {
			name = "“" + trust.Name(signer) + "”"
		}
		if mine := signer != nil && own != nil && bytes.Equal(signer.RawSubjectPublicKeyInfo, own.RawSubjectPublicKeyInfo); !mine && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// MissingRoot names the root whose absence keeps the file from being trusted.
func (f *File) MissingRoot() string {
	s := f.Verdict().Worst()
	switch {
	case f.Status() != dsig.Untrusted:
		return ""
	case s.Chain.Anchored && s.Timestamp != nil && s.Timestamp.Intact:
		return s.Timestamp.Chain.MissingRoot
	}
	return s.Chain.MissingRoot
}

// Weak reports whether a signature rests on MD5 or SHA-1.
func (f *File) Weak() bool {
	return slices.ContainsFunc(f.Signatures(), func(s Signature) bool { return len(s.Weaknesses) > 0 })
}

// RevocationUnknown reports whether a revocation check was asked for and could
// not be made.
func (f *File) RevocationUnknown() bool {
	return slices.ContainsFunc(f.Signatures(), func(s Signature) bool {
		return s.Revocation != nil && s.Revocation.Status == trust.Unknown
	})
}

// signersAfterRepair leaves out a second DSIG that holds no signature, which a
// repair drops without asking.
func signersAfterRepair(font *sfnt.Font) []*x509.Certificate {
	signers := dsig.Signers(font)
	if len(signers) > 0 && len(font.Findings()) > 0 {
		if repaired, err := font.Repair(); err == nil {
			return dsig.Signers(repaired)
		}
	}
	return signers
}

// LabelSigners is dsig.Signers for a label.
func LabelSigners(report *dsig.Report) (certs []*x509.Certificate) {
	if report == nil {
		return nil
	}
	for _, s := range report.Signatures {
		certs = append(certs, s.Certificate)
	}
	if report.Status == dsig.Malformed {
		certs = append(certs, nil)
	}
	return certs
}
