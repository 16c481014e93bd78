package keyfile

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/internal/ber"
)

// maxRounds bounds the rounds of password hashing that one file may ask for in
// all: some seconds' work. Firefox and GnuTLS ask for 600,000 for each part.
const maxRounds = 20_000_000

var errRounds = fmt.Errorf("its password is hashed more often than the limit of %d million rounds", maxRounds/1_000_000)

// spelling is what a typed password may have become in the program that made a file.
type spelling struct {
	typed string
	bytes []byte
	bmp   []byte // PKCS#12's form: UTF-16BE, ending in a zero
}

// utf16 returns the form that Java hashes.
func (s spelling) utf16() []byte { return s.bmp[:max(len(s.bmp)-2, 0)] }

func spell(typed, spelled string) spelling {
	s := spelling{typed: typed, bytes: []byte(spelled)}
	for _, unit := range utf16.Encode([]rune(spelled + "\x00")) {
		s.bmp = binary.BigEndian.AppendUint16(s.bmp, unit)
	}
	return s
}

// spellings returns a password as given and without white space at its end, which
// a copy or a CI variable adds. Each comes with composed or decomposed accents,
// in the Windows code pages (.pvk), and as UTF-8 taken for Latin-1 (OpenSSL before
// 1.1). No password comes last, since one serves a set of files of which some
// may need none.
func spellings(password string) (all []spelling) {
	for _, typed := range []string{password, strings.TrimRight(password, "\r\n"), strings.TrimRightFunc(password, unicode.IsSpace), ""} {
		composed := norm.NFC.String(typed)
		misread, _ := charmap.ISO8859_1.NewDecoder().String(typed) // every byte is Latin-1
		candidates := []string{typed, composed, norm.NFD.String(typed), misread}
		for _, page := range []*charmap.Charmap{charmap.Windows1252, charmap.Windows1250, charmap.Windows1251, charmap.Windows1253, charmap.Windows1254} {
			if encoded, err := page.NewEncoder().String(composed); err == nil {
				candidates = append(candidates, encoded)
			}
		}
		for _, c := range candidates {
			if !slices.ContainsFunc(all, func(s spelling) bool { return string(s.bytes) == c }) {
				all = append(all, spell(typed, c))
			}
		}
	}
	return append(all, spelling{}) // Windows writes no password without the ending zero
}

// opener tries a password on the parts of one file.
type opener struct {
	spellings []spelling
	refusal   error
	rounds    int64  // spent so far
	worked    string // the password as it opened a part
}

func newOpener(password string) *opener {
	o := &opener{spellings: spellings(password), refusal: keys.ErrWrongPassword}
	if password == "" {
		o.refusal = keys.ErrPasswordNeeded
	}
	return o
}

// try finds the spelling of the password for which opens is true, and moves it to
// the front for the file's next part. It counts rounds against maxRounds.
func (o *opener) try(rounds int64, opens func(spelling) bool) error {
	if rounds > maxRounds-o.rounds {
		return errRounds
	}
	o.rounds += rounds
	for i, s := range o.spellings {
		if opens(s) {
			o.spellings[0], o.spellings[i] = s, o.spellings[0]
			if s.typed != "" {
				o.worked = s.typed
			}
			return nil
		}
	}
	return o.refusal
}

// decrypt returns the SEQUENCE that is encrypted under an algorithm identifier.
func (o *opener) decrypt(algorithm ber.Element, encrypted []byte) (plain []byte, err error) {
	s, err := readScheme(algorithm)
	if err != nil {
		return nil, err
	}
	err = o.try(s.rounds, func(password spelling) bool {
		plain = s.decrypt(password, encrypted)
		return decrypted(plain)
	})
	return plain, err
}

// decrypted tells one whole SEQUENCE from the noise that a wrong password gives.
func decrypted(plain []byte) bool {
	e, rest, err := ber.Read(plain)
	return err == nil && e.Tag == ber.Sequence && len(rest) == 0 && ber.Guard(plain) == nil
}
