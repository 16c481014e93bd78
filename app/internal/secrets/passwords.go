package secrets

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// shortestPassword is the fewest characters in a password that is searched for.
// A shorter one would be met by chance.
const shortestPassword = 8

// escapers write a password as scripts and settings have to.
var escapers = []func(string) string{
	norm.NFC.String,
	norm.NFD.String,
	url.QueryEscape,
	url.PathEscape,
	inJSON,
	inASCIIJSON,
	inBase64,
	strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace,                        // most languages
	strings.NewReplacer(`\`, `\\`, `"`, `\"`, "$", `\$`, "`", "\\`").Replace, // a shell, in double quotes
	strings.NewReplacer("'", `'\''`).Replace,                                 // a shell, in single quotes
	strings.NewReplacer(" ", `\ `, "$", `\$`, "!", `\!`, "&", `\&`).Replace,  // a shell, bare
	strings.NewReplacer("'", "''").Replace,                                   // PowerShell and YAML
	strings.NewReplacer("$", "$$").Replace,                                   // make
	strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace,      // XML
	strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;").Replace,    // XML's attributes
}

// spellPasswords returns the bytes that some passwords could be saved as.
func spellPasswords(passwords []string) [][]byte {
	var all [][]byte
	for _, password := range passwords {
		password = strings.TrimSpace(password)
		if utf8.RuneCountInString(password) < shortestPassword {
			continue
		}
		all = append(all, []byte(password))
		for _, escape := range escapers {
			all = append(all, saved(escape(password))...)
		}
	}
	slices.SortFunc(all, bytes.Compare)
	return slices.CompactFunc(all, bytes.Equal)
}

// saved returns text in the encodings that editors write.
func saved(text string) [][]byte {
	all := [][]byte{[]byte(text)}
	encoders := []interface{ Bytes([]byte) ([]byte, error) }{
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder(),
		unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder(),
		utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM).NewEncoder(),
		charmap.Windows1252.NewEncoder(),
	}
	for _, encoder := range encoders {
		if encoded, err := encoder.Bytes([]byte(text)); err == nil {
			all = append(all, bytes.Trim(encoded, "\x00")) // which makes the two orders one for ASCII
		}
	}
	return all
}

func inJSON(password string) string {
	quoted, _ := json.Marshal(password) // any string can be written
	return string(quoted[1 : len(quoted)-1])
}

func inASCIIJSON(password string) string {
	var escaped strings.Builder
	for _, unit := range utf16.Encode([]rune(password)) {
		switch {
		case unit >= utf8.RuneSelf:
			fmt.Fprintf(&escaped, `\u%04x`, unit)
		case unit == '"' || unit == '\\':
			escaped.WriteString(`\` + string(rune(unit)))
		default:
			escaped.WriteByte(byte(unit))
		}
	}
	return escaped.String()
}

// inBase64 leaves out the last letter if that depends on what follows the password.
func inBase64(password string) string {
	return base64.StdEncoding.EncodeToString([]byte(password))[:len(password)*8/6]
}
