package plan

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
)

// This file says where each file's results go.

// protectOriginals tells the guard of the files and folders that are being read.
func (m *maker) protectOriginals(inputs []source.Input) {
	roots := map[string]bool{"": true}
	for _, in := range inputs {
		if !roots[in.Root] {
			roots[in.Root] = true
			m.guard.protect(in.Root)
			m.guard.mark(in.Root, inInputFolder)
		}
		in = onDisk(in)
		m.guard.protect(in.Name)
		if m.Out != "" {
			m.guard.protect(in.LabelName())
		}
	}
}

// onDisk returns the input, or for an entry the zip that holds it.
func onDisk(in source.Input) source.Input {
	if in.InZip {
		return source.OnDisk(in.Root)
	}
	return in
}

// outIsZip reports whether Out names the zip to write, and not a folder.
func (r Request) outIsZip() bool {
	if r.Action != Seal || !source.HasExtension(r.Out, ".zip") {
		return false
	}
	info, err := os.Stat(r.Out)
	return err != nil || !info.IsDir()
}

// checkOutFolder reports whether Out can be a folder to write in, and stops the plan if not.
func (m *maker) checkOutFolder() bool {
	info, err := os.Stat(m.Out)
	if err == nil && !info.IsDir() || safefile.FileInTheWay(err) {
		m.stop(Obstacle{Kind: BadCopy, Path: m.Out, Err: errors.New("it is a file, or lies in one, and not a folder")})
		return false
	}
	if err != nil && namesAFile(m.Out) {
		cause := "a name that ends in " + filepath.Ext(m.Out) + " is a file's, and FontSeal would make a folder of it"
		if m.Action == Seal {
			cause += ". The only archive that it makes is a .zip"
		}
		m.stop(Obstacle{Kind: BadCopy, Path: m.Out, Err: errors.New(cause)})
		return false
	}
	if err := safefile.CheckFolder(m.Out); err != nil {
		m.stop(Obstacle{Kind: Unwritable, Path: m.Out, Err: err})
		return false
	}
	return true
}

// namesAFile reports whether whoever typed a path expects an archive or a font there.
// One that ends in a slash has no extension, and so is a folder's.
func namesAFile(path string) bool {
	kind := source.KindOf(path)
	isPackedTar := source.HasExtension(strings.TrimSuffix(path, filepath.Ext(path)), ".tar")
	return kind == source.Archive || kind == source.Font || isPackedTar ||
		slices.Contains(rarerArchives, strings.ToLower(filepath.Ext(path)))
}

var rarerArchives = strings.Fields(".txz .tbz .tbz2 .tzst .tlz .lz .lzma .br .zipx .cpio .xip .xar")

// siteFor returns the site of a file on disk: its own place, or its copy's under Out.
func (m *maker) siteFor(in source.Input) site {
	if m.Out == "" {
		return site{in: in, destination: in.Path, to: m.guard.inPlace(in.Name), labelTo: m.guard.beside(in.LabelName())}
	}
	labelPlace := in.Relative + source.LabelExtension
	if in.Label != "" {
		labelPlace = filepath.Join(filepath.Dir(in.Relative), filepath.Base(in.Label))
	}
	return m.copySite(in, m.Out, in.Relative, labelPlace)
}

// siteOfOutZip returns the site of the zip that Out names.
func (m *maker) siteOfOutZip(in source.Input) site {
	folder, name := filepath.Split(m.Out)
	if folder == "" {
		folder = "."
	}
	return m.copySite(in, folder, name, name+source.LabelExtension)
}

func (m *maker) copySite(in source.Input, folder, place, labelPlace string) site {
	at := site{in: in, copied: true, to: m.guard.under(folder, place), labelTo: m.guard.under(folder, labelPlace)}
	at.destination = at.to.Path
	if !errors.Is(at.to.refusal, errLink) && !errors.Is(at.labelTo.refusal, errLink) {
		earlier := source.OnDisk(at.to.Path)
		earlier.Label = at.labelTo.Path
		at.earlier = &earlier
	}
	return at
}

// entrySite returns the site of a file that becomes an entry of the zip at a site.
// earlier is the zip that an earlier run left there, or nil.
func entrySite(in source.Input, name string, zip site, earlier *source.Tree) site {
	at := site{in: in, entry: name, destination: zip.destination + "/" + name, copied: !in.InZip}
	if earlier != nil {
		at.earlier = &source.Input{FS: earlier.Files, Name: name, Path: at.destination, InZip: true, Root: earlier.Path}
		if in.Label != "" {
			at.earlier.Label = LabelEntry(name, in)
		}
	}
	return at
}

// LabelEntry returns the name of a file's label in a zip or a list, given the
// file's own name there.
func LabelEntry(name string, file source.Input) string {
	if file.Label == "" {
		return name + source.LabelExtension
	}
	folder := name[:strings.LastIndex(name, "/")+1]
	return folder + filepath.Base(file.Label)
}
