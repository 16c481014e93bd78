package report

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"testing/fstest"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/label"
	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

var (
	testRoot = kit.NewRoot("Test Root")
	acme     = testRoot.Issue("Acme Type")
	stranger = kit.Party{}.Issue("Acme Type")
	bare     = kit.Font(append(kit.Tables(), kit.Table{Tag: "CFF ", Data: []byte("outlines")})...)
)

func signedBy(p kit.Party) []byte {
	return kit.Must(dsig.Sign(context.Background(), kit.Must(sfnt.Parse(bare)), dsig.Signer(p), dsig.SignOptions{})).Bytes()
}

func tampered(font []byte) []byte {
	return bytes.Replace(font, []byte("outlines"), []byte("OUTLINES"), 1)
}

func sealedBy(p kit.Party, files map[string][]byte) map[string][]byte {
	var list []byte
	for name, data := range files {
		list = fmt.Appendf(list, "%x  %s\n", sha256.Sum256(data), name)
	}
	l := kit.Must(label.New("SHA256SUMS", "Acme Type", bytes.NewReader(list)))
	kit.Check(l.Sign(dsig.Signer(p)))
	files = maps.Clone(files)
	files["SHA256SUMS"] = list
	files["SHA256SUMS.label"] = label.Format(l)
	return files
}

// judged returns the verdict on a folder, for a user who holds some keys.
func judged(files map[string][]byte, held ...kit.Party) *judge.Release {
	tree := fstest.MapFS{}
	pool := new(trust.Pool)
	for name, data := range files {
		tree["Acme/"+name] = &fstest.MapFile{Data: data}
	}
	kit.Check(pool.Add(testRoot.Cert().Raw))
	inspector := judge.Inspector{Roots: func() *trust.Pool { return pool }, Detail: true}
	for _, p := range held {
		inspector.Own = append(inspector.Own, p.Certificates)
	}
	return inspector.Release(context.Background(), judge.ReleaseSearch.FindIn(context.Background(), tree, []string{"Acme"}).Tree(), nil)
}

func verdictOn(font []byte, held ...kit.Party) *judge.File {
	return judged(map[string][]byte{"A.otf": font}, held...).Files[0]
}
