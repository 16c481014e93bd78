//go:build !js

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// TestPictures shows each state of the page on a desk and on a phone, and finds
// that nothing runs off the side. With FONTSEAL_SCREENSHOTS set to a folder, it
// saves a picture of each there.
func TestPictures(t *testing.T) {
	tab, folder := newChromiumTab(t), t.TempDir()
	shipped := newShipments(t)
	p := shipped.publish(t).openIn(t, tab)
	sealed := release(t, acme, "OTF/AcmeSans-Bold.otf", "OTF/AcmeSans-Light.otf", "TTF/AcmeSans-Bold.ttf", "TTF/AcmeSans-Light.ttf")
	ours := signed(goregular.TTF, acme, dsig.SignOptions{})
	changed := tampered(t, sealed, "echo >Licence.txt; rm OTF/*Light.otf; touch Install.exe")
	kit.Write(changed, "OTF/AcmeSans-Bold.otf", edited(kit.Read(changed, "OTF/AcmeSans-Bold.otf")))

	for _, state := range []struct {
		name  string
		paths []string
	}{
		{"check-page-empty", nil},
		{"check-page", []string{zipped(t, sealed)}},
		{"check-page-changed", []string{zipped(t, changed)}},
		{"check-page-order", []string{order(t, sealed, release(t, impostor, "Bold.otf"))}},
		{"check-page-catalogue", []string{
			filepath.Join(shipped.current, "Bold.ttf"),
			kit.Write(folder, "a8f3c1d2.woff", kit.WOFF(goitalic.TTF, "", "")),
			zipped(t, shipped.withdrawn),
		}},
		{"check-page-part", []string{
			filepath.Join(sealed, "OTF/AcmeSans-Bold.otf"),
			filepath.Join(sealed, "SHA256SUMS"),
			filepath.Join(sealed, "SHA256SUMS.label"),
		}},
		{"check-page-files", []string{
			zipped(t, tampered(t, sealed, "rm SHA256SUMS*")),
			kit.Write(folder, "AcmeSans-Bold.otf", ours),
			kit.Write(folder, "AcmeSansDisplayCondensed-ExtraLightItalic[wdth,wght,opsz].ttf", edited(ours)),
			kit.Write(folder, "Copy.otf", signed(goregular.TTF, impostor, dsig.SignOptions{})),
			kit.Write(folder, "Trial.ttf", goregular.TTF),
		}},
	} {
		if state.paths != nil {
			p.check(p.chooseFiles, state.paths...)
		}
		for _, view := range []struct {
			name, scheme  string
			width, height int
		}{{"", "light", 1000, 640}, {"-dark", "dark", 1000, 640}, {"-phone", "light", 320, 640}} {
			phone := view.width < 500
			tab.do("Emulation.setDeviceMetricsOverride", params{"width": view.width, "height": view.height, "deviceScaleFactor": 1, "mobile": phone})
			tab.do("Emulation.setTouchEmulationEnabled", params{"enabled": phone})
			tab.do("Emulation.setEmulatedMedia", params{"features": []params{{"name": "prefers-color-scheme", "value": view.scheme}}})
			size := eval[[2]int](tab, `[document.documentElement.scrollWidth, document.documentElement.scrollHeight]`)
			if size[0] > view.width {
				t.Errorf("%s%s is %d pixels wide", state.name, view.name, size[0])
			}
			if said := eval[string](tab, `document.body.innerText`); phone && strings.Contains(strings.ToLower(said), "drop") {
				t.Errorf("%s tells a phone to drop something: %s", state.name, said)
			}
			if to := os.Getenv("FONTSEAL_SCREENSHOTS"); to != "" {
				whole := params{"x": 0, "y": 0, "width": size[0], "height": size[1], "scale": 1}
				picture := call[struct{ Data []byte }](tab, "Page.captureScreenshot", params{"clip": whole, "captureBeyondViewport": true})
				kit.Write(to, state.name+view.name+".png", picture.Data)
			}
		}
	}
}
