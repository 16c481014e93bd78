package source

import (
	"bytes"
	"encoding/hex"
	"io/fs"
	"slices"
)

// A repositoryKind is what one version control system keeps in a folder. The
// folder's name is not enough, or anything could be smuggled into a release in it.
type repositoryKind struct {
	name    string
	file    string // in that folder; empty where the folder's name is a file's
	hasForm func(start []byte) bool
}

var repositoryKinds = []repositoryKind{
	{".git", "HEAD", isGitHead},
	{".git", "", startsWith("gitdir: ")}, // a submodule's or a worktree's
	{".hg", "requires", isText},
	{".svn", "wc.db", startsWith("SQLite format 3\x00")},
	{".svn", "entries", isOldSubversion},
}

// IsVersionControl reports whether a name is one that a repository would have.
func IsVersionControl(name string) bool {
	return slices.ContainsFunc(repositoryKinds, func(kind repositoryKind) bool { return kind.name == name })
}

// isRepository reports whether an entry has a repository's name and content.
func isRepository(files fs.FS, name string, e fs.DirEntry) bool {
	const look = 256
	return slices.ContainsFunc(repositoryKinds, func(kind repositoryKind) bool {
		if kind.name != e.Name() {
			return false
		}
		file := name
		if kind.file != "" {
			file = join(files, name, kind.file)
		}
		start, err := ReadStart(files, file, look)
		return err == nil && len(start) > 0 && kind.hasForm(start)
	})
}

// isGitHead knows a branch's name, and a commit's SHA-1 or SHA-256.
func isGitHead(start []byte) bool {
	commit, err := hex.DecodeString(string(bytes.TrimSpace(start)))
	return bytes.HasPrefix(start, []byte("ref: refs/")) || err == nil && (len(commit) == 20 || len(commit) == 32)
}

// isOldSubversion knows the number of the format, which is a line of its own.
func isOldSubversion(start []byte) bool {
	rest := bytes.TrimLeft(start, "0123456789")
	return len(rest) < len(start) && bytes.HasPrefix(rest, []byte("\n"))
}
