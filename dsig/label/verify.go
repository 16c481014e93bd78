package label

import (
	"crypto"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/text"
)

// Verify judges a file by its labels, with the verdicts and roots of a font. If
// some of the labels are for fileName, the others are ignored. The error is that
// of reading content.
//
// A signature that can't be checked, or that covers no hash of the file, is left
// out with a note. If that leaves none the verdict is Malformed, or Unsigned
// where the labels have no signature at all.
func Verify(labels []*Label, fileName string, content io.Reader, options dsig.VerifyOptions) (*dsig.Report, error) {
	if own := slices.DeleteFunc(slices.Clone(labels), func(l *Label) bool { return l.FileName() != fileName }); len(own) > 0 {
		labels = own
	}
	if options.Now.IsZero() {
		options.Now = time.Now()
	}
	actual, err := hashContent(labels, content)
	if err != nil {
		return nil, err
	}
	v := verifier{options: options, fileName: fileName, actual: actual}
	v.report = &dsig.Report{Status: dsig.Unsigned, Reason: "the label has no signature"}
	for _, l := range labels {
		if err := v.label(l); err != nil {
			return &dsig.Report{Status: dsig.Malformed, Reason: err.Error()}, nil
		}
	}
	if worst := v.report.Worst(); worst != nil {
		v.report.Status, v.report.Reason = worst.Status, worst.Reason
	}
	return v.report, nil
}

type verifier struct {
	options  dsig.VerifyOptions
	fileName string
	actual   fileHashes
	report   *dsig.Report
	tried    int
}

func (v *verifier) note(format string, value string) {
	if note := fmt.Sprintf(format, value); !slices.Contains(v.report.Notes, note) {
		v.report.Notes = append(v.report.Notes, note)
	}
}

// leaveOut records why something does not count.
func (v *verifier) leaveOut(what string, why error) {
	v.report.Status = dsig.Malformed
	v.report.Reason = what + ": " + why.Error()
	v.note("%s", v.report.Reason)
}

func (v *verifier) label(l *Label) error {
	for _, o := range l.options {
		if url := o.value.at(1).text; o.value.at(0).isSymbol("mandatory") && url != resinfoURL && url != sigblockURL {
			v.leaveOut("the label can't be used", fmt.Errorf("it needs the unknown extension %.200q", url))
			return nil
		}
	}
	block, _ := l.extension(sigblockURL)
	certs, err := v.certificates(attribution(block))
	if err != nil {
		return err
	}
	for _, n := range block {
		if !n.named("Signature") {
			continue
		}
		v.tried++
		if v.tried > maxSignatures {
			return fmt.Errorf("the label has more than the limit of %d signatures", maxSignatures)
		}
		if s, err := v.signature(l, n, certs); err != nil {
			v.leaveOut("a signature in the label does not count", err)
		} else {
			v.report.Signatures = append(v.report.Signatures, s)
		}
	}
	return nil
}

func (v *verifier) certificates(entries []node) (certs []*x509.Certificate, err error) {
	if len(entries) > cms.MaxCertificates {
		return nil, fmt.Errorf("the label holds more than the limit of %d certificates", cms.MaxCertificates)
	}
	const notChecked = "a certificate in the label %s, and was not checked"
	for _, entry := range entries {
		family := entry.at(0).unwrapped("").text
		cert, err := cms.ParseCertificate(entry.at(1).bytes())
		switch {
		case strings.Contains(family, "pgp"):
			v.note(notChecked, "is a PGP key")
		case family != x509URL:
			v.note(notChecked, "is of an unknown kind")
		case strings.Contains(entry.at(1).text, ":"):
			v.note(notChecked, "is only an address, which is never fetched")
		case err != nil:
			v.note(notChecked, "can't be read")
		default:
			certs = append(certs, cert)
		}
	}
	return certs, nil
}

// signature judges one signature. Its "on" field is not signed, and is not read.
func (v *verifier) signature(l *Label, n node, certs []*x509.Certificate) (s dsig.Signature, err error) {
	suiteURL := n.at(1).unwrapped("").text
	suite, known := suites[suiteURL]
	if !known {
		return s, fmt.Errorf("its suite %.200q is unknown, so it was not checked", suiteURL)
	}
	selected, err := readSelection(n)
	if err != nil {
		return s, err
	}
	signed := l.standalone(selected)
	stated, err := signed.fileHashes()
	if err != nil {
		return s, err
	}
	holders := suite.holders(n, certs)
	bare := suite.bareKey(n.find("ByKey"))
	if len(holders) == 0 && bare == nil {
		return s, errors.New("its key is not in the label, so it was not checked")
	}

	forms := signed.canonicalForms()
	field := n.find("SigCrypto")
	digests := [][]byte{cms.Sum(suite.hash, forms[0]), cms.Sum(suite.hash, forms[1])}
	madeBy := func(key crypto.PublicKey) bool {
		return slices.ContainsFunc(digests, func(digest []byte) bool { return suite.verifies(key, digest, field) })
	}
	s.Chain.Problem = errors.New("the label holds a bare key, with no certificate to say whose it is")
	setVerdict(&s, dsig.Untrusted, dsig.CauseChain, s.Chain.Problem.Error())
	holds := len(holders) == 0 && madeBy(bare)
	stamped, tokens := suite.stamped(n)
	for _, cert := range holders { // one key may have an old and a renewed certificate
		if holds && s.Status != dsig.Untrusted {
			break
		}
		made := madeBy(cert.PublicKey)
		if made || s.Certificate == nil {
			holds = made
			s = dsig.JudgeSigner(cert, certs, stamped, tokens, v.options)
		}
	}
	s.Digest = stated.strongest()
	s.Weaknesses = append(weaknesses(s.Digest, suite), s.Weaknesses...)
	switch {
	case s.Status == dsig.Malformed:
	case !holds:
		setVerdict(&s, dsig.Invalid, dsig.CauseCryptography, "the label was changed after it was signed, or was not signed with the key it names")
	case !stated.matchedBy(v.actual):
		setVerdict(&s, dsig.Modified, "", "")
	default:
		v.readStatement(signed, &s)
	}
	return s, nil
}

// readStatement weighs what an intact signature says. No time stamp outlasts the
// date that the signer set for the label.
func (v *verifier) readStatement(signed *Label, s *dsig.Signature) {
	if name := signed.FileName(); name != "" && name != v.fileName {
		v.note("the label was made for a file named “%.200s”", name)
	}
	if statement := strings.Join(ratingList(signed.ratings).tokens(nil), " "); signed.service != releaseService || statement != "( released 1 )" {
		v.note("the label does not say “released”; its signer states %.300s", statement+" under "+signed.service)
	}
	if until, ok := signed.option("exp"); ok {
		if end, _ := parseDate(until.text); v.options.Now.After(end) {
			setVerdict(s, dsig.Untrusted, dsig.CauseLabelExpired, "the label expired on "+end.Format(text.Date))
		}
	}
}

func setVerdict(s *dsig.Signature, status dsig.Status, cause dsig.Cause, reason string) {
	s.Status = status
	s.Cause = cause
	s.Reason = reason
	s.Detail = ""
}

func weaknesses(digest crypto.Hash, suite suite) (found []string) {
	if cms.Weak(digest) {
		found = append(found, fmt.Sprintf("the file's hash is %s", digest))
	}
	if cms.Weak(suite.hash) {
		found = append(found, fmt.Sprintf("the signature uses %s with %s", suite.key, suite.hash))
	}
	return found
}
