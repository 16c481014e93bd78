// Package original finds among the backups what a changed font was when it was signed.
package original

import (
	"context"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// maxTried bounds the copies that are read. The newest come first.
const maxTried = 20

// Find returns the path of a font that has the tables which were signed or sealed. It
// takes no copy on trust: the seal's list or the changed font's own signature must
// fit it. The path may lead into a zip.
func Find(ctx context.Context, backups backup.Store, changed *judge.File) (path string, found bool) {
	sum, signature := listedSum(changed), signatureOf(changed)
	copies := backups.Copies(changed.Path, sum)
	if changed.InZip {
		copies = append(copies, entriesOf(backups.Copies(changed.Root, ""), changed.Name)...)
	}
	for _, c := range copies[:min(maxTried, len(copies))] {
		if ctx.Err() != nil {
			break
		}
		data, err := read(ctx, c.File)
		if err != nil {
			continue
		}
		itsSum := fmt.Sprintf("%x", sha256.Sum256(data))
		becameTheSealedFont := sum != "" && c.ReplacedBy == sum && c.SHA256 == itsSum
		if itsSum == sum || becameTheSealedFont || fits(signature, data) {
			return c.File, true
		}
	}
	return "", false
}

// entriesOf turns copies of a zip into copies of one file in it.
func entriesOf(zips []backup.Copy, name string) (entries []backup.Copy) {
	for _, zip := range zips {
		entries = append(entries, backup.Copy{File: filepath.Join(zip.File, name)})
	}
	return entries
}

func read(ctx context.Context, path string) ([]byte, error) {
	inputs := source.Search{}.Find(ctx, []string{path}).Inputs
	if len(inputs) != 1 || inputs[0].Err != nil {
		return nil, fmt.Errorf("%s is not one font", path)
	}
	return source.Read(inputs[0].FS, inputs[0].Name, sfnt.MaxFileSize)
}

// listedSum returns the SHA-256 that the user's own seal has for the file, or "".
func listedSum(f *judge.File) string {
	if !f.ByList || !f.Differs {
		return ""
	}
	own := slices.ContainsFunc(f.Label.Signatures, func(s dsig.Signature) bool { return f.Owns(&s) })
	data, err := source.Read(f.FS, f.List, sums.MaxSize)
	if err != nil || !own {
		return ""
	}
	entries, _ := sums.Parse(data) // a list that can't be read has no entries
	for _, e := range entries {
		if e.Name == f.Listed {
			return e.SHA256
		}
	}
	return ""
}

// signatureOf returns the font's DSIG table if the user's signature is in it, or nil.
func signatureOf(f *judge.File) []byte {
	if f.Font == nil || !slices.ContainsFunc(f.Font.Signatures, func(s dsig.Signature) bool { return f.Owns(&s) }) {
		return nil
	}
	data, err := source.Read(f.FS, f.Name, sfnt.MaxFileSize)
	if err != nil {
		return nil
	}
	font, err := sfnt.Parse(data)
	if err != nil {
		return nil
	}
	record, _ := font.DSIG()
	return font.Data(record)
}

// fits reports whether a DSIG table was made for a font, as it is or after the repair
// that came before signing.
func fits(signature, data []byte) bool {
	font, err := sfnt.Parse(data)
	if err != nil || len(signature) == 0 {
		return false
	}
	if len(font.Findings()) > 0 {
		if font, err = font.Repair(); err != nil {
			return false
		}
	}
	signed, err := font.WithDSIG(signature)
	if err != nil {
		return false
	}
	// With no roots, that is the verdict on a signature which holds.
	return dsig.Verify(signed, dsig.VerifyOptions{}).Status == dsig.Untrusted
}
