package sfnt

// MaxFileSize is the size of the largest file that Parse accepts. The largest
// real collections are about 200 MB.
const MaxFileSize = 1 << 30

const (
	// maxTables bounds one directory. Real fonts have fewer than 50 tables.
	maxTables = 1024

	// maxMembers bounds a collection. The largest real ones have a few hundred.
	maxMembers = 8192

	// maxRecords bounds the table records of all members together. Members can
	// point at one directory, so the file's size does not bound them.
	maxRecords = 1 << 18

	// maxUnpacked bounds what a WOFF may inflate to. A CJK font is about 30 MB.
	maxUnpacked = 128 << 20

	// maxInflation is the best ratio that deflate can reach, so a WOFF that
	// claims more is refused before any memory is set aside for it.
	maxInflation = 1032

	// maxFindings bounds the failures listed for one check. More tell a reader
	// nothing new.
	maxFindings = 64
)
