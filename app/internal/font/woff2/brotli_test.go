package woff2

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/andybalholm/brotli"
	onThePage "github.com/dsnet/compress/brotli"
	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// A WOFF2 must be sound or damaged alike on a computer and on the check page.
func TestBrotliIsReadAsOnTheCheckPage(t *testing.T) {
	// As in a WOFF2, a stream that gives more than was put in is damaged.
	read := func(stream io.Reader) (data []byte, sound bool) {
		data, err := io.ReadAll(io.LimitReader(stream, int64(len(goregular.TTF))))
		return data, err == nil && len(data) < len(goregular.TTF)
	}
	r := rand.New(rand.NewPCG(5, 6))
	for range 20 {
		var packed bytes.Buffer
		w := brotli.NewWriterLevel(&packed, r.IntN(10))
		kit.Must(w.Write(goregular.TTF[:1<<r.IntN(18)]))
		kit.Check(w.Close())
		sound := packed.Bytes()

		streams := [][]byte{sound, nil}
		for range 8 {
			at := r.IntN(len(sound))
			flipped := slices.Clone(sound)
			flipped[at] ^= 1 << r.IntN(8)
			padded := slices.Concat(sound, make([]byte, 1<<r.IntN(17)))
			streams = append(streams, flipped, padded, sound[:at], sound[:len(sound)-1])
		}
		for i, stream := range streams {
			got, gotSound := read(newBrotliReader(stream))
			want, wantSound := read(kit.Must(onThePage.NewReader(bytes.NewReader(stream), nil)))
			if gotSound != wantSound || gotSound && !bytes.Equal(got, want) {
				t.Fatalf("stream %d: got %d bytes and %v, want %d and %v", i, len(got), gotSound, len(want), wantSound)
			}
		}
	}
}
