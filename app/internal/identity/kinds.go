package identity

import (
	"cmp"
	"strings"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/service/artifact"
	"github.com/fontseal/fontseal/app/internal/identity/service/awskms"
	"github.com/fontseal/fontseal/app/internal/identity/service/vault"
	"github.com/fontseal/fontseal/app/internal/identity/token"
	"github.com/fontseal/fontseal/app/internal/identity/winstore"
)

// kinds are the places, other than a file, where a key may be.
var kinds = []keys.Kind{
	token.Kind,
	artifact.Kind,
	vault.Kind,
	awskms.Kind,
	winstore.Kind,
}

// KindOf returns the kind of key that a locator names. For a path it returns false.
func KindOf(locator string) (keys.Kind, bool) {
	for _, kind := range kinds {
		if strings.HasPrefix(strings.ToLower(locator), kind.Scheme) {
			return kind, true
		}
	}
	return keys.Kind{}, false
}

// SecretName returns what unlocks a kind of key, to start a line with.
func SecretName(kind keys.Kind) string {
	name := cmp.Or(kind.Secret, keys.InFile.Secret)
	return strings.ToUpper(name[:1]) + name[1:]
}
