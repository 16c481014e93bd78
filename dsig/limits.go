package dsig

import "time"

// The limits on a packet's certificates and nesting stand in internal/cms and
// internal/ber, those on chains in package trust, and those on time-stamp
// servers in stampserver.go.
const (
	// maxTableSize bounds a DSIG table. A real one is under 10 KB.
	maxTableSize = 1 << 20

	// maxSignatures bounds the signatures in a table. Real fonts have one.
	maxSignatures = 32

	// maxEndorsements bounds the time stamps and counter-signatures on one
	// signature, each of which has a chain to check.
	maxEndorsements = 8

	// maxNested bounds the signatures inside one signature. Real ones have at most one.
	maxNested = 4

	// minPacketSize is less than any real packet. Shorter ones are the dummies
	// that font tools write.
	minPacketSize = 64

	// maxHashedTables bounds the tables that a signature remembers, those of all
	// a collection's fonts together. That is about 200 fonts, in 170 KB.
	maxHashedTables = 4096

	// maxClockError is how far ahead of this computer's clock a time stamp may be.
	// A clock that is set for the wrong time zone is up to 14 hours out.
	maxClockError = 15 * time.Hour

	// maxDetailLength bounds a description or URL, in characters.
	maxDetailLength = 512
)
