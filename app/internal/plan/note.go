package plan

// Note is something worth knowing that stops nothing.
type Note struct {
	Kind NoteKind

	// Detail tells notes of one kind apart. Each kind that has one says what it is.
	Detail string

	// Places are the files that it is about. In a seal they are paths from the top
	// of the release, with slashes, and otherwise the paths that the user gave.
	Places []string
}

// NoteKind is what a note says. Its value is its name in JSON.
type NoteKind string

// Notes about what the action undoes.
const (
	ChangedSinceSigned NoteKind = "changed-since-signed" // the signer's own signature no longer holds
	ChangedSinceSealed NoteKind = "changed-since-sealed"
	MissingSinceSealed NoteKind = "missing-since-sealed"
	AddedSinceSealed   NoteKind = "added-since-sealed"
	DiscardsSignature  NoteKind = "discards-signature" // Detail names the signers
	DropsStamp         NoteKind = "drops-time-stamp"
	VoidsLabel         NoteKind = "voids-label"
	VoidsSeal          NoteKind = "voids-seal" // the places are lists
	VoidsC2PA          NoteKind = "voids-c2pa"
	VoidsInnerSeal     NoteKind = "voids-inner-seal"
	VoidsChecksums     NoteKind = "voids-checksums"
	Replaces           NoteKind = "replaces" // the places are paths at the destination
)

// Undoes reports whether the kind is one of those above. A front that has shown
// such a note in passing still stops at it.
func (k NoteKind) Undoes() bool {
	switch k {
	case ChangedSinceSigned, ChangedSinceSealed, MissingSinceSealed, AddedSinceSealed,
		DiscardsSignature, DropsStamp, VoidsLabel, VoidsSeal, VoidsC2PA, VoidsInnerSeal, VoidsChecksums, Replaces:
		return true
	}
	return false
}

// Notes about fonts.
const (
	MendsWOFFChecksum NoteKind = "mends-woff-checksum"
	KeepsC2PA         NoteKind = "c2pa"
	KeepsFault        NoteKind = "keeps-fault"          // a font that is only listed fails a check
	KeepsVoid         NoteKind = "keeps-void-signature" // or has a signature that no longer holds
)

// Notes about what a release holds.
const (
	LeavesOutHistory NoteKind = "leaves-out-version-control"
	ShipsHistory     NoteKind = "ships-version-control"
	ShipsHidden      NoteKind = "ships-hidden"
	ShipsSource      NoteKind = "ships-source"
	ShipsArchive     NoteKind = "ships-archive"
	TroubledName     NoteKind = "troubled-name" // Detail says what the trouble is, and names the file
	ZipBackslash     NoteKind = "backslash-in-zip"
	ReadInCodePage   NoteKind = "code-page" // Detail is the one that the user named
)

// notes collects a plan's notes, one for each kind and detail.
type notes struct {
	all   []Note
	seen  map[[3]string]bool
	index map[[2]string]int // in all
}

// add puts a place into a note, unless it is there already.
func (n *notes) add(kind NoteKind, detail, place string) {
	key := [3]string{string(kind), detail, place}
	if n.seen[key] {
		return
	}
	if n.seen == nil {
		n.seen = map[[3]string]bool{}
		n.index = map[[2]string]int{}
	}
	n.seen[key] = true

	which := [2]string{string(kind), detail}
	at, begun := n.index[which]
	if !begun {
		at = len(n.all)
		n.index[which] = at
		n.all = append(n.all, Note{Kind: kind, Detail: detail})
	}
	n.all[at].Places = append(n.all[at].Places, place)
}
