package safefile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// keepAccessList gives a draft the file's access list, or none. macOS keeps it
// apart from the extended attributes; see getattrlist(2).
func keepAccessList(draft *os.File, path string) error {
	wanted := unix.Attrlist{Bitmapcount: unix.ATTR_BIT_MAP_COUNT, Commonattr: unix.ATTR_CMN_EXTENDED_SECURITY}
	list, err := readAccessList(path, &wanted)
	if err == nil && list == nil {
		if inherited, _ := readAccessList(draft.Name(), &wanted); inherited == nil {
			return nil
		}
		list = noAccessList()
	}
	if err == nil {
		// An attrreference_t, and then what it refers to.
		reference := binary.NativeEndian.AppendUint32(binary.NativeEndian.AppendUint32(nil, 8), uint32(len(list)))
		err = unix.Setattrlist(draft.Name(), &wanted, append(reference, list...), 0)
	}
	if err != nil && !errors.Is(err, unix.ENOTSUP) {
		return fmt.Errorf("its access list could not be kept (%w)", Explain(err))
	}
	return nil
}

// readAccessList returns a kauth_filesec, or nil if there is none to be had.
func readAccessList(path string, wanted *unix.Attrlist) ([]byte, error) {
	name, err := unix.BytePtrFromString(path)
	if err != nil {
		return nil, err
	}
	room := make([]byte, 4096) // 128 entries of 24 bytes at most
	_, _, errno := unix.Syscall6(unix.SYS_GETATTRLIST, uintptr(unsafe.Pointer(name)), uintptr(unsafe.Pointer(wanted)), uintptr(unsafe.Pointer(&room[0])), uintptr(len(room)), 0, 0)
	// The answer is its own length, and an attrreference_t: an offset from there and a length.
	start := 4 + int(binary.NativeEndian.Uint32(room[4:]))
	length := int(binary.NativeEndian.Uint32(room[8:]))
	if errno != 0 || length == 0 || start+length > len(room) {
		return nil, nil
	}
	return room[start : start+length], nil
}

// noAccessList is the kauth_filesec that takes a list away: its magic number, no
// owner and no group, and KAUTH_FILESEC_NOACL for the count of entries.
func noAccessList() []byte {
	list := append(binary.NativeEndian.AppendUint32(nil, 0x012CC16D), make([]byte, 32)...)
	return append(list, 0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0)
}
