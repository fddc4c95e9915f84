package atomicfile

import (
	"errors"

	"golang.org/x/sys/windows"
)

// held reports whether an error may come from another program's open handle. One
// on the source of a rename is a sharing violation, and one on its target denies access.
func held(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_ACCESS_DENIED) ||
		errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}
