package cms

import "github.com/fontseal/fontseal/internal/ber"

// How long the fields that no signature covers need to be, in bytes.
const (
	longestVersion    = 1
	longestAlgorithms = 80 // RSA-PSS with its parameters takes 65
)

// Unused returns how many of the packet's bytes are no part of a signature, or of a
// certificate or revocation list that has to do with one. It looks inside the time
// stamps and the other signatures that are attached.
func (sd *SignedData) Unused() int {
	related := namesAround(sd.Certificates, sd.signers())
	return sd.unused + unusedAmong(sd.certificates, related) + unusedAmong(sd.crls, related) + sd.Signer.unusedWithin()
}

// SignedSize returns how many bytes the signed attributes take.
func (s *Signer) SignedSize() int { return len(s.signed.Raw) }

func (s *Signer) unusedWithin() int {
	unused := s.unused
	for attributes := ber.NewReader(s.unsigned.Body); attributes.More(); {
		attribute := attributes.Enter(ber.Sequence)
		kind := attribute.Next(ber.ObjectID)
		values := attribute.Next(ber.Set)
		unused += beyond(kind, longestAlgorithms) + attribute.Left()
		if len(values.Body) == 0 {
			unused += len(kind.Raw)
		}
	}
	for _, a := range s.Unsigned {
		if packet, err := Parse(a.Value.Raw); err == nil {
			unused += packet.Unused()
		} else if counter, err := ParseSigner(a.Value.Raw); err == nil {
			unused += counter.unusedWithin()
		} else {
			unused += len(a.Value.Raw)
		}
	}
	return unused
}

func beyond(e ber.Element, longest int) int { return max(0, len(e.Body)-longest) }

// unusedAmong returns the size of those members of a set that lack the form which
// certificates and revocation lists share, or that hold none of the related names.
// It asks no more of them, since real packets hold kinds that crypto/x509 does not read.
func unusedAmong(set ber.Element, related names) (unused int) {
	for rest := set.Body; len(rest) > 0; {
		member, after, err := ber.Read(rest)
		if err != nil {
			return unused + len(rest)
		}
		rest = after
		fields := ber.NewReader(member.Body)
		fields.Next(ber.Sequence)  // what is signed
		fields.Next(ber.Sequence)  // the algorithm
		fields.Next(ber.BitString) // the signature
		// The attribute certificate in a time stamp has another tag, and names of its own.
		unrelated := member.Tag == ber.Sequence && !related.anyIn(member.Raw)
		if fields.Err() != nil || fields.More() || unrelated {
			unused += len(member.Raw)
		}
	}
	return unused
}
