package dialogs

import "github.com/fontseal/fontseal/app/ui/internal/listing"

// MaxListed is how many files or signers a dialog names. It counts the rest.
const MaxListed = 40

// Listed joins names for a sentence.
func Listed(names []string) string { return listing.Listed(names, MaxListed) }
