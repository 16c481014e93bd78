package testkit

import (
	"crypto"
	"crypto/md5"
	"crypto/rand"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/x509"
	"encoding/asn1"
	"encoding/binary"
	"fmt"
	"maps"
	"net/http"
	"path"
	"slices"
	"sync"
	"testing"
	"time"
	"unicode/utf16"
)

// DER returns an element whose body is the parts.
func DER(tag byte, parts ...[]byte) []byte {
	value := asn1.RawValue{Class: int(tag >> 6), IsCompound: tag&0x20 != 0, Tag: int(tag & 0x1F), Bytes: slices.Concat(parts...)}
	return Must(asn1.Marshal(value))
}

// OID returns an encoded object identifier.
func OID(dotted string) []byte { return DER(6, Must(Must(x509.ParseOID(dotted)).MarshalBinary())) }

// The usages that Microsoft's list speaks of.
const (
	UsageWeb         = "1.3.6.1.5.5.7.3.1"
	UsageCode        = "1.3.6.1.5.5.7.3.3"
	UsageStamps      = "1.3.6.1.5.5.7.3.8"
	UsageListSigning = "1.3.6.1.4.1.311.10.3.9"
)

// Usages returns a property that lists usages.
func Usages(dotted ...string) []byte {
	var oids [][]byte
	for _, oid := range dotted {
		oids = append(oids, OID(oid))
	}
	return DER(0x30, oids...)
}

// FileTime returns a property that holds a date.
func FileTime(t time.Time) []byte {
	return binary.LittleEndian.AppendUint64(nil, uint64(t.Unix()+11644473600)*1e7)
}

// Properties are a root's, by their numbers in Windows's store.
type Properties map[int][]byte

// Listed is a root in a list of the form of Microsoft's authroot.stl.
type Listed struct {
	Cert *x509.Certificate
	Properties
}

// ListSigning makes the certificate that of a signer of such lists.
func ListSigning(c *x509.Certificate) {
	c.ExtKeyUsage, c.UnknownExtKeyUsage = nil, []asn1.ObjectIdentifier{{1, 3, 6, 1, 4, 1, 311, 10, 3, 9}}
}

func attribute(oid string, value []byte) []byte { return DER(0x30, OID(oid), DER(0x31, value)) }

func (l Listed) encode() []byte {
	var name []byte
	for _, unit := range utf16.Encode([]rune(l.Cert.Subject.CommonName + "\x00")) {
		name = binary.LittleEndian.AppendUint16(name, unit)
	}
	id, hash, subject := sha1.Sum(l.Cert.Raw), sha256.Sum256(l.Cert.Raw), md5.Sum(l.Cert.RawSubject)
	all := Properties{11: name, 20: l.Cert.SubjectKeyId, 29: subject[:], 98: hash[:]}
	maps.Copy(all, l.Properties)
	var attributes [][]byte
	for _, number := range slices.Sorted(maps.Keys(all)) {
		attributes = append(attributes, attribute(fmt.Sprint("1.3.6.1.4.1.311.10.11.", number), DER(4, all[number])))
	}
	return DER(0x30, DER(4, id[:]), DER(0x31, attributes...))
}

// RootList returns a list for a usage, signed by a party with an ECDSA key.
func RootList(by Party, usage string, date time.Time, roots ...Listed) []byte {
	const listType = "1.3.6.1.4.1.311.10.1"
	var entries, certs [][]byte
	for _, root := range roots {
		entries = append(entries, root.encode())
	}
	for _, cert := range by.Certificates {
		certs = append(certs, cert.Raw)
	}
	one, algorithm := DER(2, []byte{1}), DER(0x30, OID("2.16.840.1.101.3.4.2.1"))
	body := slices.Concat(Usages(usage), one, Must(asn1.Marshal(date.UTC())), DER(0x30, OID("1.3.14.3.2.26")), DER(0x30, entries...))
	digest := sha256.Sum256(body)
	signed := slices.Concat(attribute("1.2.840.113549.1.9.3", OID(listType)), attribute("1.2.840.113549.1.9.4", DER(4, digest[:])))
	digest = sha256.Sum256(DER(0x31, signed))
	signer := DER(0x30, one, DER(0x30, by.Cert().RawIssuer, Must(asn1.Marshal(by.Cert().SerialNumber))), algorithm, DER(0xA0, signed),
		DER(0x30, OID("1.2.840.10045.4.3.2")), DER(4, Must(by.Key.Sign(rand.Reader, digest[:], crypto.SHA256))))
	content := DER(0x30, OID(listType), DER(0xA0, DER(0x30, body)))
	return DER(0x30, OID("1.2.840.113549.1.7.2"), DER(0xA0, DER(0x30, one, DER(0x31, algorithm), content, DER(0xA0, certs...), DER(0x31, signer))))
}

// Mirror serves a list, and roots beside it, as Microsoft does.
type Mirror struct {
	URL string // of the list

	mu    sync.Mutex
	files map[string][]byte
	asked []string
}

// NewMirror answers 404 for every root but the given ones.
func NewMirror(t testing.TB, list []byte, roots ...*x509.Certificate) *Mirror {
	m := &Mirror{files: map[string][]byte{"authroot.stl": list}}
	for _, root := range roots {
		m.files[RootFile(root)] = root.Raw
	}
	m.URL = Serve(t, func(w http.ResponseWriter, r *http.Request) {
		m.mu.Lock()
		defer m.mu.Unlock()
		folder, name := path.Split(r.URL.Path)
		m.asked = append(m.asked, name)
		if folder != "/en/" || m.files[name] == nil {
			w.WriteHeader(http.StatusNotFound)
		}
		_, _ = w.Write(m.files[name])
	}) + "/en/authroot.stl"
	return m
}

// RootFile returns the name under which a mirror keeps a root.
func RootFile(root *x509.Certificate) string { return fmt.Sprintf("%x.crt", sha1.Sum(root.Raw)) }

// Put changes a file.
func (m *Mirror) Put(name string, content []byte) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.files[name] = content
}

// Asked returns the names asked for since the last call.
func (m *Mirror) Asked() (names []string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	names, m.asked = m.asked, nil
	return names
}
