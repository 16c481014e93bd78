package listing

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
)

// versionNumber finds the number in a name such as "Version 2.001;hotconv 1.1.0".
// What follows it names the tool, and differs between formats of one build.
var versionNumber = regexp.MustCompile(`\d+(\.\d+)*`)

func (s Style) version() string {
	return versionNumber.FindString(s.File.Members[s.Member].Version)
}

// compareVersions reads the first two parts as one decimal, as head's
// fontRevision is: 2.1 is 2.100, and later than 2.010.
func compareVersions(a, b string) int {
	numbers := func(version string) []float64 {
		parts := append(strings.Split(version, "."), "0", "0")
		parts[1] = "." + parts[1]
		values := make([]float64, 3)
		for i := range values {
			values[i], _ = strconv.ParseFloat(parts[i], 64) // digits alone
		}
		return values
	}
	return slices.Compare(numbers(a), numbers(b))
}

// versions returns those that the files have, oldest first.
func versions(files []*judge.File) (all []string) {
	for _, s := range styles(files) {
		if version := s.version(); version != "" {
			all = append(all, version)
		}
	}
	slices.Sort(all)
	all = slices.Compact(all)
	slices.SortStableFunc(all, compareVersions)
	return slices.CompactFunc(all, func(a, b string) bool { return compareVersions(a, b) == 0 })
}

// staleVersions warns of the files whose style is in the release in a later
// version too, which is how an old web font gets shipped.
func staleVersions(files []*judge.File) (notes []Note) {
	latest := map[styleKey]string{}
	for key, s := range styles(files) {
		if version := s.version(); compareVersions(version, latest[key]) > 0 {
			latest[key] = version
		}
	}
	stale := map[[2]string][]*judge.File{} // by their version and the latest
	for key, s := range styles(files) {
		if pair := [2]string{s.version(), latest[key]}; pair[0] != "" && compareVersions(pair[0], pair[1]) < 0 {
			stale[pair] = append(stale[pair], s.File)
		}
	}
	for _, pair := range slices.SortedFunc(maps.Keys(stale), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		old, noun := slices.Compact(stale[pair]), "font"
		if len(keep(old, isWeb)) == len(old) {
			noun = "web font"
		}
		notes = append(notes, Note{report.Caution, counted(len(old), noun,
			fmt.Sprintf("is version %s; the same style is %s elsewhere.", pair[0], pair[1]),
			fmt.Sprintf("are version %s; the same styles are %s elsewhere.", pair[0], pair[1])), places(old)})
	}
	return notes
}
