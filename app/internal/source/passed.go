package source

// PassReason says why a search passed something over.
type PassReason int

// The reasons.
const (
	HiddenFont PassReason = iota + 1
	HiddenFolder
	SourceOfFont
	OldFormat
	InnerArchive
	CloudPlaceholder
	LinkedFolder
	BrokenLink
	NotAFile // a link in a zip, a pipe or a device
	UnusableList
)

// Passed is something that a search passed over, and that could hold fonts.
type Passed struct {
	Path, Relative string
	Why            PassReason
	What           string // a noun phrase, such as "a linked folder"

	// StandsIn says that it is there in place of files, which a user may well
	// believe to have been checked.
	StandsIn bool
}

var (
	passedKinds = map[Kind]Passed{
		Font:        {Why: HiddenFont, What: "a hidden font"},
		FontSource:  {Why: SourceOfFont, What: "a font's source"},
		OldFont:     {Why: OldFormat, What: "a font in an old format"},
		Archive:     {Why: InnerArchive, What: "an archive, whose fonts were not looked at"},
		Placeholder: {Why: CloudPlaceholder, What: "a placeholder for a file that is still in the cloud", StandsIn: true},
	}
	passedHiddenFolder = Passed{Why: HiddenFolder, What: "a hidden folder"}
	passedBackups      = Passed{Why: HiddenFolder, What: "the folder of FontSeal's backups"}
	passedLinkedFolder = Passed{Why: LinkedFolder, What: "a linked folder", StandsIn: true}
	passedBrokenLink   = Passed{Why: BrokenLink, What: "a link that leads nowhere", StandsIn: true}
)

// isHousekeeping reports whether a hidden folder belongs to version control or
// to the system, so that no one looks for a release's fonts in it.
func isHousekeeping(name string) bool {
	switch name {
	case ".github", ".Trash", ".Trashes", ".Spotlight-V100", ".fseventsd", ".TemporaryItems", ".DocumentRevisions-V100":
		return true
	}
	return IsVersionControl(name)
}
