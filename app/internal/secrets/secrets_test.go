package secrets_test

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/x509"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/secrets"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// keys returns private keys in the forms that need no other program to make.
func keys() map[string][]byte {
	pem := acme.KeyPEM()
	der := kit.Must(x509.MarshalPKCS8PrivateKey(acme.Key))
	bundle := kit.Read(kit.Root() + "/app/e2e/testdata/v1/backup.p12")
	random := noise(rand.New(rand.NewPCG(1, 1)), 152)
	jwk := `{"kty":"EC","crv":"P-256","d":"` + base64.RawURLEncoding.EncodeToString(random[:32]) + `"}`
	return map[string][]byte{
		"PEM":              pem,
		"DER":              der,
		"PKCS#12":          bundle,
		"JKS":              kit.Read(kit.Root() + "/app/internal/identity/keyfile/testdata/keytool.jks"),
		"identity":         kit.Read(kit.Root() + "/app/e2e/testdata/v1/profile/identities/9fac513c8844fce7.json"),
		"UTF-16":           inUTF16(pem),
		"UTF-16BE":         append([]byte{0}, inUTF16(pem)...),
		"JSON":             kit.Must(json.Marshal(map[string]string{"private_key": string(pem)})),
		"JSON of .NET":     join(`"`, strings.NewReplacer("+", `\u002B`, "/", `\/`).Replace(inBase64(der)), `"`),
		"URL":              join("?key=", url.QueryEscape(string(pem))),
		"hexadecimal":      join(hex.EncodeToString(der)),
		"variable":         join("SIGNING_PFX=", inBase64(bundle), "\n"),
		"run-on base64":    join("pfx", inBase64(bundle)),
		"base64 in UTF-16": inUTF16(inLines(bundle)),
		"PEM in base64":    inLines(slices.Concat(acme.CertPEM(), pem)),
		"JWK":              join(jwk),
		"JWK in JSON":      kit.Must(json.Marshal(jwk)),
		"minisign":         join("untrusted comment: x\n", inBase64(join("EdScB2", string(random))), "\n"),
		"signify":          join("untrusted comment: x\n", inBase64(join("EdBK\x00\x00\x00\x2A", string(random[:96]))), "\n"),
		"age":              join("AGE-SECRET-KEY-1", strings.Repeat("Q7", 29), "\n"),
		"PuTTY":            join("PuTTY-User-Key-File-3: ssh-ed25519\nPrivate-Lines: 1\n", inBase64(random[:36]), "\n"),
	}
}

func TestAKeyIsFoundWhereverAWindowEnds(t *testing.T) {
	const window = 256 << 10
	log := bytes.Repeat([]byte("compiling...\n"), window/13+1)
	for form, key := range keys() {
		for _, before := range []int{0, window - 16<<10 - 3, window - len(key) + 1, window - len(key)/2, window - 3} {
			data := slices.Concat(log[:before], key, log[:100])
			if found := find(t, "build.log", data); found.Kind != secrets.Key {
				t.Errorf("%s after %d bytes gives %+v", form, before, found)
			}
		}
	}
}

func TestTheKeysOfOtherToolsAreKnown(t *testing.T) {
	kit.NeedLinux(t, "GnuPG's agent")
	dir := t.TempDir()
	gpg := func(args ...string) {
		kit.Run(t, dir, "gpg", append([]string{"--homedir", dir, "--batch", "--passphrase", ""}, args...)...)
	}
	gpg("--quick-generate-key", "Acme", "ed25519")
	t.Cleanup(func() { kit.Run(t, dir, "gpgconf", "--homedir", dir, "--kill", "gpg-agent") })
	gpg("--output", "secret.gpg", "--export-secret-keys")
	gpg("--output", "secret.asc", "--armor", "--export-secret-keys")
	gpg("--output", "public.gpg", "--export")
	gpg("--output", "public.asc", "--armor", "--export")
	kit.Run(t, dir, "ssh-keygen", "-t", "ed25519", "-N", "", "-f", "id")
	kit.Run(t, dir, "openssl", "genpkey", "-algorithm", "ed25519", "-outform", "der", "-out", "ed.der")
	kit.Run(t, dir, "openssl", "ecparam", "-genkey", "-name", "secp384r1", "-noout", "-outform", "der", "-out", "ec.der")
	kit.Run(t, dir, "openssl", "pkey", "-inform", "der", "-in", "ec.der", "-text", "-noout", "-out", "secret.txt")
	secret, public := kit.Read(dir, "secret.gpg"), kit.Read(dir, "public.gpg")
	kit.Write(dir, "secret.env", join("GPG_KEY=", inBase64(secret), "\n"))
	kit.Write(dir, "secret.ring", slices.Concat(public, secret))
	kit.Write(dir, "public.env", join("GPG_KEY=", inBase64(public), "\n"))

	for pattern, want := range map[string]secrets.Kind{
		"secret.*": secrets.Key, "private-keys-v1.d/*": secrets.Key, "id": secrets.Key, "*.der": secrets.Key,
		"public.*": secrets.Nothing, "id.pub": secrets.Nothing,
	} {
		names := kit.Must(filepath.Glob(filepath.Join(dir, pattern)))
		if len(names) == 0 {
			t.Errorf("there is no %s", pattern)
		}
		for _, name := range names {
			if found := find(t, "x", kit.Read(name)); found.Kind != want {
				t.Errorf("%s gives %+v", name, found)
			}
		}
	}
}

// wrappers each put a file inside something else.
var wrappers = []func(random *rand.Rand, data []byte) []byte{
	func(_ *rand.Rand, data []byte) []byte { return gzipped(data) },
	func(_ *rand.Rand, data []byte) []byte { return tarred("ci/file", data) },
	func(_ *rand.Rand, data []byte) []byte { return tarred(strings.Repeat("long/", 60)+"file", data) },
	func(_ *rand.Rand, data []byte) []byte {
		return zipped(zip.FileHeader{Name: "b", Method: zip.Deflate}, data)
	},
	func(_ *rand.Rand, data []byte) []byte { return zipped(zip.FileHeader{Name: "b"}, data) },
	func(_ *rand.Rand, data []byte) []byte { return rawZip(zip.FileHeader{Name: "b"}, data) },
	func(_ *rand.Rand, data []byte) []byte { return zlibbed(data) },
	func(_ *rand.Rand, data []byte) []byte {
		return join("ARCHIVE=", string(inLines(gzipped(data))), "\n# end\n")
	},
	func(random *rand.Rand, data []byte) []byte { // as bgzip cuts it
		cut := random.IntN(len(data))
		return slices.Concat(gzipped(data[:cut]), gzipped(data[cut:]))
	},
	func(random *rand.Rand, data []byte) []byte { // in a program, and in no directory
		packed := kit.Zip(map[string][]byte{"b": data})
		directory := bytes.LastIndex(packed, []byte("PK\x01\x02"))
		return slices.Concat([]byte("MZ"), noise(random, random.IntN(300_000)), packed[:directory], kit.Zip(nil))
	},
	func(_ *rand.Rand, data []byte) []byte {
		return join("%PDF-1.7\n<</Type/EmbeddedFile/Filter/FlateDecode>>stream\r\n", string(zlibbed(data)), "\nendstream")
	},
}

func TestAKeyHiddenAtRandomInNestedArchivesIsFound(t *testing.T) {
	all := keys()
	var forms []string
	for form := range all {
		forms = append(forms, form)
	}
	slices.Sort(forms)
	for seed := range uint64(60) {
		form := forms[int(seed)%len(forms)]
		hide := func(content []byte) []byte {
			random := rand.New(rand.NewPCG(seed, 26))
			before := noise(random, random.IntN(1<<random.IntN(20)))
			data := slices.Concat(before, []byte("\n"), content, noise(random, random.IntN(1000)))
			for range 1 + random.IntN(5) {
				data = wrappers[random.IntN(len(wrappers))](random, data)
			}
			return data
		}
		if found := find(t, "file", hide(all[form])); found.Kind != secrets.Key {
			t.Errorf("seed %d: %s gives %+v", seed, form, found)
		}
		if found := find(t, "file", hide(acme.CertPEM())); found.Kind != secrets.Nothing {
			t.Errorf("seed %d: a certificate gives %+v", seed, found)
		}
	}
}

func TestArchivesOfOtherToolsAreSearchedOrNamed(t *testing.T) {
	kit.NeedUnix(t, "a shell")
	for command, want := range map[string]secrets.Kind{
		"tar -cf - ci | bzip2 >out":                 secrets.Key,
		"tar -cf - ci | bzip2 -1 >out":              secrets.Key,
		"zip -r - ci | cat >out":                    secrets.Key,
		"zip -0r - ci | cat >out":                   secrets.Key,
		"zip -fz -r o.zip ci && mv o.zip out":       secrets.Key,
		"zip -Z bzip2 -r o.zip ci && mv o.zip out":  secrets.Key,
		"zip -P sesame -r o.zip ci && mv o.zip out": secrets.Unsearched,
		"tar -cf - ci | xz >out":                    secrets.Unsearched,
	} {
		dir := t.TempDir()
		kit.Write(dir, "ci/key", append(bytes.Repeat([]byte("# A key.\n"), 100), acme.KeyPEM()...))
		for _, program := range []string{"zip", "bzip2", "xz"} {
			kit.Need(t, program)
		}
		kit.Run(t, dir, "sh", "-c", command)
		if found := find(t, "out", kit.Read(filepath.Join(dir, "out"))); found.Kind != want {
			t.Errorf("%s gives %+v", command, found)
		}
	}
}

func TestWhatCannotBeSearchedIsNamed(t *testing.T) {
	random := noise(rand.New(rand.NewPCG(2, 2)), 2000)
	sevenZip := join("7z\xBC\xAF\x27\x1C\x00\x04", string(random))
	deep := []byte("x")
	for range 70 {
		deep = rawZip(zip.FileHeader{Name: "z"}, deep)
	}
	for _, c := range []struct {
		name         string
		data         []byte
		member, what string
	}{
		{"logo.png", sevenZip, "", "7z"},
		{"Setup.exe", join("MZ", string(random), "Rar!\x1A\x07\x01\x00"), "", "RAR"},
		{"a.tgz", gzipped(tarred("old/a", sevenZip)), "old/a", "7z"},
		{".env", join("A=", inBase64(sevenZip)), "", "7z"},
		{"a", join("\x28\xB5\x2F\xFD", string(random)), "", "Zstandard"},
		{"a.7z.002", random, "", "kind"},
		{"a.dmg", random, "", "kind"},
		{"a.zip", rawZip(zip.FileHeader{Name: "b", Flags: 1}, random), "", "encrypted"},
		{"a.zip", rawZip(zip.FileHeader{Name: "b", Method: 14}, random), "", "compressed"},
		{"a.zip", kit.Zip(map[string][]byte{"A/.git/HEAD": []byte("ref")}), "A/.git/HEAD", "history"},
		{"a.bundle", join("# v2 git bundle\n\nPACK\x00\x00\x00\x02", string(random)), "", "history"},
		{"a.gz", gzipped(random)[:1000], "", "damaged"},
		{"a.zip", deep, "", "too many"},
	} {
		found := find(t, c.name, c.data)
		if found.Kind != secrets.Unsearched || found.Member != c.member || !strings.Contains(found.What, c.what) {
			t.Errorf("%s (%s) gives %+v", c.name, c.what, found)
		}
	}

	both := kit.Zip(map[string][]byte{"a.7z": sevenZip, "b.tar": tarred("ci/key", acme.KeyPEM())})
	if found := find(t, "a.zip", both); found.Kind != secrets.Key || found.Member != "b.tar/ci/key" {
		t.Errorf("a key after a 7z gives %+v", found)
	}
}

func TestWhatOnlyLooksLikeASecretIsNone(t *testing.T) {
	path := strings.Repeat("M10-20L30-40", 5)
	for name, data := range map[string][]byte{
		"acme.pem":    acme.CertPEM(),
		"acme.cer":    acme.Cert().Raw,
		"public.der":  acme.Cert().RawSubjectPublicKeyInfo,
		"README.md":   join("-----BEGIN PRIVATE KEY-----\n...\n-----END PRIVATE KEY-----\n", string(acme.CertPEM())),
		"HOWTO.md":    join("It starts with -----BEGIN PRIVATE KEY-----; see https://example.com/", strings.Repeat("keys/", 9)),
		"public.jwk":  join(`{"kty":"OKP","x":"`, path, `"}`),
		"icons.json":  join(`{"d":"`, path, `"}`),
		"minisig.pub": join("untrusted comment: minisign public key\n", inBase64(join("Ed", path[:40]))),
		"inline.css":  join("src:url(data:font/ttf;base64,", inBase64(goregular.TTF), "H4sI", inBase64(goregular.TTF), ")"),
		"EULA.docx":   kit.Zip(map[string][]byte{"word/document.xml": []byte("<w:p>A short licence</w:p>")}),
		"Named.ttf":   join(string(goregular.TTF), password),
		"empty.zip":   kit.Zip(nil),
		"gone.zip":    join("<html>Not found</html>"),
		"empty":       nil,
	} {
		if found := find(t, name, data); found.Kind != secrets.Nothing {
			t.Errorf("%s gives %+v", name, found)
		}
	}
}

func TestThePasswordIsFoundHoweverItIsWritten(t *testing.T) {
	for form, data := range map[string][]byte{
		"plain":        join("PASSWORD='", password, "'"),
		"UTF-16":       inUTF16(join("\uFEFF$p = '", password, "'")),
		"UTF-32":       inUTF16(bytes.ReplaceAll(inUTF16(join(password)), []byte{0xEF}, []byte("ï"))),
		"Windows-1252": join("quill & \"\xEFnk\" $2"),
		"shell":        join(`P="quill & \"ïnk\" \$2"`),
		"JSON":         join(`{"p": "quill & \"\u00efnk\" $2"}`),
		"base64":       join("password: ", inBase64(join(password, "\n"))),
		"in a tar.gz":  gzipped(tarred("seal.sh", join(password))),
		"a copy":       kit.Zip(map[string][]byte{"pin": join("1234\n")}),
	} {
		if found := find(t, "file", data); found.Kind != secrets.InUse {
			t.Errorf("%s gives %+v", form, found)
		}
	}
}

func TestABombIsLeftAtTheBudget(t *testing.T) {
	const budget = 1 << 20
	for name, bomb := range map[string][]byte{
		"zeros":         gzipped(gzipped(make([]byte, 16<<20))),
		"a stated size": rawZip(zip.FileHeader{Name: "a", Method: zip.Deflate, UncompressedSize64: 1 << 31}, []byte{0}),
		"empty members": gzipped(bytes.Repeat(gzipped(nil), 10_000)),
		"empty entries": bytes.Repeat(rawZip(zip.FileHeader{Name: "a"}, nil), 10_000),
	} {
		found := kit.Must(search.In(t.Context(), name, bytes.NewReader(bomb), budget))
		if found.Kind != secrets.OverBudget || found.Unpacked > 2*budget {
			t.Errorf("%s gives %+v", name, found)
		}
	}
}

func TestAFileThatCannotBeReadIsNotCalledClean(t *testing.T) {
	failure := errors.New("the drive is gone")
	content := io.MultiReader(bytes.NewReader(gzipped(goregular.TTF)[:9000]), iotest.ErrReader(failure))
	if _, err := search.In(t.Context(), "a.gz", content, 1<<30); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := search.In(ended, "a", strings.NewReader("text"), 1<<30); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzSearch(f *testing.F) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, wrap := range wrappers {
		seed := wrap(random, acme.CertPEM())
		f.Add(seed[max(0, len(seed)-8000):]) // a long one slows the fuzzer down
	}
	for _, key := range keys() {
		f.Add(key)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, err := search.In(t.Context(), "a.br", bytes.NewReader(data), 1<<24); err != nil {
			t.Error(err)
		}
	})
}

func BenchmarkSearch(b *testing.B) {
	const size = 8 << 20
	filled := func(unit []byte) []byte { return bytes.Repeat(unit, size/len(unit)) }
	for name, data := range map[string][]byte{
		"fonts":        filled(goregular.TTF),
		"noise":        noise(rand.New(rand.NewPCG(4, 4)), size),
		"zeros":        make([]byte, size),
		"style sheet":  filled(join("src:url(data:font/ttf;base64,", inBase64(goregular.TTF), ")")),
		"hashes":       filled(fmt.Appendf(nil, "%064x  A.ttf\n", 7)),
		"PEM headers":  filled(join("-----BEGIN PRIVATE KEY----- . ")),
		"false marks":  filled(join("PK\x03\x04\x1F\x8B\x08\x00H4sI.")),
		"false ASN.1":  filled(join("\x30\x82\x10\x00\x02\x01\x00\x30\x80")),
		"JSON drawing": filled(join(`"d":"`, strings.Repeat("M1", 20), `"`)),
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				kit.Must(search.In(b.Context(), name, bytes.NewReader(data), 1<<32))
			}
		})
	}
}
