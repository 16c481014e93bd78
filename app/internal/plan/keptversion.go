package plan

import (
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
)

// KeptVersion is about a font that has changed since the signer sealed it, and has the
// version that it had then. Detail is that version.
const KeptVersion NoteKind = "kept-version"

// A list has only hashes, so the seal's label notes the versions in a comment, as in
// "Versions: Acme Sans 1.100; Acme Serif 2.000". Any later seal can then read them.
const (
	versionsPrefix    = "Versions: "
	versionsSeparator = "; "
	maxVersionsLength = 4 << 10
)

func versionEntry(name string, m judge.Member) string {
	return strings.ReplaceAll(name, ";", ",") + " " + m.Traits.Version.String()
}

// versionsComment names each family once, but each style of one whose versions differ.
func versionsComment(files []*judge.File) string {
	var members []judge.Member
	versions := map[string]string{}
	mixed := map[string]bool{}
	for _, f := range files {
		for _, m := range f.Members {
			if m.Traits == nil || m.Traits.Version.Number() == "" {
				continue
			}
			earlier, known := versions[m.Family]
			versions[m.Family] = m.Traits.Version.String()
			mixed[m.Family] = mixed[m.Family] || known && earlier != versions[m.Family]
			members = append(members, m)
		}
	}
	var entries []string
	length := 0
	for _, m := range members {
		entry := versionEntry(m.Family, m)
		if mixed[m.Family] {
			entry = versionEntry(m.Name, m)
		}
		if length+len(entry) <= maxVersionsLength && !slices.Contains(entries, entry) {
			entries = append(entries, entry)
			length += len(entry)
		}
	}
	if len(entries) == 0 {
		return ""
	}
	return versionsPrefix + strings.Join(entries, versionsSeparator)
}

// noteKeptVersions is for a release that the signer has sealed before.
func (s *sealing) noteKeptVersions() {
	var sealed []string
	if labels := parseLabel(s.list).labels; len(labels) > 0 {
		if entries, found := strings.CutPrefix(labels[0].Comment(), versionsPrefix); found {
			sealed = strings.Split(entries, versionsSeparator)
		}
	}
	for _, f := range s.files {
		if !f.Differs || f.Font == nil || f.Font.Status.Intact() { // or it was only signed anew
			continue
		}
		for _, m := range f.Members {
			if m.Traits == nil || m.Traits.Version.Number() == "" {
				continue
			}
			wasSealed := slices.Contains(sealed, versionEntry(m.Family, m)) ||
				slices.Contains(sealed, versionEntry(m.Name, m))
			if wasSealed || sealed == nil && keptItsNames(f) {
				s.notes.add(KeptVersion, m.Traits.Version.Number(), f.Place())
			}
		}
	}
}

// keptItsNames asks the signature that an edit has voided, where the seal is too old to
// have noted any versions.
func keptItsNames(f *judge.File) bool {
	signature := f.Remembering()
	return signature != nil && len(signature.Changes.Tables) > 0 && slices.Contains(signature.Changes.Unchanged, "name")
}
