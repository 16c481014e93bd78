// Package npm foresees which files "npm pack" leaves out of a package, by the rules
// of npm 11. Workspaces and bundled dependencies are not followed.
package npm

import (
	"encoding/json"
	"path"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/internal/text"
)

// Manifest is the file that makes a folder a package.
const Manifest = "package.json"

// maxRules bounds the patterns of a package, since each is tried on every file.
// Real ones have a few dozen.
const maxRules = 1000

// What npm leaves out of every folder unless told otherwise, and what it packs or
// leaves out at the top whatever it is told.
var (
	usual = strings.Fields(`.npmignore .gitignore .git .svn .hg CVS **/{.git,.svn,.hg,CVS,.DS_Store,._*}/**
		/.lock-wscript /.wafpickle-* /build/config.gypi npm-debug.log .npmrc .*.swp .DS_Store ._* *.orig
		/archived-packages/**`)
	always = strings.Fields(`!/package.json !/{readme,copying,license,licence}{,.*[^~$]}
		/.git /node_modules .npmrc /package-lock.json /yarn.lock /pnpm-lock.yaml /bun.lockb`)
)

// manifest is what matters of package.json.
type manifest struct {
	Name, Version string
	Private       bool
	Files         []string
	Main, Browser string
	Bin           json.RawMessage // a string or an object
}

// LeftOut returns those of a folder's files that npm would not pack. They are paths
// from its top, with slashes, and read returns the content of one. A folder that is
// no package gives none, and nor does a private one without "files", whose manifest is
// there for its build tools.
func LeftOut(files []string, read func(file string) []byte) []string {
	var m manifest
	if !slices.Contains(files, Manifest) {
		return nil
	}
	_ = json.Unmarshal(text.Decode(read(Manifest)), &m) // a key of another type, as in "main": false, stays empty
	if m.Name == "" || m.Version == "" || m.Private && m.Files == nil {
		return nil
	}
	p := &pack{read: read, isFile: map[string]bool{}, isFolder: map[string]bool{}, entered: map[string]*folder{}}
	for _, file := range files {
		p.isFile[file] = true
		for above := path.Dir(file); above != "."; above = path.Dir(above) {
			p.isFolder[above] = true
		}
	}
	p.entered["."] = p.top(m)

	var left []string
	for _, file := range files {
		if !p.packs(file) {
			left = append(left, file)
		}
		if p.rules > maxRules {
			return nil
		}
	}
	return left
}

// pack is one walk through a package.
type pack struct {
	read             func(file string) []byte
	isFile, isFolder map[string]bool

	entered map[string]*folder // nil for one that npm does not go into
	named   []string           // the single files that the manifest names
	rules   int                // how many the package itself has given so far
}

func (p *pack) packs(file string) bool {
	in := p.enter(path.Dir(file))
	return in != nil && !strings.Contains(file, "*") && in.includes(path.Base(file), asFile)
}

// top returns the package's own folder. A list of "files" takes the place of any
// file of patterns there.
func (p *pack) top(m manifest) *folder {
	if m.Files == nil {
		return &folder{rules: parseRules(usual, p.patternsIn("."), always, m.entryPoints())}
	}
	listed := []string{"*"}
	var single []string
	for _, pattern := range m.Files {
		if strings.HasPrefix(pattern, "./") {
			pattern = pattern[1:]
		}
		if strings.HasSuffix(pattern, "/*") {
			pattern += "*"
		}
		switch name := strings.Trim(strings.TrimLeft(pattern, "!"), "/"); {
		case p.isFile[name]:
			single = slices.Insert(single, 0, "!"+pattern)
			p.named = append(p.named, strings.TrimPrefix(pattern, "/"))
		case p.isFolder[name]:
			listed = append(listed, "!"+pattern, "!"+strings.TrimSuffix(pattern, "/")+"/**")
		default:
			listed = append(listed, "!"+pattern)
		}
	}
	p.rules += len(m.Files)
	return &folder{rules: parseRules(usual, listed, single, always, m.entryPoints())}
}

// entryPoints returns patterns for the package's programs, which are always packed.
func (m manifest) entryPoints() (patterns []string) {
	var bin string
	var bins map[string]string
	_ = json.Unmarshal(m.Bin, &bin) // the one of the other type stays empty
	_ = json.Unmarshal(m.Bin, &bins)
	for _, program := range bins {
		patterns = append(patterns, "!/"+path.Clean(program))
	}
	return append(patterns, "!/"+m.Main, "!/"+m.Browser, "!/"+path.Clean(bin))
}

// enter returns a folder, or nil if npm packs nothing from it.
func (p *pack) enter(name string) *folder {
	if known, seen := p.entered[name]; seen {
		return known
	}
	var entered *folder
	base := path.Base(name)
	if parent := p.enter(path.Dir(name)); parent != nil && parent.includes(base, asFolder) {
		entered = &folder{parent: parent, name: base}
		entered.wanted = parent.includes(base, asFile) || parent.includes(base+"/", asFile)
		entered.rules = parseRules(usual, p.patternsIn(name), []string{"/.git"}, p.namedIn(name))
	}
	p.entered[name] = entered
	return entered
}

// namedIn returns patterns for the files of a folder that the manifest names. npm
// carries them down one level only.
func (p *pack) namedIn(folder string) (patterns []string) {
	for _, file := range p.named {
		if path.Dir(file) == folder && !strings.Contains(folder, "/") {
			patterns = append(patterns, "!"+path.Base(file))
		}
	}
	return patterns
}

// patternsIn returns the lines of a folder's .npmignore, or else of its .gitignore.
func (p *pack) patternsIn(folder string) []string {
	for _, name := range []string{".npmignore", ".gitignore"} {
		if file := path.Join(folder, name); p.isFile[file] {
			lines := strings.Split(string(text.Decode(p.read(file))), "\n")
			p.rules += len(lines)
			return lines[:min(len(lines), maxRules)]
		}
	}
	return nil
}
