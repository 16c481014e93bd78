package safefile

import (
	"errors"
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// keepAccessList gives a draft the file's access list, or none. With a list, the
// group's permission bits are only a ceiling, so the bits alone would widen the
// group's rights; and a list that the folder handed down would widen others'.
func keepAccessList(draft *os.File, path string) error {
	for _, name := range []string{"system.posix_acl_access", "system.nfs4_acl"} {
		switch err := copyAttribute(draft, path, name); {
		case errors.Is(err, unix.ENODATA):
			_ = unix.Fremovexattr(int(draft.Fd()), name) // fails where there is none
		case err != nil && !errors.Is(err, unix.ENOTSUP):
			return fmt.Errorf("its access list could not be kept (%w)", Explain(err))
		}
	}
	return nil
}
