package report

import (
	"crypto"
	"crypto/x509"
	"fmt"
	"path/filepath"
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

// SignerOf names the signer of one of the file's signatures, as the user should
// see it: their own key is never a mere claim.
func SignerOf(f *judge.File, s *dsig.Signature) string {
	switch {
	case s.Status == dsig.Trusted:
		return SignerName(s.Certificate, s.Status)
	case f.Owns(s):
		return CertificateName(s.Certificate) + " (your key)"
	case s.Status == dsig.Invalid && f.HoldsKeyOf(s.Certificate):
		return "“" + CertificateName(s.Certificate) + "” (your certificate, on a signature that does not hold)"
	}
	return SignerName(s.Certificate, s.Status)
}

// SignatureFacts describes one of the file's signatures.
func SignatureFacts(f *judge.File, s judge.Signature) []Fact {
	var digest, verdict string
	if s.Digest != 0 {
		digest = s.Digest.String()
	}
	if len(f.Signatures()) > 1 {
		verdict = withReason(BadgeOf(s.Status).Word, s.Reason)
	}
	all := []Fact{
		{"Signer", SignerOf(f, s.Signature)},
		{"Verdict", verdict},
		{"From", placeText(f, s)},
		{"Description", s.Description},
		{"Web address", s.URL},
		{"Time stamp", stampText(s.Timestamp)},
		{"Digest", digest},
		{"Lock", lockText(f, s)},
		{"Revocation", revocationText(s)},
	}
	for _, c := range s.CounterSignatures {
		name := SignerName(c.Certificate, c.Status)
		if c.Status != dsig.Trusted && c.Status.Intact() && f.HoldsKeyOf(c.Certificate) {
			name = CertificateName(c.Certificate) + " (your key)"
		}
		all = append(all, Fact{"Counter-signed", withReason(name, c.Reason)})
	}
	return facts(all...)
}

func withReason(what, reason string) string {
	if reason == "" {
		return what
	}
	return what + ": " + reason
}

// placeText says where a signature is kept, unless that is simply in the font.
func placeText(f *judge.File, s judge.Signature) string {
	switch {
	case s.Inner:
		return "Inside another signature, so it has no part in the verdict"
	case s.InLabel && f.ByList:
		return "The seal of its release, " + filepath.Base(f.LabelPath())
	case s.InLabel:
		return "The label " + filepath.Base(f.LabelPath())
	}
	return ""
}

func lockText(f *judge.File, s judge.Signature) string {
	switch {
	case s.Inner || s.InLabel:
		return ""
	case f.Font.Locked:
		return "Locked: no further signatures"
	}
	return "Open: others may add their signatures"
}

var revocationWords = map[trust.RevocationStatus]string{trust.Good: "Good", trust.Revoked: "Revoked", trust.Unknown: "Could not check"}

func revocationText(s judge.Signature) string {
	switch {
	case s.Revocation != nil:
		return withReason(revocationWords[s.Revocation.Status], s.Revocation.Detail)
	case s.Status.Intact():
		return "Not checked"
	}
	return ""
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

// DigestName returns a hash's name in flags, settings and JSON, such as "sha256".
func DigestName(hash crypto.Hash) string {
	return strings.ToLower(strings.ReplaceAll(hash.String(), "-", ""))
}
