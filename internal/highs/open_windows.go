package highs

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// openLibrary keeps the working directory out of the search, and finds the
// libraries that lie beside a full path.
func openLibrary(path string) (uintptr, error) {
	flags := uintptr(windows.LOAD_LIBRARY_SEARCH_DEFAULT_DIRS)
	if filepath.IsAbs(path) {
		flags |= windows.LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR
	}
	handle, err := windows.LoadLibraryEx(path, 0, flags)
	if _, missing := os.Stat(path); errors.Is(err, windows.ERROR_MOD_NOT_FOUND) && missing == nil {
		// Windows does not say which of the library's own imports it lacks.
		return 0, fmt.Errorf("%s needs a DLL that is missing, most likely of Microsoft's Visual C++ Redistributable: %w", path, err)
	} else if err != nil {
		return 0, fmt.Errorf("%s: %w", path, err)
	}
	return uintptr(handle), nil
}

func lookUp(library uintptr, name string) (uintptr, error) {
	return windows.GetProcAddress(windows.Handle(library), name)
}
