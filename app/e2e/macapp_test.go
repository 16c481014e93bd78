//go:build dist

package e2e

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// These tests run scripts/app with stand-ins for the compiler and for Apple's
// tools. They hold its own logic and the files that it writes, and no more.

// onPretendMac enters a copy of the checkout, and returns the file that notes each call.
func onPretendMac(t *testing.T) (calls string) {
	tools := t.TempDir()
	checkout := t.TempDir()
	for tool := range strings.FieldsSeq("uname sw_vers go lipo codesign hdiutil security xcrun plutil") {
		kit.Symlink(t, filepath.Join(kit.Root(), "app/e2e/testdata/mactool"), filepath.Join(tools, tool))
	}
	kit.Run(t, kit.Root(), "sh", "-c", `git ls-files -z | xargs -0 cp --parents -t "$0"`, checkout)
	t.Chdir(checkout)
	t.Setenv("PATH", tools+":"+os.Getenv("PATH"))
	t.Setenv("CALLS", filepath.Join(tools, "calls"))
	return os.Getenv("CALLS")
}

func TestDistAppScriptLaysOutTheBundle(t *testing.T) {
	const contents = "build/FontSeal.app/Contents"
	calls := onPretendMac(t)
	says(t, exits(t, 0, "scripts/with-apple-secrets", "scripts/app"), "not notarised")
	says(t, string(kit.Read(calls)), "codesign --force --sign - --options runtime")
	says(t, string(kit.Read(one(t, "dist/FontSeal-*-macos.dmg"))), "Applications", "FontSeal.app")
	says(t, string(kit.Read(contents, "Resources/THIRD-PARTY.txt")), "purego/LICENSE", "pkcs11/LICENSE")

	const plistToJSON = "import json, plistlib, sys; print(json.dumps(plistlib.load(open(sys.argv[1], 'rb'))))"
	says(t, exits(t, 0, "python3", "-c", plistToJSON, "assets/entitlements.plist"), `disable-library-validation": true`)
	plist := exits(t, 0, "python3", "-c", plistToJSON, contents+"/Info.plist")
	var info struct {
		CFBundleExecutable, CFBundleIconFile string
		CFBundleDocumentTypes                json.RawMessage
	}
	kit.Check(json.Unmarshal([]byte(plist), &info))
	if strings.Contains(plist, "@") {
		t.Errorf("a field is not filled in: %s", plist)
	}
	says(t, string(info.CFBundleDocumentTypes), "public.font", "org.w3.woff2", "public.zip-archive", "public.folder", "fontseal.label")
	for _, program := range []string{info.CFBundleExecutable, "fontseal-cli"} {
		says(t, string(kit.Read(contents, "MacOS", program)), "darwin/arm64 cgo=1", "darwin/amd64 cgo=1")
	}
	says(t, exits(t, 0, "icns2png", "--list", filepath.Join(contents, "Resources", info.CFBundleIconFile)), "256x256 32-bit icon")
}

func TestDistAppNamesTheOldestMacOSOfItsGo(t *testing.T) {
	onPretendMac(t)
	for version, oldest := range map[string]string{"go1.26.3": "12.0", "go1.27.0": "13.0", "go1.40.0": "15.4"} {
		t.Setenv("PRETEND_GO", version)
		exits(t, 0, "scripts/app")
		says(t, string(kit.Read("build/FontSeal.app/Contents/Info.plist")), "<key>LSMinimumSystemVersion</key><string>"+oldest+"<")
	}
}

func TestDistAppScriptSignsWithTheOwnersSecrets(t *testing.T) {
	calls := onPretendMac(t)
	for name, value := range map[string]string{
		"APPLE_CERTIFICATE": "cDEy", "APPLE_CERTIFICATE_PASSWORD": `sécret "$1\`,
		"APPLE_NOTARY_KEY": "sécret key", "APPLE_NOTARY_KEY_ID": "K1", "APPLE_NOTARY_ISSUER": "I1", "VERDICT": "Accepted",
	} {
		t.Setenv(name, value)
	}
	out := exits(t, 0, "scripts/with-apple-secrets", "scripts/app")
	const signs = `codesign --force --sign 0123ABCD --timestamp .*`
	inOrder := regexp.MustCompile(strings.Join([]string{
		signs + `/fontseal-cli`, signs + `\.app`, `codesign --verify .*`, `hdiutil .*`, signs + `\.dmg`,
		`xcrun notarytool submit .* --key-id K1 --issuer I1`, `plutil .*`, `xcrun stapler staple .*`, `security delete-keychain`,
	}, "\n"))
	if noted := kit.Read(calls); !inOrder.Match(noted) || bytes.Contains(append(noted, out...), []byte("sécret")) {
		t.Errorf("the steps are out of order, or show a secret:\n%s", noted)
	}
	says(t, string(kit.Read(calls+".input")), `-P "sécret \"$1\\"`)

	t.Setenv("VERDICT", "Invalid")
	says(t, exits(t, 1, "scripts/with-apple-secrets", "scripts/app"), "did not accept")
	says(t, string(kit.Read(calls)), "notarytool log 77")
	if left := kit.Must(os.ReadDir("dist")); len(left) > 0 {
		t.Errorf("%s is left to be released", left[0].Name())
	}

	t.Setenv("GITHUB_REF_TYPE", "tag")
	t.Setenv("GITHUB_REF_NAME", "v0.0.1")
	says(t, exits(t, 1, "scripts/app"), "The tag is v0.0.1")
}
