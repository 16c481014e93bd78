package main

import (
	"bytes"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/crypto/ocsp"
	"software.sslmate.com/src/go-pkcs12"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"fontseal-cli": main}) }

// TestScripts runs testdata/*.txt, each in a folder with the files below and an
// empty profile. The time-stamp server at $TSA is OpenSSL, so a script that uses it
// starts with "needs openssl", or puts [openssl] before those steps.
func TestScripts(t *testing.T) {
	root := kit.NewRoot("Test Root")
	acme := root.Issue("Test CA", kit.CA).Issue("Acme Type")
	var withdrawn kit.Party
	answers := kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) {
		answer := ocsp.Response{Status: ocsp.Revoked, SerialNumber: withdrawn.Cert().SerialNumber, RevokedAt: time.Now().AddDate(0, -2, 0)}
		_, _ = w.Write(kit.Must(ocsp.CreateResponse(root.Cert(), root.Cert(), answer, root.Key)))
	})
	withdrawn = root.Issue("Former Foundry", func(c *x509.Certificate) { c.OCSPServer = []string{answers} })

	font := kit.Font(kit.Tables()...)
	both := func(p kit.Party) []byte { return append(p.KeyPEM(), p.CertPEM()...) }
	files := map[string][]byte{
		"A.ttf": font, "B.ttf": font, "W.woff2": kit.WOFF2(),
		"stray.ttf": append(slices.Clone(font), "stray"...), "short.ttf": font[:len(font)-40],
		"c2pa.ttf":  kit.Font(append(kit.Tables(), kit.Table{Tag: "C2PA", Data: []byte("a manifest")})...),
		"Older.zip": bytes.ReplaceAll(kit.Zip(map[string][]byte{"Caf#.ttf": font}), []byte("Caf#"), []byte("Caf\x82")),
		"Extras.7z": []byte("7z\xbc\xaf\x27\x1c\x00\x04 and so on"),
		"root.pem":  root.CertPEM(), "acme.pem": both(acme), "acme.key": acme.KeyPEM(), "acme.crt": acme.CertPEM(),
		"acme.pfx":      kit.Must(pkcs12.Modern.Encode(acme.Key, acme.Cert(), acme.Certificates[1:], "sécret")),
		"rival.pem":     both(root.Issue("Other Foundry")),
		"rival.crt":     root.Issue("Other Foundry").CertPEM(),
		"expired.pem":   both(root.Issue("Late Foundry", kit.Valid(-2*kit.Year, -kit.Year))),
		"expiring.pem":  both(root.Issue("Fading Foundry", kit.Valid(-kit.Year, 72*time.Hour))),
		"tls.pem":       both(root.Issue("A Web Site", kit.For(x509.ExtKeyUsageServerAuth))),
		"withdrawn.pem": both(withdrawn),
		"sly.pem":       both(root.Issue("Sly\x1b[2J\u202e<script>")),
	}
	servers := map[string]string{
		"REFUSER": kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) }),
		"MIRROR":  kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(root.CertPEM()) }),
	}
	if kit.HasOpenSSL() {
		servers["TSA"] = kit.Serve(t, kit.NewTSA(t, root.Issue("Test Stamps", kit.Stamping)).Handle)
		servers["STRANGE_TSA"] = kit.Serve(t, kit.NewTSA(t, kit.NewRoot("Odd Root").Issue("Odd Stamps", kit.Stamping)).Handle)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			for name, data := range files {
				kit.Write(env.WorkDir, name, data)
			}
			for name, address := range servers {
				env.Setenv(name, address)
			}
			env.Setenv("FONTSEAL_HOME", filepath.Join(env.WorkDir, ".profile"))
			env.Values[testKey{}] = env.T()
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Condition: condition,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "needs": needs, "swap": swap, "clears": clears, "clearsalone": clearsAlone,
		},
	})
}

// condition answers [openssl], which unlike [exec:openssl] is false for a Mac's LibreSSL.
func condition(name string) (bool, error) {
	if name != "openssl" {
		return false, fmt.Errorf("unknown condition %q", name)
	}
	return kit.HasOpenSSL(), nil
}

// testKey finds a script's own test among its values.
type testKey struct{}

// needs skips a script for want of a program, as kit.Need does: needs PROGRAM...
func needs(ts *testscript.TestScript, _ bool, programs []string) {
	kit.Need(ts.Value(testKey{}).(testing.TB), programs...)
}

// exits runs a command and checks its exit status: exits 2 fontseal-cli ...
func exits(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if failure := new(exec.ExitError); errors.As(err, &failure) {
		got = failure.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("the exit status is %d, want %s", got, args[0])
	}
}

// swap changes bytes in a file: swap FILE OLD NEW
func swap(ts *testscript.TestScript, _ bool, args []string) {
	path := ts.MkAbs(args[0])
	before := kit.Read(path)
	if !bytes.Contains(before, []byte(args[1])) {
		ts.Fatalf("%s does not hold %q", args[0], args[1])
	}
	kit.Write("", path, bytes.Replace(before, []byte(args[1]), []byte(args[2]), 1))
}
