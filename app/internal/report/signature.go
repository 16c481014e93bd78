package report

import (
	"crypto"
	"crypto/x509"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
)

// SignerName returns a signer's name, marked as a mere claim unless trusted.
func SignerName(cert *x509.Certificate, status dsig.Status) string {
	switch {
	case cert == nil:
		return "Unknown"
	case status == dsig.Trusted:
		return text.Visible(trust.Name(cert))
	}
	return "“" + text.Visible(trust.Name(cert)) + "” (not confirmed)"
}

// SignatureFacts describes one of the file's signatures.
func SignatureFacts(f *judge.File, s judge.Signature) []Fact {
	var digest, source, lock, revocation string
	if s.Digest != 0 {
		digest = s.Digest.String()
	}
	if s.InLabel && f.ByList {
		source = "The seal of its release, " + filepath.Base(f.LabelPath())
	} else if s.InLabel {
		source = "The label " + filepath.Base(f.LabelPath())
	} else if lock = "Open: others may add their signatures"; f.Font.Locked {
		lock = "Locked: no further signatures"
	}
	if s.Inner {
		source, lock = "Inside another signature, so it has no part in the verdict", ""
	}
	if r := s.Revocation; r != nil {
		revocation = map[trust.RevocationStatus]string{trust.Good: "Good", trust.Revoked: "Revoked", trust.Unknown: "Could not check"}[r.Status] + ": " + r.Detail
	} else if s.Status.Intact() {
		revocation = "Not checked"
	}
	signer := SignerName(s.Certificate, s.Status)
	if s.Status == dsig.Untrusted && s.MadeBy(f.Own) {
		signer = CertificateName(s.Certificate) + " (your key)"
	}
	all := []Fact{
		{"Signer", signer}, {"From", source}, {"Description", s.Description}, {"Web address", s.URL},
		{"Time stamp", stampText(s.Timestamp)}, {"Digest", digest}, {"Lock", lock}, {"Revocation", revocation},
	}
	if len(f.Signatures()) > 1 {
		all = slices.Insert(all, 1, Fact{"Verdict", strings.TrimSuffix(BadgeOf(s.Status).Word+": "+s.Reason, ": ")})
	}
	for _, c := range s.CounterSignatures {
		all = append(all, Fact{"Counter-signed", strings.TrimSuffix(SignerName(c.Certificate, c.Status)+": "+c.Reason, ": ")})
	}
	return facts(all...)
}

func stampText(stamp *dsig.Timestamp) string {
	switch {
	case stamp == nil:
		return "None, so the signature ends with its certificate"
	case !stamp.Intact:
		return "Broken: " + stamp.Reason
	}
	kind := map[dsig.TimestampKind]string{dsig.RFC3161: "RFC 3161", dsig.Authenticode: "Authenticode"}[stamp.Kind]
	if !stamp.Trusted {
		return fmt.Sprintf("%s (%s), not confirmed: %s", stamp.Time.Format(moment), kind, stamp.Reason)
	}
	return fmt.Sprintf("%s (%s)", stamp.Time.Format(moment), kind)
}

// NamedChain is a chain with what it is the chain of.
type NamedChain struct {
	Of   string
	Tone Tone // good only if the chain is, and so is what it vouches for
	trust.Chain
}

// Chains returns the chains of the signer, the time stamp and counter-signers.
func Chains(s judge.Signature) []NamedChain {
	tone := map[bool]Tone{true: Good, false: Neutral}
	chains := []NamedChain{{"Signer", tone[s.Status == dsig.Trusted], s.Chain}}
	if s.Timestamp != nil {
		chains = append(chains, NamedChain{"Time stamp", tone[s.Timestamp.Trusted], s.Timestamp.Chain})
	}
	for _, c := range s.CounterSignatures {
		chains = append(chains, NamedChain{"Counter-signer", tone[c.Status == dsig.Trusted], c.Chain})
	}
	return slices.DeleteFunc(chains, func(c NamedChain) bool { return len(c.Certificates) == 0 })
}

// DigestName returns a hash's name in flags, settings and JSON, such as "sha256".
func DigestName(hash crypto.Hash) string {
	return strings.ToLower(strings.ReplaceAll(hash.String(), "-", ""))
}
