//go:build !js

package main

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

const fromAcme = "From Acme Type, and unchanged."

func signed(font []byte, by kit.Party, options dsig.SignOptions) []byte {
	return kit.Must(dsig.Sign(context.Background(), kit.Must(sfnt.Parse(font)), dsig.Signer(by), options)).Bytes()
}

// edited changes a table, and leaves the signature.
func edited(font []byte) []byte {
	offset, _ := kit.Place(font, "name")
	font = slices.Clone(font)
	font[offset+1] ^= 1
	return font
}

func TestItAgreesWithTheCommandLineOnTheCorpus(t *testing.T) {
	corpus := kit.Shared(t, "corpus")
	roots := filepath.Join(corpus, "roots.pem")
	fonts := slices.DeleteFunc(filesBelow(corpus), func(path string) bool { return filepath.Dir(path) == corpus })
	want := verdicts(t, append([]string{"verify", "--roots", roots}, fonts...)...)
	publish(t, "--cert", roots, "--no-system-roots").inEachBrowser(t, func(t *testing.T, p page) {
		var got []dsig.Status
		for _, result := range p.check(p.chooseFiles, fonts...) {
			got = append(got, result.Status)
		}
		if !slices.Equal(got, want) || len(got) != len(fonts) || !slices.Contains(got, dsig.Trusted) {
			t.Errorf("for %q\nthe page says %v\nand verify %v", fonts, got, want)
		}
	})

	// The same roots, for time stamps alone, vouch for nobody.
	p := publish(t, "--cert", certFile(t, acme), "--roots", roots).openIn(t, newChromiumTab(t))
	for _, result := range p.check(p.chooseFiles, fonts...) {
		if result.Status == dsig.Trusted {
			t.Errorf("%s is taken for the foundry's", result.Name)
		}
	}
}

func TestSingleFiles(t *testing.T) {
	stamper := kit.NewRoot("Stamps Root")
	server := dsig.TimestampServer{URL: kit.Serve(t, kit.NewTSA(t, stamper.Issue("Stamps", kit.Stamping)).Handle)}
	cli(t, "identity", "import", "--name", "ours", "--password-file", kit.Write(t.TempDir(), "password", []byte("a long password")), keyFile(t, acme))
	// The authority is trusted for stamps, which must not help its other customers.
	s := publish(t, "--identity", "ours", "--cert", certFile(t, earlier), "--roots", certFile(t, stamper), "--roots", certFile(t, authority))

	folder, plain := t.TempDir(), dsig.SignOptions{}
	ours := signed(goregular.TTF, acme, plain)
	both := signed(signed(goregular.TTF, acme, dsig.SignOptions{Unlocked: true}), impostor, dsig.SignOptions{Mode: dsig.Add})
	cases := []struct {
		name         string
		data         []byte
		status       dsig.Status
		badge, words string
	}{
		{"ours.ttf", ours, dsig.Trusted, "Signed", fromAcme},
		{"earlier.ttf", signed(goregular.TTF, earlier, plain), dsig.Trusted, "Signed", fromAcme},
		{"stamped.ttf", signed(goregular.TTF, acme, dsig.SignOptions{Stamper: &dsig.Stamper{Server: server}}), dsig.Trusted, "Signed", "Signed on "},
		{"impostor.ttf", signed(goregular.TTF, impostor, plain), dsig.Untrusted, "Someone else's", "Signed by someone else"},
		{"both.ttf", both, dsig.Untrusted, "Unconfirmed", "also signed by someone else"},
		{"changed.ttf", edited(ours), dsig.Modified, "Changed", "Changed after it was signed"},
		{"unsigned.ttf", goregular.TTF, dsig.Unsigned, "Unsigned", "Not signed"},
		{"cut.ttf", ours[:len(ours)/2], dsig.Malformed, "Damaged", "is damaged"},
		{"empty.ttf", nil, dsig.Malformed, "Damaged", "is damaged"},
		{"Licence.txt", []byte("words"), dsig.Malformed, "Not a font", "Not a font"},
		{"cut.zip", []byte("PK\x03\x04 and no more"), dsig.Malformed, "Damaged", "cut off"},
		{"words.zip", kit.Read(zipped(t, filepath.Dir(kit.Write(t.TempDir(), "Licence.txt", []byte("words"))))), dsig.Unsigned, "Not sealed", "no fonts"},
	}
	var paths []string
	for _, c := range cases {
		paths = append(paths, kit.Write(folder, c.name, c.data))
	}
	specimen := kit.Write(folder, "Specimen.pdf", []byte("%PDF"))
	cli(t, "label", "sign", "--key", keyFile(t, acme), specimen)

	s.inEachBrowser(t, func(t *testing.T, p page) {
		results := p.check(p.chooseFiles, paths...)
		if len(results) != len(cases) {
			t.Fatalf("%d files give %+v", len(cases), results)
		}
		for _, c := range cases {
			r := results[slices.IndexFunc(results, func(r shown) bool { return r.Name == c.name })]
			if r.Status != c.status || r.Badge != c.badge || !strings.Contains(r.Text, c.words) || (r.Tone == "good") != (c.status == dsig.Trusted) {
				t.Errorf("got %+v, want %s, %q and %q", r, c.status, c.badge, c.words)
			}
		}

		p.one(dsig.Trusted, fromAcme, specimen, specimen+".label")

		twins := p.check(p.chooseFiles, filepath.Join(folder, "ours.ttf"), kit.Write(t.TempDir(), "ours.ttf", edited(ours)))
		if len(twins) != 2 || twins[0].Status != dsig.Trusted || twins[1].Status != dsig.Modified {
			t.Errorf("two files of one name give %+v", twins)
		}

		const markup = `<img src=x onerror=alert(1)>`
		result := p.one(dsig.Untrusted, "“"+markup+"<U+202E>”", kit.Write(folder, markup+"\u202e.ttf", signed(goregular.TTF, kit.Party{}.Issue(markup+"\u202e"), plain)))
		if result.Name != markup+"<U+202E>.ttf" || eval[int](p, `document.querySelectorAll("main img").length`) > 0 {
			t.Errorf("a name did not stay text: %q", result.Name)
		}
	})
}

func TestThePageAsksNoOtherHostAndLogsNoError(t *testing.T) {
	s, tab := publish(t, "--cert", certFile(t, acme)), newChromiumTab(t)
	s.openIn(t, tab).one(dsig.Trusted, fromAcme, zipped(t, release(t, acme, "Bold.ttf")))
	for _, address := range tab.requested {
		if !strings.HasPrefix(address, s.address) && !strings.HasPrefix(address, "blob:") {
			t.Errorf("the page asked for %s", address)
		}
	}
	if len(tab.errors) > 0 || len(tab.requested) == 0 {
		t.Errorf("after %d requests, the page logged %q", len(tab.requested), tab.errors)
	}
}

// WebKitGTK hands a page the address of a dropped file, and not the file.
func TestADropWithNoFilePointsToTheButton(t *testing.T) {
	font := kit.Write(t.TempDir(), "ours.ttf", signed(goregular.TTF, acme, dsig.SignOptions{}))
	const drop = `(() => {
		const dataTransfer = new DataTransfer();
		%s;
		return dispatchEvent(new DragEvent("drop", {dataTransfer, cancelable: true}));
	})()`
	publish(t, "--cert", certFile(t, acme)).inEachBrowser(t, func(t *testing.T, p page) {
		for _, fill := range []string{
			`dataTransfer.setData("text/uri-list", "file:///Acme.zip")`,
			`dataTransfer.items.add(new File([], "Acme.zip")); window.DataTransferItem.prototype.getAsFile = () => null`,
		} {
			p.one(dsig.Trusted, fromAcme, font)
			if followed := eval[bool](p, fmt.Sprintf(drop, fill)); followed {
				t.Error("the browser was left to open the file")
			}
			until(p, `document.querySelector("#state.failed")?.textContent.includes("Choose files")`)
			if eval[int](p, `document.querySelectorAll(".result").length`) > 0 {
				t.Error("the earlier verdict is still shown")
			}
		}
	})
}

// Microsoft's list has over 300 roots for time stamps, and the page may take them all.
func TestTheFirstLoadIsUnder3MB(t *testing.T) {
	const roots, keyAndSignature = 330, 1024 // of RSA-4096, which don't compress
	var bundle []byte
	for i := range roots {
		bulk := pkix.Extension{Id: asn1.ObjectIdentifier{2, 999}, Value: make([]byte, keyAndSignature-128)}
		kit.Must(rand.Read(bulk.Value))
		bulky := func(c *x509.Certificate) { c.ExtraExtensions = []pkix.Extension{bulk} }
		bundle = append(bundle, kit.Party{}.Issue(fmt.Sprint("Root ", i), kit.CA, bulky).CertPEM()...)
	}
	rootsFile := kit.Write(t.TempDir(), "roots.pem", bundle)
	s := publish(t, "--cert", certFile(t, acme), "--roots", rootsFile, "--catalogue", newShipments(t).catalogue)
	p := s.openIn(t, newChromiumTab(t))
	p.evaluate(`loaded().then(() => true)`)
	size := s.sizeOf(s.served.take())
	t.Logf("the first load is %d bytes", size)
	if size >= 3_000_000 {
		t.Error("that is 3 MB or more")
	}
}

func TestThePageCarriesNothingThatOnlyAFoundryNeeds(t *testing.T) {
	t.Setenv("GOOS", "js")
	t.Setenv("GOARCH", "wasm")
	packages := strings.Fields(string(kit.Run(t, "", "go", "list", "-deps", ".")))
	const internal = "github.com/fontseal/fontseal/app/internal/"
	if !slices.Contains(packages, internal+"judge") {
		t.Fatalf("the page is made of %q", packages)
	}
	for _, unwanted := range []string{
		internal + "plan", internal + "compare", internal + "change", internal + "identity", "net/http",
		internal + "catalogue", internal + "font/outline", "regexp",
	} {
		if slices.Contains(packages, unwanted) {
			t.Errorf("the page imports %s", unwanted)
		}
	}
}

func TestThePageItself(t *testing.T) {
	s := publish(t, "--cert", keyFile(t, acme))

	for _, path := range filesBelow(s.folder) {
		if bytes.Contains(kit.Read(path), []byte("PRIVATE KEY")) {
			t.Errorf("%s holds a key", path)
		}
	}

	s.inEachBrowser(t, func(t *testing.T, p page) {
		words := eval[string](p, `document.body.innerText`)
		for _, want := range []string{"this site's word", "Revocation is not checked", report.SpacedFingerprint(acme.Cert().Raw)} {
			if !strings.Contains(words, want) {
				t.Errorf("the page does not say %q", want)
			}
		}
		if offered := eval[string](p, `fetch(document.querySelector("a[download]").href).then((r) => r.text())`); offered != string(kit.Party{Certificates: acme.Certificates[:1]}.CertPEM()) {
			t.Errorf("it offers %q", offered)
		}

		var order []string
		for range 3 {
			p.pressTab()
			order = append(order, eval[string](p, `(document.activeElement.labels?.[0] ?? document.activeElement).textContent`))
		}
		if order[0] != "Choose files" || order[1] != "Choose a folder" || !strings.HasPrefix(order[2], "Download the certificate") {
			t.Errorf("Tab leads to %q", order)
		}

		// Another port is another origin. Neither the page nor a worker of its kind may reach it.
		other := kit.Serve(t, func(http.ResponseWriter, *http.Request) { t.Error("another origin was reached") })
		attempt := fmt.Sprintf(`fetch(%q, {mode: "no-cors"}).then(() => "reached", () => "refused")`, other)
		inWorker := fmt.Sprintf(`new Promise((done) => { new Worker(URL.createObjectURL(new Blob([%q]))).onmessage = (e) => done(e.data); })`, attempt+".then(postMessage)")
		ofPage, ofWorker := eval[string](p, attempt), eval[string](p, inWorker)
		if ofPage != "refused" || ofWorker != "refused" {
			t.Errorf("the page's request was %s, and the worker's %s", ofPage, ofWorker)
		}
	})
}

func TestAPageThatCannotStartSaysWhy(t *testing.T) {
	s := publish(t, "--cert", certFile(t, acme))
	kit.Check(os.Remove(filepath.Join(s.folder, "checker.bin")))
	s.inEachBrowser(t, func(_ *testing.T, p page) {
		const fails = `document.querySelector("#state.failed")?.textContent.includes(%q)`
		until(p, fmt.Sprintf(fails, "404 for checker.bin"))
		visit(p, "file://"+s.folder+"/index.html")
		until(p, fmt.Sprintf(fails, "upload its folder"))
	})
}
