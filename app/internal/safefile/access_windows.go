package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// keepRights gives a draft the access list of the file at path, and its owner
// where the user may give files away.
func keepRights(draft *os.File, path string, _ fs.FileInfo) error {
	if err := keepAccessList(draft.Name(), path); err != nil {
		return fmt.Errorf("the file's access list can't be kept (%w)", Explain(err))
	}
	if old, err := windows.GetNamedSecurityInfo(path, windows.SE_FILE_OBJECT, windows.OWNER_SECURITY_INFORMATION); err == nil && old != nil {
		owner, _, _ := old.Owner()
		_ = windows.SetNamedSecurityInfo(draft.Name(), windows.SE_FILE_OBJECT, windows.OWNER_SECURITY_INFORMATION, owner, nil, nil, nil)
	}
	return nil
}

func accessList(path string) (*windows.SECURITY_DESCRIPTOR, error) {
	return windows.GetNamedSecurityInfo(path, windows.SE_FILE_OBJECT, windows.DACL_SECURITY_INFORMATION)
}

func keepAccessList(draft, path string) error {
	old, err := accessList(path)
	switch {
	case errors.Is(err, windows.ERROR_NOT_SUPPORTED) || errors.Is(err, windows.ERROR_INVALID_FUNCTION) || err == nil && old == nil:
		return nil // FAT and some shares have no lists
	case err != nil:
		return err
	}
	// Most files have just what their folder hands down. On a share, a user who may
	// write them often may not set a list.
	if handedDown, err := accessList(draft); err == nil && handedDown != nil && handedDown.String() == old.String() {
		return nil
	}
	list, _, err := old.DACL()
	if err != nil && !errors.Is(err, windows.ERROR_OBJECT_NOT_FOUND) {
		return err
	}
	var inheritance windows.SECURITY_INFORMATION = windows.UNPROTECTED_DACL_SECURITY_INFORMATION
	if control, _, _ := old.Control(); control&windows.SE_DACL_PROTECTED != 0 {
		inheritance = windows.PROTECTED_DACL_SECURITY_INFORMATION
	}
	return windows.SetNamedSecurityInfo(draft, windows.SE_FILE_OBJECT, windows.DACL_SECURITY_INFORMATION|inheritance, nil, nil, list, nil)
}
