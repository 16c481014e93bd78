package catalogue

import (
	"io/fs"
	"slices"

	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/font"
)

// Catalogue is a folder of records with its index. It is safe for concurrent use.
type Catalogue struct {
	*lookup.Index
	Folder fs.FS
}

// History returns the releases of some families, and reads no other record.
func (c *Catalogue) History(families []string) ([]Family, error) {
	var keys, names []string
	for _, family := range families {
		keys = append(keys, FamilyKey(family))
	}
	slices.Sort(keys)
	for _, key := range slices.Compact(slices.Clone(keys)) {
		listings, err := c.Listings(lookup.KeyOf(key))
		if err != nil {
			return nil, err
		}
		for _, listing := range listings {
			names = append(names, listing.Standings[0].Release)
		}
	}
	slices.Sort(names)
	var releases []*Release
	for _, name := range slices.Compact(names) {
		release, err := Read(c.Folder, name)
		if err != nil {
			return nil, err
		}
		releases = append(releases, release)
	}
	isOther := func(f Family) bool { return !slices.Contains(keys, FamilyKey(f.Name)) }
	return slices.DeleteFunc(Families(releases), isOther), nil
}

// Characters returns those of one of the release's fonts, or none if they are not recorded.
func (r *Release) Characters(f Font) font.Set {
	if len(f.Instances) == 0 {
		return nil
	}
	p, _ := decodePrint(r.prints[f.Instances[0].Print]) // Decode has checked it
	return setOf(p)
}
