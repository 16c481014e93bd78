package ber

import (
	"bytes"
	"encoding/asn1"
	"encoding/hex"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func unhex(s string) []byte { return kit.Must(hex.DecodeString(strings.ReplaceAll(s, " ", ""))) }

func TestEveryFormOfLength(t *testing.T) {
	for encoded, body := range map[string]string{
		"04 00":                        "",
		"04 01 AA":                     "AA",
		"04 81 01 AA":                  "AA",
		"04 84 00000001 AA":            "AA",
		"30 80 0000":                   "",
		"30 80 0402 0000 0000":         "0402 0000",
		"30 80 2480 0401 AA 0000 0000": "2480 0401 AA 0000",
	} {
		e, rest, err := Read(unhex(encoded + "FF"))
		if err != nil || !bytes.Equal(e.Raw, unhex(encoded)) || !bytes.Equal(e.Body, unhex(body)) || string(rest) != "\xFF" {
			t.Errorf("%s gives %x, %x and %v", encoded, e.Body, rest, err)
		}
		for size := range len(e.Raw) {
			if _, _, err := Read(e.Raw[:size]); !errors.Is(err, errCut) {
				t.Errorf("%s cut to %d gives %v", encoded, size, err)
			}
		}
	}
}

func TestWhatIsRefused(t *testing.T) {
	for _, encoded := range []string{"00 00", "1F 01 00", "04 80 0000", "04 85 0000000001 AA", "04 84 FFFFFFFF AA", "30 03 0405 AA", "0500 05"} {
		if Guard(unhex(encoded)) == nil {
			t.Errorf("%s passes", encoded)
		}
	}
}

func TestNestingIsBounded(t *testing.T) {
	for depth, want := range map[int]error{MaxDepth: nil, MaxDepth + 1: errDepth} {
		definite := Encode(Null)
		for range depth {
			definite = Encode(Sequence, definite)
		}
		indefinite := unhex(strings.Repeat("3080", depth) + "0500" + strings.Repeat("0000", depth))
		if first, second := Guard(definite), Guard(indefinite); !errors.Is(first, want) || !errors.Is(second, want) {
			t.Errorf("%d deep gives %v and %v", depth, first, second)
		}
	}
}

func TestAReaderKeepsItsFirstFailure(t *testing.T) {
	outer := NewReader(unhex("30 07 020105 06022A03 0500"))
	r := outer.Enter(Sequence)
	if r.Optional(Boolean).Raw != nil || r.Optional(Integer).Body[0] != 5 || r.OID() != MustOID("1.2.3") || r.More() || !outer.More() {
		t.Fatalf("good data is misread, with %v", r.Err())
	}
	r.Next(Integer)
	if !errors.Is(outer.Err(), errCut) || outer.More() || outer.Next(Null).Raw != nil || !errors.Is(outer.Err(), errCut) {
		t.Errorf("got %v", outer.Err())
	}
	r = NewReader(unhex("0500"))
	if r.Next(Integer).Raw != nil || r.Err() == nil {
		t.Error("another tag passes")
	}
}

func TestAStringInPartsIsJoined(t *testing.T) {
	for encoded, want := range map[string]string{"0402 AABB": "\xAA\xBB", "2480 0401AA 0401BB 0000": "\xAA\xBB", "2403 020101": "", "0201 01": ""} {
		if got, err := NewReader(unhex(encoded)).Any().Octets(); string(got) != want || (err == nil) != (want != "") {
			t.Errorf("%s gives %x and %v", encoded, got, err)
		}
	}
}

func TestEncodingAgreesWithPackageASN1(t *testing.T) {
	for _, size := range []int{0, 127, 128, 255, 256, 65535, 65536} {
		if body := make([]byte, size); !bytes.Equal(Encode(OctetString, body[:size/2], body[size/2:]), kit.Must(asn1.Marshal(body))) {
			t.Errorf("%d bytes differ", size)
		}
	}
	if !bytes.Equal(EncodeSet(Set, unhex("020109"), unhex("020101")), kit.Must(asn1.MarshalWithParams([]int{9, 1}, "set"))) {
		t.Error("a set differs")
	}
	id := asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 7, 2}
	if oid := MustOID(id.String()); !bytes.Equal(oid.Encode(), kit.Must(asn1.Marshal(id))) || oid.String() != id.String() || OID("\x80").String() != "(unreadable)" {
		t.Errorf("got %s", oid)
	}
}

func TestWhateverIsReadIsAPartOfTheInput(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	alphabet := unhex("00 00 01 02 04 24 30 30 80 81 84 FF")
	read := 0
	for range 20_000 {
		data := make([]byte, random.IntN(12))
		for i := range data {
			data[i] = alphabet[random.IntN(len(alphabet))]
		}
		e, rest, err := Read(data)
		if err != nil {
			continue
		}
		read++
		if string(e.Raw)+string(rest) != string(data) || !bytes.Contains(e.Raw[2:], e.Body) || e.Tag != data[0] {
			t.Fatalf("%x gives %+v and %x", data, e, rest)
		}
	}
	if read < 1000 {
		t.Errorf("only %d were read", read)
	}
}
