package planned

import (
	"strings"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/internal/text"
)

// Obstacle says what is in the way. It follows the obstacle's Path or Place, and
// says what to do about it unless that is to give the consent of its Remedy.
func Obstacle(o plan.Obstacle) string { return text.Sentence(ObstacleClause(o)) }

// fixedObstacles holds the words for the kinds that need no detail.
var fixedObstacles = map[plan.ObstacleKind]string{
	plan.ForeignList:     "there is a " + sums.Name + " already, which was not written by sealing with this key, or was changed since",
	plan.LosesStamp:      "it has a time stamp, which would be lost, since the new signature gets none",
	plan.NeedsStamp:      "this key's certificate lasts only days, so each of its signatures needs an RFC 3161 time stamp",
	plan.C2PAManifest:    "it has a C2PA manifest, which any change would void; FontSeal does not verify C2PA",
	plan.UnknownCodePage: "it has names that are neither ASCII nor Unicode, and a zip does not say which code page they are in",
	plan.InProfile:       "it is part of FontSeal's profile, with your keys and settings, which must never be shipped; move the profile out of the release",
	plan.BrokenSeal:      "it is the list of an inner seal that is broken; seal that folder again, or remove the list and its label",
	plan.ChangedSince:    plan.ErrOutdated.Error(),
	plan.Leftover:        "it is not part of this release, and would break its seal; move it away, or choose an empty folder",
	plan.NotEarlierZip:   "a file has that name already, and is not a zip as an earlier seal left it; move it away, or choose another name",
}

// ObstacleClause is Obstacle as a clause.
func ObstacleClause(o plan.Obstacle) string {
	signers := strings.Join(o.Signers, " and ")
	switch o.Kind {
	case plan.SignedByOther:
		return "it is already signed by " + signers
	case plan.LabelledByOther:
		return "its label would not match, and can't be renewed: it is already signed by " + signers
	case plan.BadLabel:
		return "the label beside it can't be read: " + o.Err.Error()
	case plan.BreaksSeal:
		if o.Other == o.Path {
			return "signing the fonts that it lists would break this seal, which holds now"
		}
		return "this would break the seal " + o.Other + ", which holds now"
	case plan.ChangedRelease:
		return "the release is no longer as it was sealed, since " + o.Other + " differs; seal it again, with a time stamp"
	case plan.NotAFile:
		return "it is " + o.Other + "; put the file itself there"
	case plan.SameCopy:
		return o.Other + " would both be saved as this"
	case plan.BadCopy:
		return o.Err.Error() + "; choose another place for the copies"
	case plan.PrivateKey:
		return secretClause("a private key or a keystore", o.Other)
	case plan.CatalogueRecord:
		return secretClause("a record from a catalogue of releases", o.Other)
	case plan.SecretInUse:
		return secretClause("the password or the key in use", o.Other)
	case plan.Unsearched:
		return unsearchedClause(o)
	}
	if words, fixed := fixedObstacles[o.Kind]; fixed {
		return words
	}
	return o.Err.Error()
}

func secretClause(secret, member string) string {
	if member != "" {
		secret += ", in " + member
	}
	return "it holds " + secret + ", which must never be shipped; take that out of the release"
}

func unsearchedClause(o plan.Obstacle) string {
	subject := "it is "
	if o.Other != "" {
		subject = "it holds " + o.Other + ", "
	}
	return subject + o.Err.Error() + ", so it can't be searched for keys and passwords"
}
