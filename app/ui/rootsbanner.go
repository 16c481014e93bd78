package ui

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
)

// rootsBanner offers Microsoft's roots once for all the open files. It is hidden
// wherever they can't help.
type rootsBanner struct {
	*banner
	trust *dialogs.Trust
}

func newRootsBanner(trust *dialogs.Trust) *rootsBanner {
	return &rootsBanner{newBanner(trust.Shell, trust.Fetch), trust}
}

// show brings the banner into line with the open files, and returns as say does.
func (b *rootsBanner) show(list *listing.List) (moved bool) {
	files := slices.DeleteFunc(list.All(), func(f *judge.File) bool {
		r := list.ReleaseOf(f.Path)
		return r != nil && r.Differs() // no root would mend it
	})
	sentence, label := listing.RootsOffer(files, b.trust.Microsoft)
	if !b.trust.Loaded {
		sentence = ""
	}
	return b.say(sentence, label)
}
