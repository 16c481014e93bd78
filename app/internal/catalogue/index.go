package catalogue

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
)

// sheet is the first line of the index's part for one print, which follows it.
type sheet struct {
	Shipments []lookup.Shipment
	Sources   []string `json:",omitempty"` // of the fonts whose default it is; see Font.Source
}

// BuildIndex returns the parts of the index of some releases, by their numbers. The same
// releases give the same bytes, and part 0 changes whenever another does.
func BuildIndex(releases []*Release, damaged []Damage) [][]byte {
	var (
		builder lookup.Builder
		head    lookup.Head
		prints  []string
		sheets  = map[string]*sheet{}
	)
	standings := standingsOf(releases)
	for _, release := range releases {
		listing, keys := listingOf(release, standings[release])
		lookup.AddPart(&builder, keys, listing, nil)
		for _, f := range release.Fonts() {
			standing := listing.Standings[familyAt(listing.Standings, f)]
			for i, instance := range f.Instances {
				encoded := string(release.prints[instance.Print])
				if sheets[encoded] == nil {
					sheets[encoded] = new(sheet)
					prints = append(prints, encoded)
				}
				name := fullName(f.Family, instance.Style)
				own := sheets[encoded]
				own.Shipments = with(own.Shipments, lookup.Shipment{Standing: standing, Font: name, Variable: f.Build.Variable})
				if i == 0 {
					own.Sources = with(own.Sources, f.Source)
				}
			}
		}
	}
	for _, encoded := range prints {
		p, _ := decodePrint([]byte(encoded)) // Decode has checked it
		head.Ems = append(head.Ems, p.UnitsPerEm)
		keys := likenessKeys(p)
		for _, c := range p.Characters {
			if c.Curved {
				keys = append(keys, lookup.Key(c.Outline))
			}
		}
		lookup.AddPart(&builder, keys, sheets[encoded], []byte(encoded))
	}
	slices.Sort(head.Ems)
	head.Ems = slices.Compact(head.Ems)
	for _, damage := range damaged {
		head.Damaged = append(head.Damaged, damage.Error())
	}
	return builder.Finish(head)
}

// with appends an item that a list lacks.
func with[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// standingsOf returns each release's standing in each of its families, starting with
// the family of which it has the most fonts.
func standingsOf(releases []*Release) map[*Release][]lookup.Standing {
	standings := map[*Release][]lookup.Standing{}
	fonts := map[lookup.Standing]int{}
	order := map[*Release]int{}
	for i, release := range oldestFirst(releases) {
		order[release] = i
	}
	for _, family := range Families(releases) {
		for rank, edition := range family.Editions {
			standing := lookup.Standing{
				Release:   edition.Name,
				Family:    FamilyKey(family.Name),
				Rank:      rank,
				Order:     order[edition.Release],
				Newer:     family.NewerThan(rank),
				Withdrawn: edition.Withdrawn,
			}
			standings[edition.Release] = append(standings[edition.Release], standing)
			fonts[standing] = len(edition.Fonts)
		}
	}
	for _, own := range standings {
		slices.SortStableFunc(own, func(a, b lookup.Standing) int { return fonts[b] - fonts[a] })
	}
	return standings
}

func familyAt(standings []lookup.Standing, f Font) int {
	key := FamilyKey(f.Family)
	return slices.IndexFunc(standings, func(s lookup.Standing) bool { return s.Family == key })
}

func listingOf(release *Release, standings []lookup.Standing) (listing lookup.Listing, keys []lookup.Key) {
	listing.Standings = standings
	for _, file := range release.Files {
		listed := lookup.ListedFile{SHA256: file.SHA256}
		if len(file.Fonts) > 0 {
			listed.Font = file.Fonts[0].Name()
			listed.Family = familyAt(standings, file.Fonts[0])
		}
		listing.Files = append(listing.Files, listed)
	}
	if release.Zip != "" {
		listing.Files = append(listing.Files, lookup.ListedFile{SHA256: release.Zip})
	}
	for _, file := range listing.Files {
		keys = append(keys, lookup.KeyOf(file.SHA256))
	}
	for _, standing := range standings {
		keys = append(keys, lookup.KeyOf(standing.Family))
	}
	return listing, keys
}
