package roots

import (
	"bytes"
	"testing"

	"github.com/fontseal/fontseal/app/internal/profile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestARootThatTheUserAddedIsNotTakenForMicrosofts(t *testing.T) {
	store := Store{Profile: profile.Profile{Config: t.TempDir()}}
	public, private := kit.NewRoot("Public").Cert(), kit.NewRoot("A Client").Cert()
	kit.Must(store.Add(FromMicrosoft, public))
	kit.Must(store.Add(FromFile("client.pem"), private))
	microsofts, own, err := store.ForPage()
	kit.Check(err)
	if len(microsofts) != 1 || !bytes.Equal(microsofts[0].DER, public.Raw) {
		t.Errorf("%d roots are Microsoft's", len(microsofts))
	}
	if len(own) != 1 || own[0].Name() != "A Client" {
		t.Errorf("the user's own are %v", own)
	}
}
