package safefile

// Preserve puts the content of a file that is about to be replaced or removed at a
// path where nothing is yet. Where it is safe, that takes no time and no room.
// Otherwise, and across drives, it is a synced copy.
func Preserve(path, to string) error {
	if shareContent(path, to) {
		return nil
	}
	return copyNew(path, to, Private)
}
