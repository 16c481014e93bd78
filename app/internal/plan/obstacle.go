package plan

import (
	"errors"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/sfnt"
)

// Obstacle is something that stops an action.
type Obstacle struct {
	Kind  ObstacleKind
	Path  string // of the file that it is about; empty if it is about none
	Place string // the same from the top of the folder or zip, with slashes

	Err     error    // the cause, for the kinds that say so
	Signers []string // for SignedByOther and LabelledByOther
	Other   string   // a second path, for the kinds that say so

	Readings []archive.Reading // for UnknownCodePage
}

// ObstacleKind is what sort of thing is in the way. Its value is its name in JSON.
type ObstacleKind string

// Obstacles in a file. Err has the cause.
const (
	Unreadable  ObstacleKind = "unreadable"
	Damaged     ObstacleKind = "damaged"
	NeedsRepair ObstacleKind = "needs-repair"
	Unsuitable  ObstacleKind = "unsuitable" // the file is sound, but not for this action
	BadLabel    ObstacleKind = "bad-label"  // its label can't be read, so it may be anyone's
	BadName     ObstacleKind = "bad-name"
	NeedsStamp  ObstacleKind = "needs-time-stamp" // the certificate lasts only days, and a signature would get no stamp
	BadRequest  ObstacleKind = "bad-request"      // the certificate or an option won't do
	NoMatch     ObstacleKind = "no-match"         // Request.Only takes nothing, or no font
)

// Obstacles in someone else's work.
const (
	SignedByOther   ObstacleKind = "signed-by-another"
	LabelledByOther ObstacleKind = "labelled-by-another" // the label would not match, and a seal can't list it so
	ForeignList     ObstacleKind = "foreign-list"
	C2PAManifest    ObstacleKind = "c2pa"
)

// Obstacles in what the action would undo.
const (
	LosesStamp     ObstacleKind = "loses-time-stamp"
	BreaksSeal     ObstacleKind = "breaks-seal"     // Other is the path of that seal's list
	ChangedRelease ObstacleKind = "changed-release" // a time stamp would date what no longer holds; Other is a file that differs
)

// Obstacles in what a release holds.
const (
	PrivateKey      ObstacleKind = "private-key"      // Other says where, if it is in an archive's member or the file's label
	SecretInUse     ObstacleKind = "secret"           // the password in use, or its file or the key's; Other as for PrivateKey
	CatalogueRecord ObstacleKind = "catalogue-record" // Other as for PrivateKey
	Unsearched      ObstacleKind = "unsearched"       // Err says what can't be searched, as a noun phrase; Other as for PrivateKey
	UnknownCodePage ObstacleKind = "unknown-code-page"
	InProfile       ObstacleKind = "profile"
	NotAFile        ObstacleKind = "not-a-file" // Other says what it is, such as "a link"
	BrokenSeal      ObstacleKind = "broken-inner-seal"
	ChangedSince    ObstacleKind = "changed-since-shown"
)

// Obstacles at the destination.
const (
	Unwritable    ObstacleKind = "unwritable"       // Err has the cause
	BadCopy       ObstacleKind = "bad-destination"  // Err has the cause, and Path is the destination
	SameCopy      ObstacleKind = "same-destination" // Other names the two files that would be saved there
	Leftover      ObstacleKind = "leftover"         // it is no part of the release, and would break the seal
	NotEarlierZip ObstacleKind = "not-an-earlier-zip"
	NoBackups     ObstacleKind = "no-backups" // Err is a NoBackupsError
)

// Remedy is the consent that would clear an obstacle.
type Remedy int

// The remedies. Each that agrees to something is a field of Consent.
const (
	NoRemedy Remedy = iota // the user must mend something themselves
	AgreeToRepair
	AgreeToDiscard
	AgreeToReplaceList
	AgreeToBreakC2PA
	AgreeToDropStamp
	AgreeToBreakSeal
	AgreeToNoBackup
	AgreeToAllow
	NameCodePage
)

// Remedy returns the consent that would clear the obstacle.
func (o Obstacle) Remedy() Remedy {
	switch o.Kind {
	case NeedsRepair:
		return AgreeToRepair
	case SignedByOther, LabelledByOther, BadLabel:
		return AgreeToDiscard
	case ForeignList:
		return AgreeToReplaceList
	case LosesStamp:
		return AgreeToDropStamp
	case BreaksSeal:
		return AgreeToBreakSeal
	case NoBackups:
		return AgreeToNoBackup
	case C2PAManifest:
		return AgreeToBreakC2PA
	case Unsearched:
		return AgreeToAllow
	case UnknownCodePage:
		return NameCodePage
	}
	return NoRemedy
}

// Field returns the field that gives a remedy, or nil for one that is no yes or no.
func (c *Consent) Field(remedy Remedy) *bool {
	return map[Remedy]*bool{
		AgreeToRepair:      &c.Repair,
		AgreeToDiscard:     &c.Discard,
		AgreeToReplaceList: &c.ReplaceList,
		AgreeToBreakC2PA:   &c.BreakC2PA,
		AgreeToDropStamp:   &c.DropStamp,
		AgreeToBreakSeal:   &c.BreakSeal,
		AgreeToNoBackup:    &c.NoBackup,
	}[remedy]
}

// obstacleInReading sorts an error from finding or reading a file.
func obstacleInReading(err error) Obstacle {
	if judge.IsFault(err) {
		return Obstacle{Kind: Damaged, Err: err}
	}
	return Obstacle{Kind: Unreadable, Err: err}
}

// obstacleInFont sorts a refusal by sfnt or dsig.
func obstacleInFont(err error) Obstacle {
	if errors.Is(err, sfnt.ErrNeedsRepair) {
		return Obstacle{Kind: NeedsRepair, Err: err}
	}
	return Obstacle{Kind: Unsuitable, Err: err}
}
