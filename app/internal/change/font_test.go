package change

import (
	"testing"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func TestAResultThatIsNotTheSignedFontIsRefused(t *testing.T) {
	plain := kit.Font(kit.Tables()...)
	other := kit.Must(sfnt.Parse(kit.Font(append(kit.Tables(), kit.Table{Tag: "more", Data: []byte("data")})...)))
	acme := kit.Party{}.Issue("Acme Type")
	for format, data := range map[string][]byte{"single": plain, "WOFF": kit.WOFF(plain, "<metadata/>", "")} {
		before := kit.Must(sfnt.Parse(data))
		signed := kit.Must(dsig.Sign(t.Context(), before, dsig.Signer(acme), dsig.SignOptions{}))
		if err := verifyFont(plan.SignFont, before, signed.Bytes()); err != nil {
			t.Errorf("%s: %v", format, err)
		}

		record, _ := signed.DSIG()
		spoilt := append([]byte{}, signed.Data(record)...)
		spoilt[len(spoilt)-4] ^= 1 // the last three may be padding
		for name, wrong := range map[string][]byte{
			"no signature":       data,
			"another table":      kit.Must(dsig.Sign(t.Context(), other, dsig.Signer(acme), dsig.SignOptions{})).Bytes(),
			"a placeholder":      kit.Must(dsig.AddPlaceholder(before)).Bytes(),
			"a spoilt signature": kit.Must(signed.WithDSIG(spoilt)).Bytes(),
			"its end cut off":    signed.Bytes()[:len(signed.Bytes())-8],
		} {
			if verifyFont(plan.SignFont, before, wrong) == nil {
				t.Errorf("%s: a result with %s passes", format, name)
			}
		}
	}
}
