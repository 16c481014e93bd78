package token

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/text"
)

const scheme = "pkcs11:"

// uri holds the attributes of a PKCS#11 URI (RFC 7512).
type uri map[string]string

var attributes = []string{
	"token", "serial", "manufacturer", "model", "object", "id", "type",
	"library-manufacturer", "library-description", "library-version", "slot-id", "slot-description", "slot-manufacturer",
	"module-path", "module-name", "pin-source", "pin-value",
}

// parseURI passes over a vendor's attribute in the query. One in the path narrows
// the choice, and passing over it could send the PIN to the wrong token.
func parseURI(s string) (uri, error) {
	if !strings.HasPrefix(strings.ToLower(s), scheme) {
		return nil, fmt.Errorf("a token's URI starts with %q", scheme)
	}
	path, query, _ := strings.Cut(s[len(scheme):], "?")
	for _, name := range attributes { // otherwise "&" is a letter of the path like any other
		path = strings.ReplaceAll(path, "&"+name+"=", ";"+name+"=")
	}
	inPath := strings.Split(path, ";")
	u := uri{}
	for i, field := range append(inPath, strings.Split(strings.ReplaceAll(query, ";", "&"), "&")...) {
		name, escaped, _ := strings.Cut(field, "=")
		name = strings.ToLower(strings.TrimSpace(name))
		value, err := url.PathUnescape(escaped)
		switch known := slices.Contains(attributes, name); {
		case name == "" || !known && i >= len(inPath):
			continue
		case name == "pin-value":
			return nil, errors.New("a PIN does not belong in the pkcs11: URI, where other programs can read it; use pin-source, the prompt, a password file or FONTSEAL_PASSWORD")
		case !known:
			return nil, fmt.Errorf("no token can match the pkcs11: URI, since its attribute %.40q is unknown", name)
		case err != nil:
			return nil, fmt.Errorf("the pkcs11: URI's attribute %q is badly escaped", name)
		case !u.allows(name, value):
			return nil, fmt.Errorf("the pkcs11: URI gives the attribute %q twice", name)
		}
		u[name] = value
	}
	return u, nil
}

// allows reports whether the URI gives this value for an attribute, or none.
func (u uri) allows(name, value string) bool {
	want, given := u[name]
	if name == "slot-id" || name == "library-version" {
		return !given || plainNumbers(want) == plainNumbers(value)
	}
	return !given || want == value
}

// plainNumbers makes "2", "2.0" and "02.00" alike.
func plainNumbers(version string) string {
	major, minor, _ := strings.Cut(version, ".")
	return strings.TrimLeft(major, "0") + "." + strings.TrimLeft(minor, "0")
}

func (u uri) String() string {
	escape := func(s string) string { return strings.ReplaceAll(url.QueryEscape(s), "+", "%20") }
	var path []string
	for _, name := range []string{"token", "serial", "object"} {
		if u[name] != "" {
			path = append(path, name+"="+escape(u[name]))
		}
	}
	if id := u["id"]; id != "" {
		path = append(path, "id=%"+strings.ReplaceAll(fmt.Sprintf("% X", id), " ", "%"))
	}
	return scheme + strings.Join(path, ";") + "?module-path=" + strings.ReplaceAll(escape(u["module-path"]), "%2F", "/")
}

// modules returns the drivers that the URI means. Its module-path may be a folder.
func (u uri) modules() ([]string, error) {
	const maxInFolder = 16 // loading a library runs its code, so not all of /usr/lib
	path := u["module-path"]
	name := u["module-name"]
	if _, err := os.Stat(path); err == nil { // it may be stored; any other is for the system to find
		path, _ = filepath.Abs(path)
	}
	entries, notFolder := os.ReadDir(path)
	if path != "" && notFolder != nil {
		return []string{path}, nil
	}
	var found []string
	if path == "" {
		found = Modules()
	}
	for _, entry := range entries {
		if slices.Contains(extensions, strings.ToLower(filepath.Ext(entry.Name()))) {
			found = append(found, filepath.Join(path, entry.Name()))
		}
	}
	found = slices.DeleteFunc(found, func(path string) bool {
		return !strings.Contains(strings.ToLower(filepath.Base(path)), strings.ToLower(name))
	})
	if len(found) == 0 && path == "" && name != "" && !strings.ContainsAny(name, `*?[/\`) {
		found = placesOn(runtime.GOOS).named(name).installed("")
	}
	switch {
	case path != "" && (len(found) == 0 || len(found) > maxInFolder):
		return nil, fmt.Errorf("the folder %s has %d libraries; name the token's driver among them", path, len(found))
	case len(found) == 0 && name != "":
		return nil, fmt.Errorf("no driver named %.40q is installed in a usual place; give its file as module-path", name)
	case len(found) == 0:
		return nil, errors.New("no well-known token driver is installed; install the one from your token's maker, or name its file")
	}
	return found, nil
}

// pin returns given, or failing that the first line of the URI's pin-source. That
// is a file or a file: URI. The RFC also allows a command, which is never run.
func (u uri) pin(given string) (string, error) {
	const maxSize = 1 << 20
	path, named := u["pin-source"]
	if given != "" || !named {
		return given, nil
	}
	if strings.HasPrefix(path, "|") {
		return "", errors.New("FontSeal runs no command for pin-source; give a file, or pipe the PIN to --password-file -")
	}
	if rest, isURI := strings.CutPrefix(path, "file:"); isURI {
		if path = strings.TrimPrefix(strings.TrimPrefix(rest, "//localhost"), "//"); filepath.VolumeName(strings.TrimPrefix(path, "/")) != "" {
			path = strings.TrimPrefix(path, "/")
		}
	}
	data, err := safefile.Read(path, maxSize)
	if err != nil {
		return "", fmt.Errorf("pin-source: %w", err)
	}
	line, _, _ := strings.Cut(strings.ReplaceAll(string(text.Decode(data)), "\r", "\n"), "\n")
	return line, nil
}
