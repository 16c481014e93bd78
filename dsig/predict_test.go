package dsig

import (
	"bytes"
	"context"
	"crypto"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

// fontsInEveryState returns fonts that between them meet every refusal.
func fontsInEveryState() map[string]*sfnt.Font {
	open := signed(plain(), acme, SignOptions{Unlocked: true})
	openPacket := kit.Must(readTable(open)).packets[0]
	full := openPacket
	for range maxEndorsements {
		full = counterSigned(full, acme, time.Now())
	}
	// As two of Windows 8.1's collections are: signed under a version 1 header.
	oldHeader := signed(parse(kit.Collection(kit.Tables())), acme, SignOptions{Unlocked: true}).Bytes()
	oldHeader[5] = 1

	crowded := issuer.Issue("Crowded")
	for len(crowded.Certificates) < cms.MaxCertificates-1 {
		crowded.Certificates = append(crowded.Certificates, root.Issue("Bystander").Cert())
	}
	stranger := kit.NewRoot("Other").Issue("Other Stamps", kit.Stamping)
	return map[string]*sfnt.Font{
		"unsigned":             plain(),
		"placeholder":          kit.Must(AddPlaceholder(plain())),
		"WOFF2":                parse(kit.WOFF2()),
		"in need of repair":    parse(append(kit.Font(kit.Tables()...), 0, 0, 0, 0)),
		"locked":               signed(plain(), acme, SignOptions{}),
		"open":                 open,
		"two signers":          signed(open, issuer.Issue("Friend"), SignOptions{Mode: Add}),
		"open collection":      signed(parse(kit.Collection(kit.Tables())), acme, SignOptions{Unlocked: true}),
		"old header":           parse(oldHeader),
		"changed":              parse(bytes.Replace(open.Bytes(), []byte("profile"), []byte("PROFILE"), 1)),
		"full of signatures":   withPackets(0, slices.Repeat([][]byte{openPacket}, maxSignatures)...),
		"full of endorsements": withPackets(0, full),
		"full of certificates": withPackets(0, counterSigned(openPacket, crowded, time.Now())),
		"stamped":              withPackets(0, withToken(openPacket, stamper, time.Now(), nil)),
		"stamped by stranger":  withPackets(0, withToken(openPacket, stranger, time.Now(), nil)),
	}
}

func TestEachCheckForetellsItsDeed(t *testing.T) {
	ctx := context.Background()
	tsa := kit.NewTSA(t, stamper)
	var asked atomic.Int32
	server := TimestampServer{URL: kit.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		asked.Add(1)
		tsa.Handle(w, r)
	})}
	agree := func(what string, foretold int, checkErr error, spent int32, err error) {
		t.Helper()
		if foretold != int(spent) || fmt.Sprint(checkErr) != fmt.Sprint(err) {
			t.Errorf("%s: foretold %d and %v, got %d and %v", what, foretold, checkErr, spent, err)
		}
	}
	for name, font := range fontsInEveryState() {
		for _, options := range []SignOptions{{}, {Mode: Replace}, {Mode: Add}, {Hash: crypto.SHA1}, {URL: strings.Repeat("x", 513)}} {
			key := &paidKey{Signer: acme.Key}
			signatures := 0
			checkErr := CheckSign(font, options)
			if checkErr == nil {
				signatures = 1
			}
			_, err := Sign(ctx, font, Signer{key, acme.Certificates}, options)
			agree("sign "+name, signatures, checkErr, key.spent.Load(), err)
		}
		for _, by := range []kit.Party{acme, stamper} {
			key := &paidKey{Signer: by.Key}
			signatures, checkErr := CheckCounterSign(font, by.Certificates)
			_, err := CounterSign(font, Signer{key, by.Certificates})
			agree("counter-sign "+name, signatures, checkErr, key.spent.Load(), err)
		}
		if name == "full of signatures" {
			continue // each stamp starts OpenSSL
		}
		s := &Stamper{Server: server, Roots: poolOf(root)}
		stamps, checkErr := s.CheckAddTimestamp(font, nil)
		_, err := s.AddTimestamp(ctx, font, nil)
		agree("stamp "+name, stamps, checkErr, asked.Swap(0), err)
	}
}

func TestStampsAreCountedForOneSignerOrAll(t *testing.T) {
	font := fontsInEveryState()["two signers"]
	var s Stamper
	if all, own := kit.Must(s.CheckAddTimestamp(font, nil)), kit.Must(s.CheckAddTimestamp(font, acme.Cert())); all != 2 || own != 1 {
		t.Errorf("got %d for all and %d for one signer", all, own)
	}
	_, err := s.CheckAddTimestamp(withPackets(lockFlag, forge(expired, nil)), nil)
	if !errors.Is(err, ErrTimestamp) || !strings.Contains(err.Error(), "expired on") {
		t.Errorf("an expired signature gives %v", err)
	}
}

func TestSigningPadsTheLastTableUnlessThatBreaksASignature(t *testing.T) {
	whole := kit.Font(kit.Tables()...)
	short := parse(whole[:len(whole)-3]) // the last table has five bytes
	for _, font := range []*sfnt.Font{short, kit.Must(AddPlaceholder(short)), parse(kit.WOFF(whole, "", ""))} {
		result := signed(font, acme, SignOptions{})
		want(t, verify(result), Trusted, "")
		if len(result.Unpacked())%4 != 0 || !bytes.Equal(kit.Must(Remove(result)).Unpacked(), whole) {
			t.Errorf("a %s of %d bytes is not padded, or has changed", font.Format(), len(font.Unpacked()))
		}
	}
	collection := kit.Collection(kit.Tables())
	if size := len(signed(parse(collection[:len(collection)-3]), acme, SignOptions{}).Bytes()); size%4 != 0 {
		t.Errorf("the signed collection has %d bytes", size)
	}

	// Earlier releases signed the font as it was.
	draft := &digester{font: kit.Must(AddPlaceholder(short))}
	message := newMessage(crypto.SHA256, kit.Must(draft.digest(crypto.SHA256, EditionCurrent)), "", "")
	packet := kit.Must(signAndStamp(context.Background(), Signer(acme), message, nil))
	earlier := kit.Must(short.WithDSIG(table{packets: [][]byte{packet}}.encode()))
	want(t, verify(earlier), Trusted, "")
	want(t, verify(signed(earlier, acme, SignOptions{Mode: Add})), Trusted, "")
}
