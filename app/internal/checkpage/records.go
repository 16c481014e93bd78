//go:build !js

package checkpage

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/catalogue/store"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// recordsFolder holds the parts of the public releases' index. Each name starts
// with a hash of them all, so that no browser or half-done upload mixes two indexes.
const (
	recordsFolder = "records"
	prefixLength  = 12
)

// Records are a catalogue's public releases.
type Records struct {
	Damaged []catalogue.Damage // the records that are left out

	public     []*catalogue.Release
	from       store.Store
	hasPrivate bool // the catalogue holds something that is not public
}

// ReadRecords reads a catalogue. One that was never made has no releases.
func ReadRecords(from store.Store) (Records, error) {
	releases, damaged, err := from.List()
	r := Records{Damaged: damaged, from: from}
	isPrivate := func(release *catalogue.Release) bool { return !release.Public }
	r.public = slices.DeleteFunc(slices.Clone(releases), isPrivate)
	r.hasPrivate = len(r.public) < len(releases)+len(damaged)
	return r, err
}

// Names returns the releases' names.
func (r Records) Names() (names []string) {
	for _, release := range r.public {
		names = append(names, release.Name)
	}
	return names
}

// Stamp changes whenever a public release comes, goes or is withdrawn. It is empty
// if there is none.
func (r Records) Stamp() string {
	if len(r.public) == 0 {
		return ""
	}
	hash := sha256.New()
	_ = json.NewEncoder(hash).Encode(r.public) // they were read from JSON
	return fmt.Sprintf("%.12x", hash.Sum(nil))
}

// files returns the index's files by their names in the page, and how those start.
func (r Records) files() (files map[string][]byte, prefix string) {
	files = map[string][]byte{}
	if len(r.public) == 0 {
		return files, ""
	}
	parts := catalogue.BuildIndex(r.public, nil)
	head := sha256.Sum256(parts[0])
	prefix = fmt.Sprintf("%s/%x-", recordsFolder, head[:prefixLength/2])
	for number, part := range parts {
		files[fmt.Sprintf("%s%d.bin", prefix, number)] = part
	}
	return files, prefix
}

// checkOutside refuses a page whose folder holds the catalogue itself.
func (r Records) checkOutside(folder string) error {
	if !r.hasPrivate || !r.from.LiesIn(folder) {
		return nil
	}
	const refusal = "the catalogue lies in %s, so uploading that folder would publish your private releases; " +
		"give the page a folder of its own"
	return fmt.Errorf(refusal, folder)
}

// isRecord reports whether a name in a page is that of a part of any index.
func isRecord(name string) bool {
	file, inFolder := strings.CutPrefix(name, recordsFolder+"/")
	file, isBinary := strings.CutSuffix(file, ".bin")
	prefix, number, _ := strings.Cut(file, "-")
	return inFolder && isBinary && len(prefix) == prefixLength && strings.Trim(prefix, "0123456789abcdef") == "" &&
		number != "" && strings.Trim(number, "0123456789") == ""
}

// recordsIn returns the names of the parts in a page's folder, whichever page wrote them.
func recordsIn(folder string) (names []string) {
	entries, _ := os.ReadDir(safefile.Join(folder, recordsFolder))
	for _, entry := range entries {
		if name := recordsFolder + "/" + entry.Name(); isRecord(name) {
			names = append(names, name)
		}
	}
	return names
}
