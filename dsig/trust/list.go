package trust

import (
	"bytes"
	"cmp"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/x509"
	"encoding/asn1"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/ber"
)

// maxListed bounds a list's roots. Microsoft's has about 500.
const maxListed = 4096

// The properties that say which root an entry stands for.
const (
	propertyName        = 11
	propertyKeyID       = 20
	propertySubjectHash = 29
	propertySHA256      = 98
)

var (
	oidList       = ber.MustOID("1.3.6.1.4.1.311.10.1")
	oidProperties = ber.MustOID("1.3.6.1.4.1.311.10.11")
)

// ErrNotList is wrapped by the error that ParseList returns for a file of
// another kind, as opposed to a damaged list.
var ErrNotList = errors.New("it is not a signed list of roots")

// List is Microsoft's signed list of roots, authroot.stl. It holds their hashes
// and terms, not the certificates themselves.
type List struct {
	Date  time.Time
	Roots []ListedRoot

	sequence  *big.Int
	signed    *cms.SignedData
	bySHA256  map[[sha256.Size]byte]*ListedRoot
	bySubject map[string][]*ListedRoot
}

// ListedRoot is one entry of a List.
type ListedRoot struct {
	SHA1   [sha1.Size]byte // names the root's file
	SHA256 [sha256.Size]byte
	Terms  Terms

	name, keyID, subjectHash []byte
}

// Name returns what the list calls the root. The text may hold any character.
func (r *ListedRoot) Name() string {
	units := make([]uint16, len(r.name)/2)
	for i := range units {
		units[i] = binary.LittleEndian.Uint16(r.name[2*i:])
	}
	return cmp.Or(strings.TrimRight(string(utf16.Decode(units)), "\x00"), "(no name)")
}

// ParseList reads a list, which refers to data from then on. Nothing in it is to
// be believed until [List.Verify] has passed.
func ParseList(data []byte) (*List, error) {
	const head = 128 // holds the content's type, even in a list that is cut off
	if !bytes.Contains(data[:min(head, len(data))], oidList.Encode()) {
		return nil, ErrNotList
	}
	l, err := parseList(data)
	if err != nil {
		return nil, fmt.Errorf("the list of roots is damaged: %w", err)
	}
	return l, nil
}

func parseList(data []byte) (*List, error) {
	sd, err := cms.Parse(data)
	if err != nil {
		return nil, err
	}
	r := ber.NewReader(sd.Content.Raw).Enter(ber.Sequence)
	r.Optional(ber.Integer) // version
	// Microsoft signs other lists in this form, one of them of distrusted roots.
	if usage := r.Enter(ber.Sequence).OID(); sd.ContentType != oidList || usage != usages[listSigning].oid {
		return nil, cmp.Or(r.Err(), fmt.Errorf("it is a list for another purpose (%s)", usage))
	}
	r.Optional(ber.OctetString) // identifier
	l := &List{signed: sd, sequence: new(big.Int).SetBytes(r.Optional(ber.Integer).Body)}
	if _, err := asn1.Unmarshal(r.Any().Raw, &l.Date); err != nil {
		return nil, errors.New("it has no readable date")
	}
	r.Optional(ber.UTCTime) // nextUpdate
	r.Optional(ber.GeneralizedTime)
	r.Next(ber.Sequence) // the hash that names the roots
	for entries := r.Enter(ber.Sequence); entries.More(); {
		if len(l.Roots) == maxListed {
			return nil, fmt.Errorf("it has more than the limit of %d roots", maxListed)
		}
		root, err := readEntry(entries.Enter(ber.Sequence), l.Date)
		if err != nil {
			return nil, fmt.Errorf("root %d: %w", len(l.Roots)+1, err)
		}
		l.Roots = append(l.Roots, root)
	}
	l.bySHA256 = make(map[[sha256.Size]byte]*ListedRoot, len(l.Roots))
	l.bySubject = make(map[string][]*ListedRoot, len(l.Roots))
	for i := range l.Roots {
		root := &l.Roots[i]
		l.bySHA256[root.SHA256] = root
		l.bySubject[string(root.subjectHash)] = append(l.bySubject[string(root.subjectHash)], root)
	}
	return l, r.Err()
}

func readEntry(entry *ber.Reader, date time.Time) (root ListedRoot, err error) {
	var properties [128]ber.Element // higher numbers say nothing that is needed
	id := entry.Next(ber.OctetString).Body
	for set := entry.Enter(ber.Set); set.More(); {
		attribute := set.Enter(ber.Sequence)
		number, found := bytes.CutPrefix(attribute.Next(ber.ObjectID).Body, []byte(oidProperties))
		if found && len(number) == 1 && int(number[0]) < len(properties) {
			properties[number[0]] = attribute.Enter(ber.Set).Next(ber.OctetString)
		}
	}
	hash := properties[propertySHA256].Body
	if entry.Err() != nil || len(id) != sha1.Size || len(hash) != sha256.Size {
		return root, cmp.Or(entry.Err(), errors.New("its hashes are missing"))
	}
	root = ListedRoot{
		SHA1: [sha1.Size]byte(id), SHA256: [sha256.Size]byte(hash),
		name: properties[propertyName].Body, keyID: properties[propertyKeyID].Body, subjectHash: properties[propertySubjectHash].Body,
	}
	root.Terms, err = ReadTerms(func(n int) ([]byte, bool) { return properties[n].Body, properties[n].Raw != nil }, date)
	return root, err
}

// Verify returns an error unless the list is as a signer of such lists made it,
// under the given DER root. The signer's certificate lasts a year and the list
// has no time stamp, so the chain is judged at the list's own date.
func (l *List) Verify(root []byte) error {
	var pool Pool
	cert, err := l.signed.Signer.Certificate(l.signed.Certificates)
	if err == nil {
		err = cmp.Or(l.signed.Verify(cert, l.signed.Content.Body), pool.Add(root))
	}
	if err != nil {
		return fmt.Errorf("the list of roots was altered: its signature does not hold (%w)", err)
	}
	chain := pool.Chain(cert, l.signed.Certificates, listSigning, l.Date)
	if chain.Problem == nil && (chain.Weak || cms.Weak(l.signed.Signer.Hash)) {
		chain.Problem = errors.New("its signature rests on SHA-1, MD5 or a short key")
	}
	if chain.Problem != nil {
		return fmt.Errorf("the list of roots is not Microsoft's: %w", chain.Problem)
	}
	return nil
}

// OlderThan reports whether another list was made after this one.
func (l *List) OlderThan(other *List) bool {
	return cmp.Or(l.Date.Compare(other.Date), l.sequence.Cmp(other.sequence)) < 0
}

// Named returns the entries whose subject has the given encoding.
func (l *List) Named(subject []byte) []*ListedRoot {
	hash := md5.Sum(subject) // the list's choice; no trust comes of a match
	return l.bySubject[string(hash[:])]
}

// Find returns the entry for a DER certificate, or nil. Some roots were issued
// twice with one name and key, and an entry for either stands for both.
func (l *List) Find(der []byte) *ListedRoot {
	if root := l.bySHA256[sha256.Sum256(der)]; root != nil {
		return root
	}
	subject, _, _ := skim(der)
	for _, root := range l.Named(subject) {
		if cert, err := cms.ParseCertificate(der); err == nil && bytes.Equal(root.keyID, keyID(cert)) {
			return root
		}
	}
	return nil
}

// keyID is the one that a certificate states, or else the one Windows makes up.
func keyID(cert *x509.Certificate) []byte {
	if len(cert.SubjectKeyId) > 0 {
		return cert.SubjectKeyId
	}
	hash := sha1.Sum(cert.RawSubjectPublicKeyInfo)
	return hash[:]
}
