package secrets

import (
	"bytes"
	"slices"
	"unicode"

	"github.com/fontseal/fontseal/internal/ber"
)

// A keyForm is one way of writing a private key down.
type keyForm struct {
	mark string

	// confirms tells a key from whatever else has the mark, such as a certificate
	// or a manual that quotes a header. after starts with the mark.
	confirms func(before, after []byte) bool
}

var keyForms = []keyForm{
	// ASN.1, known by a structure's version or by the scheme that encrypts it.
	{"\x02\x01\x00\x02", isRSAOrDSA},
	{"\x02\x01\x01\x04", isEC},
	{"\x02\x01\x00\x30", isPKCS8},
	{"\x02\x01\x01\x30", isPKCS8},
	{"\x02\x01\x03\x30", isPKCS12},
	{"\x06\x09\x2A\x86\x48\x86\xF7\x0D\x01\x05", isEncryptedPKCS8},     // PKCS#5
	{"\x06\x0A\x2A\x86\x48\x86\xF7\x0D\x01\x0C\x01", isEncryptedPKCS8}, // PKCS#12's own schemes
	{"\x06\x0A\x2B\x06\x01\x04\x01\x2A\x02\x11", isEncryptedPKCS8},     // Java's JKS
	{"\x06\x09\x2B\x06\x01\x04\x01\x2A\x02\x13", isEncryptedPKCS8},     // Java's JCEKS

	// Microsoft's .pvk, and the bare key of a .snk.
	{"\x1E\xF1\xB5\xB0\x00\x00\x00\x00", hasBody},
	{"\x07\x02\x00\x00\x00\x24\x00\x00RSA2", hasBody},
	{"\x07\x02\x00\x00\x00\xA4\x00\x00RSA2", hasBody},

	{"openssh-key-v1\x00\x00\x00\x00", hasBody},
	{"EdScB2", hasBody},           // minisign
	{"Ed\x00\x00B2", hasBody},     // minisign, with no password
	{"EdBK\x00\x00\x00", hasBody}, // signify

	// The files of GnuPG's agent.
	{"(11:private-key(3:", hasBody},
	{"(21:protected-private-key(3:", hasBody},
	{"(private-key (", precedesBase64},
	{"(protected-private-key (", precedesBase64},

	{"BEGIN ", isArmoured},               // PEM, PGP, OpenSSH and ssh.com
	{"Private-Lines: ", precedesBase64},  // PuTTY
	{"AGE-SECRET-KEY-1", precedesBase64}, // age
	{"<InverseQ>", precedesBase64},       // .NET

	// What "openssl pkey -text" prints.
	{"privateExponent:", precedesHexDump},
	{"priv:", precedesHexDump},

	// A JWK: in JSON, in JSON inside a string, and in a script or YAML.
	{`"d":`, isJWK},
	{`"d" `, isJWK},
	{`"d\"`, isJWK},
	{`'d':`, isJWK},
	{` d: `, isJWK},
}

// allMarks has those of keyForms and then the embedded ones, so that one pass over a
// file does for both.
var allMarks = newMarks(append(keyMarks(), embedded.all...))

func keyMarks() (all []string) {
	for _, form := range keyForms {
		all = append(all, form.mark)
	}
	return all
}

// scan searches data for a key: as it is, and under so many layers of encoding. If
// there is none, hasArchive says whether one of the embedded marks is in it.
func scan(data []byte, layers int) (hasKey, hasArchive bool) {
	for from := 0; ; from++ {
		at, mark := allMarks.find(data[from:])
		if at < 0 {
			break
		}
		from += at
		if mark >= len(keyForms) {
			hasArchive = true
		} else if keyForms[mark].confirms(data[:from], data[from:]) {
			return true, false
		}
	}
	if layers == 0 {
		return false, hasArchive
	}
	for decoded := range decodings(data) {
		hasKey, _ = scan(decoded, layers-1)
		if hasKey || isPGPKeyring(decoded) {
			return true, false
		}
	}
	return false, hasArchive
}

// smallestKey is the bytes in a key on the smallest curve in use.
const smallestKey = 24

// sequenceLength returns the length of a SEQUENCE whose header ends before, or -1.
// A key is always in DER.
func sequenceLength(before []byte) int {
	const oneByte, twoBytes = 0x81, 0x82
	n := len(before)
	switch {
	case n >= 4 && before[n-4] == ber.Sequence && before[n-3] == twoBytes:
		return int(before[n-2])<<8 | int(before[n-1])
	case n >= 3 && before[n-3] == ber.Sequence && before[n-2] == oneByte:
		return int(before[n-1])
	case n >= 2 && before[n-2] == ber.Sequence && before[n-1] < 0x80:
		return int(before[n-1])
	}
	return -1
}

// fields returns the elements of the SEQUENCE that starts with after, or nil if
// there is no such thing.
func fields(before, after []byte) []ber.Element {
	const most = 10 // in an RSA key of several primes
	length := sequenceLength(before)
	if length < 0 || length > len(after) {
		return nil
	}
	var all []ber.Element
	for rest := after[:length]; len(rest) > 0; {
		field, next, err := ber.Read(rest)
		if err != nil || len(all) == most {
			return nil
		}
		all = append(all, field)
		rest = next
	}
	return all
}

func isRSAOrDSA(before, after []byte) bool {
	const inDSA, smallestModulus = 6, 64
	all := fields(before, after)
	other := func(field ber.Element) bool { return field.Tag != ber.Integer }
	return len(all) >= inDSA && len(all[1].Body) >= smallestModulus && !slices.ContainsFunc(all[:inDSA], other)
}

func isEC(before, after []byte) bool {
	all := fields(before, after)
	return len(all) >= 2 && endsAsKey(all[1:])
}

// isPKCS8 tells a key from a certificate with the serial number 0 or 1.
func isPKCS8(before, after []byte) bool {
	all := fields(before, after)
	return len(all) >= 3 && bytes.HasPrefix(all[1].Body, []byte{ber.ObjectID}) && endsAsKey(all[2:])
}

// endsAsKey reports whether fields are a key's bytes, and then only optional ones.
func endsAsKey(fields []ber.Element) bool {
	required := func(field ber.Element) bool { return field.Tag&ber.Implicit == 0 }
	key := fields[0]
	return key.Tag == ber.OctetString && len(key.Body) >= smallestKey && !slices.ContainsFunc(fields[1:], required)
}

// isPKCS12 goes by the start alone, since a keystore may be of any size.
func isPKCS12(_, after []byte) bool {
	const pkcs7Data, longestLength = "\x06\x09\x2A\x86\x48\x86\xF7\x0D\x01\x07\x01", 5
	return bytes.Contains(first(after[shortestMark:], longestLength+len(pkcs7Data)), []byte(pkcs7Data))
}

func isEncryptedPKCS8(before, after []byte) bool {
	if len(fields(before, after)) != 2 { // the scheme and its parameters
		return false
	}
	key, _, err := ber.Read(after[sequenceLength(before):])
	return err == nil && endsAsKey([]ber.Element{key})
}

// hasBody is for a mark that nothing else has, but for a program that reads such keys.
func hasBody(_, after []byte) bool {
	const smallestFile = 100
	return len(after) >= smallestFile
}

// precedesBase64 looks past any headers, but not past the end of a PEM block. A key
// has capital letters, unlike the address or the hash in a manual that quotes a header.
func precedesBase64(_, after []byte) bool {
	const within = 400
	body, _, _ := bytes.Cut(first(after, within), []byte("---"))
	for run := range bytes.FieldsFuncSeq(body, func(r rune) bool { return r > unicode.MaxASCII || !base64Text[r] }) {
		if len(run) >= shortestRun && bytes.ContainsFunc(run, unicode.IsUpper) {
			return true
		}
	}
	return false
}

// precedesHexDump wants a whole line of it, as in "00:c1:9f:…".
func precedesHexDump(_, after []byte) bool {
	const within, lineLength, inLine = 100, 45, 15
	words := bytes.Fields(first(after, within))
	return len(words) > 1 && len(words[1]) == lineLength && bytes.Count(words[1], []byte(":")) == inLine
}

func isArmoured(_, after []byte) bool {
	const longestLabel = 60
	label, _, closed := bytes.Cut(first(after, longestLabel), []byte("----"))
	if !closed || !bytes.Contains(label, []byte("PRIVATE KEY")) {
		return false
	}
	return precedesBase64(nil, bytes.TrimPrefix(after[len(label)+len("----"):], []byte("-")))
}

// isJWK wants the key's type nearby, since drawings have a "d" too.
func isJWK(before, after []byte) bool {
	const near, punctuation = 4 << 10, 8
	value := bytes.TrimLeft(first(after[shortestMark:], punctuation+shortestRun), ` :"'\`)
	if base64Text.find(value) != 0 {
		return false
	}
	keyType := []byte("kty")
	return bytes.Contains(first(after, near), keyType) || bytes.Contains(before[max(0, len(before)-near):], keyType)
}

func first(data []byte, most int) []byte { return data[:min(len(data), most)] }
