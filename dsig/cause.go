package dsig

// Cause says why a signature has its Status, for a program to act on. Reason
// says the same to a person. Later releases may add causes.
type Cause string

// The causes. A Trusted or Modified signature has none.
const (
	// Of a Malformed signature:
	CauseUnreadable  Cause = "unreadable"   // the packet can't be read, or passes a limit
	CauseFailsCheck  Cause = "fails-check"  // the signature holds, but the font fails one of the ten checks
	CauseNoDigest    Cause = "no-digest"    // the font is too badly laid out to be hashed
	CauseUnusedBytes Cause = "unused-bytes" // the signature holds, but other data lies in the DSIG table

	// Of an Invalid one:
	CauseCryptography Cause = "cryptography"

	// Of an Untrusted one:
	CauseChain        Cause = "chain"         // see Chain.Problem
	CauseLabelExpired Cause = "label-expired" // the date that a label's signer set has passed

	// Of an Untrusted one whose chain reaches a root, but is out of date:
	CauseNoStamp        Cause = "no-stamp"        // it has no time stamp
	CauseStampUntrusted Cause = "stamp-untrusted" // see Timestamp.Reason
	CauseLifetimeOnly   Cause = "lifetime-only"   // the issuer lets no stamp outlast the certificate
	CauseStampOutside   Cause = "stamp-outside"   // it was out of date at the stamped time

	// Of a Revoked one:
	CauseRevoked Cause = "revoked" // see Revocation
)

// faults holds how the Reason of a signature that fails begins.
var faults = map[Cause]struct {
	status  Status
	opening string
}{
	CauseUnreadable:   {Malformed, "the signature can't be read"},
	CauseNoDigest:     {Malformed, "the font's digest can't be taken"},
	CauseUnusedBytes:  {Malformed, "the DSIG table carries data that nobody signed"},
	CauseCryptography: {Invalid, "the signature does not hold"},
}

// fail gives the signature the verdict that goes with one of the faults.
func (s *Signature) fail(cause Cause, err error) {
	fault := faults[cause]
	s.setVerdict(fault.status, cause, fault.opening+": "+err.Error())
	s.Detail = err.Error()
}

func (s *Signature) setVerdict(status Status, cause Cause, reason string) {
	s.Status = status
	s.Cause = cause
	s.Reason = reason
	s.Detail = ""
}
