package timestamp

import (
	"bytes"
	"context"
	"crypto"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/internal/fetch"
)

var oidLegacyRequest = ber.MustOID("1.3.6.1.4.1.311.3.2.1")

// ErrOtherProtocol is wrapped by the error for a reply that is in the protocol
// that was not asked for, and ErrUnreadable by that for one in neither.
var (
	ErrOtherProtocol = errors.New("the server's reply is in the other protocol")
	ErrUnreadable    = errors.New("the server's reply is not")
)

// Reply is a checked stamp from a server.
type Reply struct {
	Stamp
	Raw []byte // the token, or the counter-signature

	legacy bool
}

// AddTo returns the packet with the stamp in it.
func (r Reply) AddTo(sd *cms.SignedData) []byte {
	if r.legacy {
		return sd.WithUnsigned(cms.OIDCounterSignature, r.Raw, cms.Related(r.Certificates, r.Certificate))
	}
	return sd.WithUnsigned(OIDToken, r.Raw, nil)
}

// AskToken asks an RFC 3161 server to stamp a signature that was made with hash.
func AskToken(ctx context.Context, client fetch.Client, address string, signature []byte, hash crypto.Hash) (Reply, error) {
	if cms.CheckSigningHash(hash) != nil {
		hash = crypto.SHA256
	}
	nonce := make([]byte, 16)
	_, _ = rand.Read(nonce)         // never fails
	nonce[0] = nonce[0]&0x3F | 0x40 // positive, and with no leading zero to drop
	request := ber.Encode(ber.Sequence,
		ber.Encode(ber.Integer, []byte{1}),
		cms.EncodeDigest(hash, cms.Sum(hash, signature)),
		ber.Encode(ber.Integer, nonce),
		ber.Encode(ber.Boolean, []byte{0xFF}), // certReq
	)
	reply, err := client.Post(ctx, address, "application/timestamp-query", request)
	if err != nil {
		return Reply{}, err
	}
	token, err := tokenIn(reply)
	if err != nil {
		if _, err := legacyPacket(reply); err == nil {
			return Reply{}, ErrOtherProtocol
		}
		return Reply{}, err
	}
	stamp, err := FromToken(token, signature, nil)
	if err == nil && !bytes.Equal(stamp.nonce, nonce) {
		err = errors.New("it answers another request (the nonce differs)")
	}
	return Reply{Stamp: stamp, Raw: token}, accept(stamp, err)
}

func tokenIn(reply []byte) ([]byte, error) {
	const grantedWithMods = 1
	r := ber.NewReader(reply).Enter(ber.Sequence)
	info := r.Enter(ber.Sequence)
	status := info.Next(ber.Integer).Body
	if r.Err() != nil || len(status) != 1 {
		return nil, fmt.Errorf("%w an RFC 3161 time stamp", ErrUnreadable)
	}
	if status[0] > grantedWithMods {
		var reason string
		if texts := info.Within(info.Optional(ber.Sequence)); texts.More() {
			reason = fmt.Sprintf(": %.200q", texts.Any().Body)
		}
		return nil, fmt.Errorf("the server refused the request (status %d)%s", status[0], reason)
	}
	return r.Next(ber.Sequence).Raw, nil
}

// AskLegacy is AskToken for the Authenticode protocol, whose reply is a packet
// that signs our signature. Its signer becomes a counter-signature.
func AskLegacy(ctx context.Context, client fetch.Client, address string, signature []byte) (Reply, error) {
	content := ber.Encode(ber.Explicit, ber.Encode(ber.OctetString, signature))
	request := ber.Encode(ber.Sequence, oidLegacyRequest.Encode(), ber.Encode(ber.Sequence, cms.OIDData.Encode(), content))
	encoded, err := client.Post(ctx, address, "application/octet-stream", base64.StdEncoding.AppendEncode(nil, request))
	if err != nil {
		return Reply{}, err
	}
	reply, err := legacyPacket(encoded)
	if err != nil {
		if _, err := tokenIn(encoded); !errors.Is(err, ErrUnreadable) {
			return Reply{}, ErrOtherProtocol
		}
		return Reply{}, fmt.Errorf("%w an Authenticode time stamp", ErrUnreadable)
	}
	var stamp Stamp
	cert, err := reply.Signer.Certificate(reply.Certificates)
	if err == nil {
		stamp, err = FromCounterSignature(reply.Signer, cert, signature, reply.Certificates)
	}
	return Reply{stamp, reply.Signer.Raw, true}, accept(stamp, err)
}

func legacyPacket(encoded []byte) (*cms.SignedData, error) {
	packet, err := base64.StdEncoding.AppendDecode(nil, bytes.Trim(encoded, "\x00 \r\n"))
	if err != nil {
		return nil, err
	}
	return cms.Parse(packet)
}

// accept finishes checking a reply. Its root is left alone: the signer's own
// computer need not trust it for the stamp to be good.
func accept(stamp Stamp, err error) error {
	cert := stamp.Certificate
	switch {
	case err != nil:
	case !Stamps(cert):
		err = errors.New("its certificate is not for time stamping")
	case !stamp.Within(cert):
		err = errors.New("its certificate is not valid at the stamped time")
	default:
		return nil
	}
	return fmt.Errorf("the server's time stamp is no good: %w", err)
}
