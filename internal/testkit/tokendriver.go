package testkit

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// Token is a SoftHSM token behind a driver of its own, which can wait for a touch,
// hide its contents or fail, as hardware does.
type Token struct {
	Driver string
	folder string
}

// PlugIn makes the token of [NewToken] the one that this test and its programs see.
func PlugIn(t *testing.T, label string, parties ...Party) Token {
	NeedLinux(t, "SoftHSM's driver")
	folder := t.TempDir()
	t.Setenv("SOFTHSM2_CONF", NewToken(t, folder, label, parties...))
	inner := Write(folder, "inner", Read(SoftHSM)) // a copy, since a driver reads its settings once
	Run(t, folder, "cc", "-shared", "-fPIC", "-o", "driver.so", fmt.Sprintf("-DINNER=%q", inner), fmt.Sprintf("-DFOLDER=%q", folder),
		filepath.Join(Root(), "internal", "testkit", "testdata", "tokendriver.c"), "-ldl")
	Write(folder, "asked", nil)
	return Token{filepath.Join(folder, "driver.so"), folder}
}

// URI names the token.
func (k Token) URI() string { return "pkcs11:?module-path=" + k.Driver }

// Asked returns how many signatures it has been asked for.
func (k Token) Asked() int { return len(Read(k.folder, "asked")) }

// FailAfter has it act as if pulled out once it has made n more signatures.
func (k Token) FailAfter(n int) { Write(k.folder, "limit", fmt.Append(nil, k.Asked()+n)) }

// AwaitTouch has it make no signature until touch is called.
func (k Token) AwaitTouch() (touch func()) {
	path := Write(k.folder, "untouched", nil)
	return func() { _ = os.Remove(path) } // a second touch does nothing
}

// HideUntilLogin has it show nothing without the PIN.
func (k Token) HideUntilLogin() { Write(k.folder, "hidden", nil) }

// SetCertificates replaces the first key's certificate with those of any number of parties.
func (k Token) SetCertificates(t testing.TB, parties ...Party) {
	first := []string{"--module", SoftHSM, "--type", "cert", "--id", "01"}
	Run(t, "", "pkcs11-tool", append(first, "--delete-object")...)
	for _, p := range parties {
		Run(t, "", "pkcs11-tool", append(first, "--write-object", Write(k.folder, "cert.der", p.Cert().Raw))...)
	}
}
