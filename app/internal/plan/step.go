package plan

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// Step is what happens to one file and its label. A step with an obstacle is not
// carried out; its other fields say what it would do once that is cleared.
type Step struct {
	File        source.Input
	Role        Role
	Destination string // where the user will find the result
	Entry       string // its name in the zip that is written, if one is
	Listed      string // its name in the list, if a seal is made

	Deed Deed
	Why  Reason // for a deed that changes nothing

	// From is where the content comes from: the file, or the copy that an earlier
	// run has signed. Seen is that content as the plan saw it.
	From source.Input
	Seen Seen

	// MadeOfOthers says that From is not read, since the content is made of the
	// other steps' results: it is a new list or a zip.
	MadeOfOthers bool

	// LosesStamp says that a time stamp of the signer's goes, be it the file's, its
	// label's or that of the earlier copy which is replaced, and that no new one comes.
	LosesStamp bool

	Repairs   []sfnt.Finding   // that are mended before the deed
	Options   dsig.SignOptions // for SignFont
	Displaces Displaced
	Counters  int // how many counter-signatures CounterSignFont makes

	// Twin is set where other steps of the run sign the same font alike. All but the
	// first of them have Repeats, and take its result.
	Twin    Twin
	Repeats bool

	// Write says that the content is written to the destination. It is false where
	// the destination has it already. To is unset for an entry of a zip.
	Write bool
	To    Target

	Label LabelStep
	Links []LabelStep // for the labels of the file's other names

	Obstacles []Obstacle
}

// Role is what a file is to the action.
type Role int

// The roles.
const (
	FontFile  Role = iota // a font, sound or not
	OtherFile             // anything else that is worked on, copied or listed
	ListFile              // the SHA256SUMS that is being written or stamped
	ZipFile               // the zip that holds the other steps' files
	Omitted               // lies in a release's folder, and is no part of it
)

// Deed is what is done to a file's own bytes.
type Deed int

// The deeds.
const (
	Leave Deed = iota // it stays as it is
	SignFont
	StampFont
	CounterSignFont
	RepairFont
	AddPlaceholder
	RemoveDSIG
	WriteList
	WriteZip
)

// Reason is why a file stays as it is.
type Reason int

// The reasons.
const (
	NoReason      Reason = iota
	AlreadyDone          // it is as the action would make it
	CopyDone             // its earlier copy is
	NotAFont             // it is here for its label or its place in a list
	TakesLabel           // a label vouches for it
	IsWOFF2              // the format has no place for a signature
	IsEOT                // the format is never written
	HasC2PA              // a signature would void its manifest
	ListOnly             // the user asked for no font to be changed
	UnderSeal            // the seal that lists it vouches for it, or gets the time stamp instead
	NoLegacyStamp        // its label can hold no stamp of the older protocol
	IsLitter             // a system added it unasked
	IsHistory            // it belongs to version control
	IsDraft              // a run that was killed left it
	IsOutput             // it is, or lies in, what this run writes
	NotChosen            // the request is for other files of the release
)

// Seen is enough of a file to tell that it has changed since.
type Seen struct {
	Version source.Version
	SHA256  string // empty where nothing has needed the hash; Version then decides
}

// Displaced describes the signatures that a new one replaces or joins.
type Displaced struct {
	Signers []string // everyone's names, in quotes
	Others  []string // of those, the ones that are not the signer's own
	Stamp   bool     // an intact time stamp goes, and no new one comes

	ownStamp bool // that stamp is on the signer's own signature
	present  bool // there is a signature, if only one that is too damaged to name a signer
}

// LabelStep is what happens to a file's label.
type LabelStep struct {
	Deed LabelDeed
	File source.Input // that the label is for
	Name string       // that file's name at the destination, which a new label states

	// Base is the label that is kept, copied, joined or stamped. For a zip or a list
	// that is signed anew, it is the earlier one's, which will do if that comes out the same.
	Base []byte

	Comment string // that a new label states; see versionsComment

	Displaces Displaced
	Void      Voiding
	To        Target // unset for an entry of a zip

	baseStamped bool // a Base that is kept or copied has a time stamp
}

// LabelDeed is what is done about a label.
type LabelDeed int

// The deeds.
const (
	NoLabel    LabelDeed = iota // none is written, and none is listed
	KeepLabel                   // Base is at the destination already
	CopyLabel                   // Base is written there as it is
	NewLabel                    // the file's signature is to be a label
	RenewLabel                  // the file changes, so its label is made anew
	JoinLabel                   // Base gets one more signature
	StampLabel                  // Base gets a time stamp
)

// Voiding is what becomes of a label that won't match, and is not renewed.
type Voiding int

// The ways.
const (
	NotVoided      Voiding = iota
	VoidNotCopied          // the copy goes without it
	VoidOfAnother          // it is someone else's, and stays
	VoidWithoutKey         // the action has no key, and it stays
)

// Signs reports whether the label step uses the key.
func (l LabelStep) Signs() bool {
	return l.Deed == NewLabel || l.Deed == RenewLabel || l.Deed == JoinLabel
}

// Changes reports whether a label is made or altered, and not just copied.
func (l LabelStep) Changes() bool { return l.Signs() || l.Deed == StampLabel }

// Writes reports whether a label is written.
func (l LabelStep) Writes() bool { return l.Changes() || l.Deed == CopyLabel }

// Blocked reports whether the step has an obstacle.
func (s *Step) Blocked() bool { return len(s.Obstacles) > 0 }

// Labels returns the step for the file's own label, then those for its links'.
func (s *Step) Labels() []LabelStep { return append([]LabelStep{s.Label}, s.Links...) }

// Changes reports whether the file or a label is altered, and not just copied.
func (s *Step) Changes() bool {
	return s.Deed != Leave || slices.ContainsFunc(s.Labels(), LabelStep.Changes)
}

// Writes reports whether the step writes anything.
func (s *Step) Writes() bool {
	return s.Write || slices.ContainsFunc(s.Labels(), LabelStep.Writes)
}

// Signatures returns how many times the step uses the key.
func (s *Step) Signatures() int {
	count := s.Counters
	if s.Deed == SignFont && !s.Repeats {
		count++
	}
	for _, label := range s.Labels() {
		if label.Signs() {
			count++
		}
	}
	return count
}

// Prepare returns the font after all that the step does to it without a key or a
// server. The plan and the deed both get that from here.
func (s *Step) Prepare(font *sfnt.Font) (*sfnt.Font, error) {
	if len(s.Repairs) > 0 {
		repaired, err := font.Repair()
		if err != nil {
			return nil, err
		}
		font = repaired
	}
	switch s.Deed {
	case AddPlaceholder:
		return dsig.AddPlaceholder(font)
	case RemoveDSIG:
		return dsig.Remove(font)
	}
	return font, nil
}

// needsNoOne reports whether Prepare does all of the step's deed.
func (s *Step) needsNoOne() bool {
	return s.Deed == RepairFont || s.Deed == AddPlaceholder || s.Deed == RemoveDSIG
}

func (s *Step) leave(why Reason) {
	s.Deed = Leave
	s.Why = why
}

// block adds an obstacle about the step's file.
func (s *Step) block(o Obstacle) {
	o.Path = s.File.Path
	o.Place = s.File.Place()
	s.Obstacles = append(s.Obstacles, o)
}
