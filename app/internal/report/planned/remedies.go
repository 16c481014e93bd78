package planned

import (
	"path/filepath"
	"strings"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/internal/text"
)

// RemedyWords is how a remedy is offered. Each clears its own obstacles and no others.
type RemedyWords struct {
	Flag  string // on the command line
	Usage string // of that flag, in the help
	Hint  string // follows "Add FLAG to" after an obstacle

	// Tick is the window's label. A %s in it stands for so many of Noun.
	Tick, Noun string

	// Loss is the kind of note that the tick's own words say already, if there is one.
	Loss plan.NoteKind
}

// Remedies has the words for each remedy.
var Remedies = map[plan.Remedy]RemedyWords{
	plan.NameCodePage: {
		Flag:  "--code-page",
		Usage: "read a zip's names that are not in Unicode in the code page `NUMBER`, such as 850 or 932",
		Hint:  "name the one in which they read rightly",
	},
	plan.AgreeToAllow: {
		Flag:  "--allow",
		Usage: "ship `PATH` although it can't be searched for keys, as a 7z can't; may be repeated",
		Hint:  "ship it all the same, or take it out",
		Tick:  "Ship %s unsearched", Noun: "item",
	},
	plan.AgreeToRepair: {
		Flag:  "--repair",
		Usage: "first repair a font that fails a check",
		Hint:  `mend it; "fontseal-cli inspect" shows every fault`,
		Tick:  "Repair %s first", Noun: "font",
	},
	plan.AgreeToDiscard: {
		Flag:  "--replace-signatures",
		Usage: "discard other people's signatures and labels",
		Hint:  "discard it",
		Tick:  "Replace other people's signatures in %s", Noun: "file",
		Loss: plan.DiscardsSignature,
	},
	plan.AgreeToReplaceList: {
		Flag:  "--replace-list",
		Usage: "replace a SHA256SUMS that is not as a seal left it",
		Hint:  "write a new one in its place",
		Tick:  "Replace %s", Noun: "list",
	},
	plan.AgreeToBreakC2PA: {
		Flag:  "--void-c2pa",
		Usage: "change a font even though that voids its C2PA manifest",
		Hint:  "change it all the same",
		Tick:  "Void the C2PA manifest of %s", Noun: "font",
		Loss: plan.VoidsC2PA,
	},
	plan.AgreeToDropStamp: {
		Flag:  "--drop-timestamp",
		Usage: "replace your time-stamped signature even with one that has no stamp",
		Hint:  "go on without one",
		Tick:  "Drop the time stamp of %s", Noun: "file",
		Loss: plan.DropsStamp,
	},
	plan.AgreeToNoBackup: {
		Flag:  "--no-backup",
		Usage: "keep no copy of what is replaced, so that this can't be undone",
		Hint:  "go on without one, or set FONTSEAL_HOME to a folder that can be written",
		Tick:  "Go on without a backup, starting with %s", Noun: "file",
	},
	plan.AgreeToBreakSeal: {
		Flag:  "--break-seal",
		Usage: "change what a seal covers, although the seal will then fail",
		Hint:  "go on all the same",
		Tick:  "Break the seal",
	},
}

// RemedyFlag returns the command line's flag that clears an obstacle, or "".
func RemedyFlag(o plan.Obstacle) string {
	flag := Remedies[o.Remedy()].Flag
	switch o.Remedy() {
	case plan.AgreeToAllow:
		return flag + " " + asArgument(o.Path)
	case plan.NameCodePage:
		return flag + " NUMBER"
	}
	return flag
}

// Reading shows one name in a code page, as in "Cyrillic (866): Шрифт.otf".
func Reading(r archive.Reading) string {
	return r.Page.String() + ": " + text.Visible(r.Names[0])
}

// asArgument quotes a path if a shell would not take it as it is.
func asArgument(path string) string {
	path = filepath.ToSlash(path)
	switch {
	case strings.ContainsAny(path, "\"$`\\!"):
		return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	case strings.ContainsAny(path, " '&;|<>()[]{}*?#~"):
		return `"` + path + `"`
	}
	return path
}
