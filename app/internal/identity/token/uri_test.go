package token

import (
	"maps"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestValidURIs(t *testing.T) {
	for text, want := range map[string]uri{
		"pkcs11:":                               {},
		"PKCS11:Token=R&D+co;id=%01%fF;object=": {"token": "R&D+co", "id": "\x01\xff", "object": ""},
		"pkcs11:object=a=b;type=cert":           {"object": "a=b", "type": "cert"},
		"pkcs11:library-manufacturer=Snake%20Oil,%20Inc.;library-description=x;library-version=1.23": {
			"library-manufacturer": "Snake Oil, Inc.", "library-description": "x", "library-version": "1.23",
		},
		"pkcs11:slot-description=a;slot-manufacturer=b;slot-id=3":     {"slot-description": "a", "slot-manufacturer": "b", "slot-id": "3"},
		"pkcs11:?module-path=/a?b/c.so&x-vendor=1&pin-source=file:/p": {"module-path": "/a?b/c.so", "pin-source": "file:/p"},
		// Not valid, but people write them.
		"pkcs11:token=My Token&id=%01;module-path=/c.so": {"token": "My Token", "id": "\x01", "module-path": "/c.so"},
	} {
		if got, err := parseURI(text); err != nil || !maps.Equal(got, want) {
			t.Errorf("%s gives %q and %v", text, got, err)
		}
	}
}

func TestRefusedURIs(t *testing.T) {
	for text, says := range map[string]string{
		"pkcs11:tokn=a":             `"tokn" is unknown`,
		"pkcs11:token=%G0":          "badly escaped",
		"pkcs11:token=a;token=b":    "twice",
		"pkcs11:?pin-value=2468":    "does not belong",
		"pkcs11:a;PIN-VALUE=%2468%": "unknown",
		"token=a":                   "starts with",
	} {
		if _, err := parseURI(text); err == nil || !strings.Contains(err.Error(), says) || strings.Contains(err.Error(), "2468") {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func TestAnyLabelSurvivesItsURI(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func() (s string) {
		pieces := []string{";", "?", "&", "=", "%", "+", " ", "/", "é", "\x00", "&id=", "%2F", "a"}
		for range 1 + random.IntN(6) {
			s += pieces[random.IntN(len(pieces))]
		}
		return s
	}
	for range 500 {
		want := uri{"token": word(), "serial": word(), "object": word(), "id": word(), "module-path": word()}
		if got, err := parseURI(want.String()); err != nil || !maps.Equal(got, want) {
			t.Fatalf("%q became %q, with %v", want, got, err)
		}
	}
}

func TestPINSource(t *testing.T) {
	path := filepath.ToSlash(kit.Write(t.TempDir(), "pin", []byte("2468 \r\nmore")))
	for _, source := range []string{path, "file:" + path, "file:///" + strings.TrimPrefix(path, "/")} {
		if pin, err := (uri{"pin-source": source}).pin(""); pin != "2468 " || err != nil {
			t.Errorf("%s gives %q and %v", source, pin, err)
		}
	}
	if _, err := (uri{"pin-source": "|/bin/echo 2468"}).pin(""); err == nil || !strings.Contains(err.Error(), "no command") {
		t.Errorf("a command gives %v", err)
	}
}

func FuzzURI(f *testing.F) {
	f.Add("pkcs11:token=a%20b;serial=1;id=%01?module-path=/a.so&x=y")
	f.Fuzz(func(t *testing.T, text string) {
		first, err := parseURI(text)
		if err != nil {
			return
		}
		if again, err := parseURI(first.String()); err != nil || again.String() != first.String() {
			t.Fatalf("%s does not read back: %v", first, err)
		}
	})
}
