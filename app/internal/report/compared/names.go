package compared

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/internal/nametable"
)

// The name IDs that need more than a label.
const (
	copyrightID      = 0
	uniqueID         = 3
	versionID        = 5
	licenceID        = 13
	licenceAddressID = 14
	firstOwnID       = 256
)

// nameLabels are for the name IDs of the specification.
var nameLabels = map[int]string{
	0: "Copyright", 1: "Family", 2: "Style", 3: "Unique name", 4: "Full name", 5: "Version text", 6: "PostScript name",
	7: "Trademark", 8: "Maker", 9: "Designer", 10: "Description", 11: "Maker's site", 12: "Designer's site",
	13: "Licence", 14: "Licence address", 16: "Typographic family", 17: "Typographic style", 18: "Mac full name",
	19: "Sample text", 20: "CID name", 21: "WWS family", 22: "WWS style", 25: "Instances' prefix",
}

// nameTopic gives each entry of the name table a line of its own.
func nameTopic(c compare.NameChange) topic {
	t := names
	t.label = cmp.Or(nameLabels[c.ID], fmt.Sprintf("Name %d", c.ID))
	switch {
	case c.Platform == nametable.Macintosh:
		t.label += " (Mac)"
	case c.Platform == nametable.Windows && c.Language != nametable.AmericanEnglish:
		t.label += " (translated)"
	}
	switch c.ID {
	case copyrightID:
		t.aspect = "copyright"
	case versionID:
		t.aspect = "version text"
	case licenceID, licenceAddressID:
		t.aspect = "licence"
	}
	return t
}

// addNames leaves out the texts that follow from a new version. It only counts a large number
// of the font's own names, such as those of its instances and stylistic sets, since a new
// build may renumber them all.
func (all *findings) addNames(p compare.Pair) {
	const maxOwn = 4
	var own []string
	isNewVersion := p.Old.Number.Named != p.New.Number.Named
	for _, c := range p.Names {
		switch {
		case c.ID >= firstOwnID:
			own = append(own, fromTo(excerpts(c.Old, c.New)))
		case c.ID != uniqueID && c.ID != versionID || !isNewVersion:
			all.addDetail(nameTopic(c), fromTo(excerpts(c.Old, c.New)), 0)
		}
	}
	if len(own) > maxOwn {
		all.addDetail(names, fmt.Sprintf("%d of instances, axes and features", len(own)), len(own))
	} else {
		all.add(names, own...)
	}
}

// excerpts quotes two texts, each on one line. Of long ones, such as a whole licence,
// it quotes the place where they first differ.
func excerpts(old, new string) (string, string) {
	const length, leadIn = 100, 30
	a, b := []rune(strings.Join(strings.Fields(old), " ")), []rune(strings.Join(strings.Fields(new), " "))
	start := 0
	if max(len(a), len(b)) > length {
		for start < min(len(a), len(b)) && a[start] == b[start] {
			start++
		}
		start = max(0, start-leadIn)
	}
	quote := func(whole []rune) string {
		if len(whole) == 0 {
			return ""
		}
		part := string(whole[start:min(start+length, len(whole))])
		if start > 0 {
			part = "…" + part
		}
		if start+length < len(whole) {
			part += "…"
		}
		return "“" + part + "”"
	}
	return quote(a), quote(b)
}
