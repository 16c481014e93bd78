package npm

import (
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// maxWildcards bounds the stars and braces of a pattern, which multiply its cost.
const maxWildcards = 8

// rule is one line of an .npmignore. npm's are nearly git's, but ignore letter case.
type rule struct {
	pattern    string // in lower case, without the marks below
	includes   bool   // it began with "!"
	anchored   bool   // it is held to a whole path, and not just to the last name
	folderOnly bool   // it ended in a slash
}

func parseRules(lists ...[]string) (rules []rule) {
	for _, line := range slices.Concat(lists...) {
		line = strings.ToLower(strings.TrimSpace(line))
		wildcards := strings.Count(line, "*") + strings.Count(line, "{")
		if line == "" || line[0] == '#' || wildcards > maxWildcards {
			continue
		}
		pattern := strings.TrimLeft(line, "!")
		r := rule{includes: (len(line)-len(pattern))%2 == 1}
		pattern, r.folderOnly = strings.CutSuffix(pattern, "/")
		r.pattern = strings.TrimPrefix(pattern, "/")
		r.anchored = strings.Contains(pattern, "/")
		rules = append(rules, r)
	}
	return rules
}

// entryKind is what an entry is taken for.
type entryKind bool

const (
	asFile   entryKind = false
	asFolder entryKind = true
)

// matches takes a path from the folder that the rule is in, in lower case.
func (r rule) matches(entry string, kind entryKind) bool {
	entry, slashed := strings.CutSuffix(entry, "/")
	if r.folderOnly && kind == asFile && !slashed {
		return false
	}
	if !r.anchored {
		return doublestar.MatchUnvalidated(r.pattern, path.Base(entry))
	}
	// To the library, "a/**" matches "a" itself. To npm it does so only for a folder.
	pattern := r.pattern
	if strings.HasSuffix(pattern, "/**") && kind == asFile && !slashed {
		pattern += "/*"
	}
	return doublestar.MatchUnvalidated(pattern, entry) || kind == asFolder && r.includes && r.leadsThrough(entry)
}

// leadsThrough reports whether the rule could match something below a folder.
func (r rule) leadsThrough(folder string) bool {
	parts := strings.Split(r.pattern, "/")
	for i, name := range strings.Split(folder, "/") {
		switch {
		case i < len(parts) && parts[i] == "**":
			return true
		case i == len(parts) || !doublestar.MatchUnvalidated(parts[i], name):
			return false
		}
	}
	return true
}

// folder is one that npm goes into.
type folder struct {
	parent *folder
	name   string
	rules  []rule

	// wanted says that the folder itself is included, and not just passed through
	// on the way to something in it. Only then can its rules overrule its parent's.
	wanted bool
}

// includes takes a path from the folder. The last rule that matches decides.
func (f *folder) includes(entry string, kind entryKind) bool {
	included := true
	if f.parent != nil {
		included = f.parent.includes(f.name+"/"+entry, kind)
		if !included && !f.wanted {
			return false
		}
	}
	entry = strings.ToLower(entry)
	for _, r := range f.rules {
		if r.includes != included && r.matches(entry, kind) {
			included = r.includes
		}
	}
	return included
}
