package compared

import (
	"strings"

	"github.com/fontseal/fontseal/internal/text"
)

// topic is what one line of a comparison is about.
type topic struct {
	rank   int // lines stand in this order
	label  string
	aspect string // its name in a sentence that lists what differs; may be empty
	form   form
}

// form is how a line lists its items.
type form struct {
	noun      string // with which they are counted, if they are
	separator string
	maxNamed  int // the rest are only counted; the JSON has them all
}

const characterNoun = "character"

var (
	characterList = form{characterNoun, " ", 30}
	widthList     = form{characterNoun, ", ", 4}
	glyphList     = form{"glyph", ", ", 6}
	sequenceList  = form{"variation sequence", ", ", 4}
	nameList      = form{"", ", ", 12}
	statements    = form{"", "; ", 3}
)

// list joins the first items of so many.
func (f form) list(named []string, count int) string {
	listed := strings.Join(named, f.separator) + text.AndMore(count-len(named))
	switch {
	case f.noun == "":
		return listed
	case len(named) == 0:
		return text.Count(count, f.noun)
	}
	return text.Count(count, f.noun) + ": " + listed
}

// topics counts the calls of newTopic, so that the topics rank as they are declared.
var topics int

func newTopic(label, aspect string, f form) topic {
	topics++
	return topic{topics, label, aspect, f}
}

// Losses come first, then what makes documents reflow, then other changes, and then gains.
var (
	subset           = newTopic("Subset", "", statements)
	removed          = newTopic("Removed", "characters", characterList)
	glyphsRemoved    = newTopic("Glyphs removed", "unencoded glyphs", glyphList)
	sequencesRemoved = newTopic("Sequences removed", "variation sequences", sequenceList)
	featuresRemoved  = newTopic("Features removed", "features", nameList)
	kerningRemoved   = newTopic("Kerning removed", "kerning", statements)
	axesRemoved      = newTopic("Axes removed", "axes", statements)
	instancesRemoved = newTopic("Instances removed", "named instances", nameList)

	version     = newTopic("Version", "version", statements)
	lineSpacing = newTopic("Line spacing", "line spacing", form{"", "; ", 4})
	respaced    = newTopic("Respaced", "spacing", widthList)
	kerning     = newTopic("Kerning", "kerning", statements)

	redrawn          = newTopic("Redrawn", "outlines", characterList)
	notAtDefault     = newTopic("Where", "", statements)
	recoloured       = newTopic("Recoloured", "colours", characterList)
	glyphsRedrawn    = newTopic("Glyphs redrawn", "outlines", glyphList)
	glyphsRespaced   = newTopic("Glyphs respaced", "spacing", glyphList)
	sequencesChanged = newTopic("Sequences changed", "variation sequences", sequenceList)
	axesMoved        = newTopic("Axes changed", "axes", statements)
	instancesMoved   = newTopic("Instances moved", "named instances", statements)
	embedding        = newTopic("Embedding", "embedding permissions", statements)
	classes          = newTopic("Classes", "style settings", statements)
	curves           = newTopic("Outline format", "outline format", statements)
	em               = newTopic("Units per em", "size of em", statements)
	renamed          = newTopic("Renamed", "file name", statements)
	moved            = newTopic("Moved", "characters", statements)
	reordered        = newTopic("In its collection", "position in the collection", statements)

	added          = newTopic("Added", "characters", characterList)
	glyphsAdded    = newTopic("Glyphs added", "unencoded glyphs", glyphList)
	sequencesAdded = newTopic("Sequences added", "variation sequences", sequenceList)
	featuresAdded  = newTopic("Features added", "features", nameList)
	axesAdded      = newTopic("Axes added", "axes", statements)
	instancesAdded = newTopic("Instances added", "named instances", nameList)

	names       = newTopic("Other names", "names", statements) // see nameTopic
	alsoDiffers = newTopic("Also differs", "", nameList)
	notCompared = newTopic("Characters", "", statements)
	note        = newTopic("Note", "", form{"", " ", 3})
)
