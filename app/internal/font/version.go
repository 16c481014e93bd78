package font

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Version is a font's version, which it states twice. Catalogues store it.
type Version struct {
	Named    string `json:"named"`    // the number in its names, such as "2.001"; may be empty
	Revision string `json:"revision"` // head's fontRevision, to three places; empty if that is 0
}

// versionNumber finds the number in a name such as "Version 2.001;hotconv 1.1.0".
// What follows it names the tool, and differs between formats of one build.
func versionNumber(name string) string {
	const digits = "0123456789"
	start := strings.IndexAny(name, digits)
	if start < 0 {
		return ""
	}
	rest := strings.TrimLeft(name[start:], digits+".")
	number, _, _ := strings.Cut(name[start:len(name)-len(rest)], "..")
	return strings.TrimSuffix(number, ".")
}

// Version reads the font's version.
func (f Font) Version() Version {
	const fontRevision, one = 4, 1 << 16
	v := Version{Named: versionNumber(f.Info.Version)}
	if revision := f.Read("head").Int32(fontRevision); revision > 0 {
		v.Revision = strconv.FormatFloat(math.Round(1000*float64(revision)/one)/1000, 'f', 3, 64)
	}
	return v
}

// Number returns the version that a font menu shows, or "" if there is none.
func (v Version) Number() string { return cmp.Or(v.Named, v.Revision) }

// String gives both numbers where they disagree.
func (v Version) String() string {
	if v.Revision == "" || compareDecimals(v.Number(), v.Revision) == 0 {
		return v.Number()
	}
	return fmt.Sprintf("%s (revision %s)", v.Named, v.Revision)
}

// Compare orders versions, oldest first. It goes by the revisions, which are decimals: 1.3
// is later than 1.25. But a revision can't hold a number such as 2.10.0, and may be left at 0.
func (v Version) Compare(other Version) int {
	byNumber := CompareNumbers(v.Number(), other.Number())
	byRevision := CompareNumbers(v.Revision, other.Revision)
	if v.Revision == "" || other.Revision == "" || hasPatch(v.Named) && hasPatch(other.Named) {
		return cmp.Or(byNumber, byRevision)
	}
	return cmp.Or(byRevision, byNumber)
}

func hasPatch(number string) bool { return strings.Count(number, ".") > 1 }

// CompareNumbers orders version numbers. Their parts are whole numbers, so 2.10.0 is
// later than 2.9.0. But a number such as 2.010 or 2.100 is written as fontRevision is,
// and beside it the other is read as a decimal too: 2.1 is 2.100, and later than 2.010.
func CompareNumbers(a, b string) int {
	if isDecimal(a) || isDecimal(b) {
		return compareDecimals(a, b)
	}
	return slices.Compare(numberParts(a, ""), numberParts(b, ""))
}

func isDecimal(number string) bool {
	const revisionPlaces = 3
	_, rest, _ := strings.Cut(number, ".")
	minor, _, _ := strings.Cut(rest, ".")
	return len(minor) > 1 && minor[0] == '0' || len(minor) >= revisionPlaces && !hasPatch(number)
}

func compareDecimals(a, b string) int {
	return slices.Compare(numberParts(a, "."), numberParts(b, "."))
}

// numberParts reads three parts, the second with a prefix.
func numberParts(number, beforeMinor string) []float64 {
	parts := append(strings.Split(number, "."), "0", "0")
	parts[1] = beforeMinor + parts[1]
	values := make([]float64, 3)
	for i := range values {
		values[i], _ = strconv.ParseFloat(parts[i], 64) // digits alone, or nothing for 0
	}
	return values
}
