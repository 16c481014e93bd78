package cms

import (
	"crypto"
	"crypto/rsa"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"fmt"

	"go.mozilla.org/pkcs7"

	"github.com/fontseal/fontseal/internal/ber"
)

// signingOIDs holds the digest and the ECDSA algorithm for each hash that new
// signatures may use.
var signingOIDs = map[crypto.Hash]struct{ digest, ecdsa asn1.ObjectIdentifier }{
	crypto.SHA256: {pkcs7.OIDDigestAlgorithmSHA256, pkcs7.OIDDigestAlgorithmECDSASHA256},
	crypto.SHA384: {pkcs7.OIDDigestAlgorithmSHA384, pkcs7.OIDDigestAlgorithmECDSASHA384},
	crypto.SHA512: {pkcs7.OIDDigestAlgorithmSHA512, pkcs7.OIDDigestAlgorithmECDSASHA512},
}

// CheckSigningHash refuses a hash that new signatures may not use.
func CheckSigningHash(hash crypto.Hash) error {
	if _, ok := signingOIDs[hash]; !ok {
		return fmt.Errorf("signing with %s is not supported; use SHA-256, SHA-384 or SHA-512", hash)
	}
	return nil
}

// Message is what Sign signs.
type Message struct {
	Hash       crypto.Hash
	Hashed     []byte   // the bytes that messageDigest is taken over
	Type       ber.OID  // of the content; empty for a counter-signature
	Content    []byte   // the encoded content; nil for a counter-signature
	Attributes [][]byte // signed, besides contentType and messageDigest
}

// Sign returns a packet signed by key, whose certificate is chain[0].
//
// pkcs7's AddSigner takes no crypto.Signer and always adds a signingTime. So
// the encoded attributes, which are what PKCS#7 signs, go in as the data of
// SignWithoutAttr, and they and the content are then put in their places.
func Sign(key crypto.Signer, chain []*x509.Certificate, m Message) ([]byte, error) {
	if err := CheckSigningHash(m.Hash); err != nil {
		return nil, err
	}
	attributes := append([][]byte{EncodeAttribute(oidMessageDigest, ber.Encode(ber.OctetString, Sum(m.Hash, m.Hashed)))}, m.Attributes...)
	if m.Type != "" {
		attributes = append(attributes, EncodeAttribute(OIDContentType, m.Type.Encode()))
	}
	signed := ber.EncodeSet(ber.Set, attributes...)
	builder, err := pkcs7.NewSignedData(signed)
	if err != nil {
		return nil, err
	}
	_, isRSA := key.Public().(*rsa.PublicKey)
	builder.SetDigestAlgorithm(signingOIDs[m.Hash].digest)
	builder.SetEncryptionAlgorithm(signingOIDs[m.Hash].ecdsa)
	if isRSA {
		builder.SetEncryptionAlgorithm(pkcs7.OIDEncryptionAlgorithmRSA)
	}
	if err := builder.SignWithoutAttr(chain[0], key, pkcs7.SignerInfoConfig{}); err != nil {
		return nil, fmt.Errorf("the key did not sign: %w", err)
	}
	for _, cert := range Related(chain[1:], chain[0]) {
		builder.AddCertificate(cert)
	}

	builder.Detach()
	data := builder.GetSignedData()
	signer := &data.SignerInfos[0]
	// Microsoft's signer writes NULL parameters, which pkcs7 leaves out.
	data.DigestAlgorithmIdentifiers[0].Parameters = asn1.NullRawValue
	signer.DigestAlgorithm.Parameters = asn1.NullRawValue
	if isRSA {
		signer.DigestEncryptionAlgorithm.Parameters = asn1.NullRawValue
	}
	_, err = asn1.UnmarshalWithParams(signed, &signer.AuthenticatedAttributes, "set")
	if m.Content != nil {
		_, typeErr := asn1.Unmarshal(m.Type.Encode(), &data.ContentInfo.ContentType)
		err = errors.Join(err, typeErr)
		data.ContentInfo.Content = asn1.RawValue{FullBytes: ber.Encode(ber.Explicit, m.Content)}
	}
	if err != nil {
		return nil, err
	}
	return builder.Finish()
}
