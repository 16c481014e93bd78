// Package timestamp reads and requests the two kinds of time stamp that fonts
// carry: RFC 3161 tokens, and Authenticode's older counter-signatures. It checks
// their cryptography and leaves their chains to package trust.
package timestamp

import (
	"bytes"
	"crypto"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/ber"
)

var (
	// OIDToken is the unsigned attribute in which Authenticode keeps a token.
	OIDToken = ber.MustOID("1.3.6.1.4.1.311.3.3.1")

	oidTSTInfo              = ber.MustOID("1.2.840.113549.1.9.16.1.4")
	oidSigningCertificate   = ber.MustOID("1.2.840.113549.1.9.16.2.12")
	oidSigningCertificateV2 = ber.MustOID("1.2.840.113549.1.9.16.2.47")
)

// Stamp is as much of a time stamp as could be read.
type Stamp struct {
	Time         time.Time
	Certificate  *x509.Certificate
	Certificates []*x509.Certificate // to build its chain from
	Weak         bool                // it rests on MD5 or SHA-1

	nonce []byte
}

// Within reports whether the stamped time falls in a certificate's life.
func (s Stamp) Within(cert *x509.Certificate) bool {
	return !s.Time.Before(cert.NotBefore) && !s.Time.After(cert.NotAfter)
}

// Stamps reports whether a certificate has the time-stamping usage.
func Stamps(cert *x509.Certificate) bool {
	return slices.Contains(cert.ExtKeyUsage, x509.ExtKeyUsageTimeStamping)
}

// FromToken reads an RFC 3161 token. The error is nil if the token is intact
// and was made for signature. It adds others to the token's own certificates.
func FromToken(token, signature []byte, others []*x509.Certificate) (stamp Stamp, err error) {
	sd, err := cms.Parse(token)
	if err != nil {
		return stamp, err
	}
	if sd.ContentType != oidTSTInfo {
		return stamp, fmt.Errorf("it has the content type %s, not that of a time stamp", sd.ContentType)
	}
	content, err := sd.Content.Octets()
	if err != nil {
		return stamp, err
	}
	info := ber.NewReader(content).Enter(ber.Sequence)
	info.Next(ber.Integer) // version
	info.OID()             // policy
	hash, imprint, err := cms.ReadDigest(info)
	if err != nil {
		return stamp, err
	}
	info.Next(ber.Integer) // serialNumber
	stamp.Time, err = readTime(info.Next(ber.GeneralizedTime))
	if err != nil {
		return stamp, err
	}
	info.Optional(ber.Sequence) // accuracy
	info.Optional(ber.Boolean)  // ordering
	stamp.nonce = info.Optional(ber.Integer).Body
	stamp.Weak = cms.Weak(hash) || cms.Weak(sd.Signer.Hash)
	stamp.Certificates = slices.Concat(sd.Certificates, others)
	stamp.Certificate, err = sd.Signer.Certificate(stamp.Certificates)
	if err != nil {
		return stamp, err
	}
	if !bytes.Equal(imprint, cms.Sum(hash, signature)) {
		return stamp, errors.New("it was made for another signature")
	}
	if err := sd.Verify(stamp.Certificate, content); err != nil {
		return stamp, err
	}
	return stamp, checkSigningCertificate(sd.Signer, stamp.Certificate)
}

// checkSigningCertificate holds a token to the certificate that it names in its
// signed attributes (RFC 2634, RFC 5035), where it names one.
func checkSigningCertificate(signer *cms.Signer, cert *x509.Certificate) error {
	for kind, hash := range map[ber.OID]crypto.Hash{oidSigningCertificate: crypto.SHA1, oidSigningCertificateV2: crypto.SHA256} {
		value := signer.Attribute(kind)
		if value.Raw == nil {
			continue
		}
		id := ber.NewReader(value.Body).Enter(ber.Sequence).Enter(ber.Sequence)
		if algorithm := id.Optional(ber.Sequence); algorithm.Raw != nil {
			var err error
			hash, err = cms.HashOf(id.Within(algorithm).OID())
			if err != nil {
				return err
			}
		}
		if !bytes.Equal(id.Next(ber.OctetString).Body, cms.Sum(hash, cert.Raw)) {
			return errors.New("it names another certificate than the one it carries")
		}
	}
	return nil
}

// FromCounterSignature reads an Authenticode time stamp made by cert. The error
// is nil if the stamp is intact and was made for signature.
func FromCounterSignature(counter *cms.Signer, cert *x509.Certificate, signature []byte, certs []*x509.Certificate) (stamp Stamp, err error) {
	stamp = Stamp{Certificate: cert, Certificates: certs, Weak: cms.Weak(counter.Hash)}
	stamp.Time, err = readTime(counter.Attribute(cms.OIDSigningTime))
	if err != nil {
		return stamp, err
	}
	return stamp, counter.VerifyCounter(cert, signature)
}

func readTime(e ber.Element) (time.Time, error) {
	// Some servers end a fraction of a second in zeros, which encoding/asn1 refuses.
	if t, err := time.Parse("20060102150405Z0700", string(e.Body)); err == nil && e.Tag == ber.GeneralizedTime {
		return t.UTC(), nil
	}
	var t time.Time
	if _, err := asn1.Unmarshal(e.Raw, &t); err != nil {
		return time.Time{}, errors.New("it holds no readable time")
	}
	return t.UTC(), nil
}
