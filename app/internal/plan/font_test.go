package plan_test

import (
	"testing"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/sfnt"
)

func TestAFontsURLIsUsedOnlyIfItIsOneAddress(t *testing.T) {
	for stated, want := range map[string]string{
		"https://acme.example/fonts?a=b": "https://acme.example/fonts?a=b",
		" http://acme.example\r\n":       "http://acme.example",
		"www.acme.example":               "www.acme.example",
		"https://schrift.example/größe":  "https://schrift.example/größe",

		"https://a.example and https://b.example": "",
		"https://a.example/,www.b.example":        "",
		"https://a.example/https://b.example":     "",
		"hello@acme.example":                      "",
		"mailto:hello@acme.example":               "",
		"javascript://acme.example/%0Aalert(1)":   "",
		"http://":                                 "",
		"http://www.":                             "",
		"Acme":                                    "",
	} {
		if _, got := plan.FontDetails(sfnt.Info{URL: stated}, 1); got != want {
			t.Errorf("%q gives %q", stated, got)
		}
	}
}
