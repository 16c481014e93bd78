package source

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/fontseal/fontseal/internal/text"
)

// StandIn is something that is often saved in place of a download. The zero value
// is none.
type StandIn int

// The stand-ins.
const (
	WebPage    StandIn = iota + 1 // a sign-in page, an error page, or a repository's page about the file
	LFSPointer                    // what git checks out without Git LFS
)

// standInLook is enough to get past a page's opening comments and blank lines.
const standInLook = 4096

// What returns a noun phrase for the stand-in, with what to do about it.
func (s StandIn) What() string {
	if s == LFSPointer {
		return `a Git LFS pointer; run "git lfs pull" to get the file that it stands for`
	}
	return "a web page, probably saved in place of the download"
}

// StandIn tells from its first bytes whether the input's file is a stand-in.
func (in Input) StandIn() StandIn {
	start, _ := ReadStart(in.FS, in.Name, standInLook)
	return StandInOf(start)
}

// StandInOf is StandIn for a file's first few thousand bytes.
func StandInOf(start []byte) StandIn {
	start = bytes.ToLower(bytes.TrimSpace(text.Decode(start[:min(len(start), standInLook)])))
	has := func(mark string) bool { return bytes.Contains(start, []byte(mark)) }
	// Amazon's S3 and its imitators answer an expired link with <Error> in XML.
	pageMarks := []string{"<!doctype html", "<html", "<head", "<body", "<title", "<meta ", "<script", "<h1", "<error>"}
	switch {
	case bytes.HasPrefix(start, []byte("version https://git-lfs")):
		return LFSPointer
	case bytes.HasPrefix(start, []byte("<")) && !has("<svg") && slices.ContainsFunc(pageMarks, has):
		return WebPage
	case bytes.HasPrefix(start, []byte("<!doctype html")):
		return WebPage // it may show an SVG picture
	}
	return 0
}

// ErrNoRelease is for a path that should be a release, and is a single file.
var ErrNoRelease = errors.New("a release is a folder or a zip, and this is neither")

// TreeIn searches a path that must be a folder or a zip. For any other, the
// tree's Err says what the path is instead.
func (s Search) TreeIn(ctx context.Context, files fs.FS, name string) *Tree {
	return s.tree(ctx, named(files, name), newListsAbove(files))
}

func (s Search) tree(ctx context.Context, in Input, above *listsAbove) *Tree {
	inputs, tree := s.find(ctx, in, above)
	if tree != nil {
		return tree
	}
	in.Err = inputs[0].Err
	if in.Err == nil {
		in.Err = in.noRelease()
	}
	return &Tree{Input: in, Files: in.FS}
}

func (in Input) noRelease() error {
	if standIn := in.StandIn(); standIn != 0 {
		return Fault{fmt.Errorf("%w: it is %s", ErrNoRelease, standIn.What())}
	}
	if state := in.StateNow(); state.Exists && state.Size == 0 {
		return Fault{fmt.Errorf("%w: the file is empty, so its download may have failed", ErrNoRelease)}
	}
	if KindOf(in.Name) == Archive && !HasExtension(in.Name, ".zip") {
		return Fault{fmt.Errorf("%w: it is another kind of archive, so unpack it first", ErrNoRelease)}
	}
	return Fault{ErrNoRelease}
}
