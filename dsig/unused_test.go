package dsig

import (
	"bytes"
	"crypto/x509"
	"crypto/x509/pkix"
	"slices"
	"testing"
	"time"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/dsig/internal/timestamp"
	"github.com/fontseal/fontseal/internal/ber"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// appendedAt returns the element with extra at the end of a descendant. The path
// has the index of each child on the way, and -1 for the last.
func appendedAt(der, extra []byte, path ...int) []byte {
	parts := kit.Parts(der)
	if len(path) == 0 {
		return ber.Encode(der[0], append(parts, extra)...)
	}
	at := (path[0] + len(parts)) % len(parts)
	parts[at] = appendedAt(parts[at], extra, path[1:]...)
	return ber.Encode(der[0], parts...)
}

func TestDataThatNobodySignedIsFoundAnywhereInAPacket(t *testing.T) {
	packet := forge(acme, nil)
	cargo := ber.Encode(ber.OctetString, bytes.Repeat([]byte("cargo "), 20))
	attached := func(kind ber.OID, value []byte) []byte {
		return kit.Must(cms.Parse(packet)).WithUnsigned(kind, value, nil)
	}
	holding := func(data []byte) kit.Party {
		return root.Issue("Carrier", func(c *x509.Certificate) {
			c.ExtraExtensions = []pkix.Extension{{Id: []int{1, 2, 3}, Value: data}}
		})
	}
	stamped := withToken(packet, stamper, time.Now(), nil)
	token := kit.Must(cms.Parse(stamped)).Signer.Unsigned[0].Value.Raw
	stranger := kit.Party{}.Issue("Stranger").Cert()
	zip := kit.Zip(map[string][]byte{"Setup.exe": []byte("MZ")})
	for name, changed := range map[string][]byte{
		"zeros after it":            append(slices.Clone(packet), 0, 0, 0, 0),
		"after the signed data":     appendedAt(packet, cargo),
		"beside the signed data":    appendedAt(packet, cargo, 1),
		"after the signers":         appendedAt(packet, cargo, 1, 0),
		"among the algorithms":      appendedAt(packet, cargo, 1, 0, 1),
		"after the content":         appendedAt(packet, cargo, 1, 0, 2),
		"beside the content":        appendedAt(packet, cargo, 1, 0, 2, 1),
		"among the certificates":    appendedAt(packet, cargo, 1, 0, 3),
		"after the serial number":   appendedAt(packet, cargo, 1, 0, -1, 0, 1),
		"in the digest's algorithm": appendedAt(packet, cargo, 1, 0, -1, 0, 2),
		"in the key's algorithm":    appendedAt(packet, cargo, 1, 0, -1, 0, 4),
		"after an attribute":        appendedAt(stamped, cargo, 1, 0, -1, 0, -1, 0),
		"in an unknown attribute":   attached(ber.MustOID("1.2.3"), cargo),
		"as a time stamp":           attached(timestamp.OIDToken, cargo),
		"as a counter-signature":    attached(cms.OIDCounterSignature, cargo),
		"inside a time stamp":       attached(timestamp.OIDToken, appendedAt(token, cargo, 1, 0, 3)),
		"inside a nested signature": attached(oidNested, appendedAt(packet, cargo, 1, 0)),
		"a large certificate":       appendedAt(packet, holding(make([]byte, roomForSigner)).Cert().Raw, 1, 0, 3),
		"a stranger's certificate":  appendedAt(packet, stranger.Raw, 1, 0, 3),
		"the same in a time stamp":  attached(timestamp.OIDToken, appendedAt(token, stranger.Raw, 1, 0, 3)),
		"a zip in a certificate":    counterSigned(packet, holding(zip), time.Now()),
	} {
		if s := verify(withPackets(lockFlag, changed)).Signatures[0]; s.Status != Malformed || s.Cause != CauseUnusedBytes {
			t.Errorf("%s: got %s (%s)", name, s.Status, s.Reason)
		}
	}
	want(t, verify(withPackets(lockFlag, counterSigned(stamped, holding(nil), time.Now()))), Trusted, "")
}

func TestCertificatesThatRealPacketsCarryAreNoFault(t *testing.T) {
	otherRoot := kit.NewRoot("Other Root")
	for name, spare := range map[string]kit.Party{
		"the root":                      root,
		"another of the same issuer":    issuer.Issue("Sister Type"),
		"a cross-certificate":           otherRoot.IssueTo(root.Key, "Test Root", kit.CA),
		"that of a replaced time stamp": otherRoot.Issue("Old Stamps", kit.Stamping),
	} {
		packet := appendedAt(forge(acme, nil), spare.Cert().Raw, 1, 0, 3)
		if report := verify(withPackets(lockFlag, packet)); report.Status != Trusted {
			t.Errorf("%s: got %s (%s)", name, report.Status, report.Reason)
		}
	}
}

func TestSigningLeavesOutACertificateOfNoUse(t *testing.T) {
	cluttered := acme
	cluttered.Certificates = append(slices.Clone(acme.Certificates), kit.NewRoot("Other Root").Cert())
	font := signed(plain(), cluttered, SignOptions{Unlocked: true})
	want(t, verify(kit.Must(CounterSign(font, Signer(cluttered)))), Trusted, "")
}

func TestATableHasRoomForPaddingAlone(t *testing.T) {
	packet := forge(acme, nil)
	const blockStart = tableHeaderSize + recordSize
	tight := table{lockFlag, [][]byte{packet}}.encode()[:blockStart+blockHeaderSize+len(packet)]
	for unused, status := range map[int]Status{0: Trusted, 3: Trusted, 4: Malformed, 5000: Malformed} {
		after := slices.Concat(tight, make([]byte, unused))
		before := slices.Insert(slices.Clone(tight), blockStart, make([]byte, unused)...)
		be.PutUint32(before[blockStart-4:], uint32(blockStart+unused))
		for _, data := range [][]byte{after, before} {
			want(t, verify(kit.Must(plain().WithDSIG(data))), status, "")
		}
	}

	// Two records that share a signature leave the other's place unused.
	shared := table{lockFlag, [][]byte{packet, packet}}.encode()
	copy(shared[blockStart:], shared[tableHeaderSize:blockStart])
	want(t, verify(kit.Must(plain().WithDSIG(shared))), Malformed, "no part of a signature")
}
