package platform

import (
	"errors"
	"fmt"
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	idListFromPath      = shell32.NewProc("ILCreateFromPathW")
	openFolderAndSelect = shell32.NewProc("SHOpenFolderAndSelectItems")
)

// reveal does not start "explorer /select", which splits its argument at commas.
func reveal(path string) error {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return err
	}
	end, err := startCOM()
	if err != nil {
		return err
	}
	defer end()

	item, _, _ := idListFromPath.Call(uintptr(unsafe.Pointer(name)))
	if item == 0 {
		return errors.New("the path is not known to Explorer")
	}
	defer func() { _, _, _ = freeIDList.Call(item) }()
	// With no list of items, the call opens the item's parent and selects the item.
	result, _, _ := openFolderAndSelect.Call(item, 0, 0, 0)
	if int32(result) < 0 {
		return fmt.Errorf("error %#08x from Explorer", uint32(result))
	}
	return nil
}
