//go:build !windows

package roots

// readSystem returns nothing. The roots of Linux and macOS are there for web sites
// and state no usage, so an office's web proxy could vouch for any font.
func readSystem() (system, error) { return system{}, nil }
