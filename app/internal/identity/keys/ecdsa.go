package keys

import (
	"encoding/asn1"
	"math/big"
)

// ECDSAToDER encodes a signature that is r and s side by side, as tokens and
// some services give it, in the form that crypto.Signer promises.
func ECDSAToDER(both []byte) ([]byte, error) {
	half := len(both) / 2
	return asn1.Marshal(struct{ R, S *big.Int }{new(big.Int).SetBytes(both[:half]), new(big.Int).SetBytes(both[half:])})
}
