// Package atomicfile writes files so that a reader, or a crash, finds either the
// old content or the whole of the new.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Check reports whether [Write] is likely to succeed. It changes nothing.
func Check(path string) error {
	target, info, err := resolve(path)
	if err != nil || (info != nil && !info.Mode().IsRegular()) {
		return describe(path, err)
	}
	if info != nil {
		existing, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err != nil {
			return describe(path, err)
		}
		_ = existing.Close() // nothing was written
	}
	file, err := createBeside(target)
	if err == nil {
		err = errors.Join(file.Close(), remove(file.Name()))
	}
	return describe(path, err)
}

// Write replaces the file at path by what write produces. It follows symbolic
// links, to a file that does not exist yet too, and keeps an existing file's
// permissions. A device or a pipe is written to directly.
func Write(path string, write func(io.Writer) error) error {
	target, info, err := resolve(path)
	if err != nil {
		return describe(path, err)
	}
	if info != nil && !info.Mode().IsRegular() {
		file, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err == nil {
			err = errors.Join(buffered(file, write), file.Close())
		}
		return describe(path, err)
	}
	file, err := createBeside(target)
	if err != nil {
		return describe(path, err)
	}
	if info != nil {
		_ = file.Chmod(info.Mode().Perm()) // not every file system has permissions
	}
	if err = errors.Join(buffered(file, write), file.Sync(), file.Close()); err == nil {
		err = Rename(file.Name(), target)
	}
	if err != nil {
		_ = remove(file.Name()) // the first error is the one to report
	}
	return describe(path, err)
}

// resolve returns the file that path leads to, with nil information if it is new.
func resolve(path string) (string, fs.FileInfo, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		target, err := Target(path)
		return target, nil, err
	case err != nil:
		return "", nil, err
	case info.IsDir():
		return "", nil, errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return path, info, nil
	}
	target, err := Target(path)
	return target, info, err
}

// maxLinks is more than any system follows. It ends a loop of links.
const maxLinks = 255

// Target returns the name, free of symbolic links, of the file that [Write]
// would replace or create. Its folder must exist.
func Target(path string) (string, error) {
	for range maxLinks {
		// Nothing is cleaned before it is resolved: "link/.." is not ".".
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(cmp.Or(folder, "."))
		if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, nil // it is new, or writing it will tell the fault
		}
		if path, err = os.Readlink(path); err != nil {
			return "", err
		}
		if path != "" && os.IsPathSeparator(path[0]) && filepath.VolumeName(path) == "" {
			path = filepath.VolumeName(folder) + path // on Windows, from the root of the link's drive
		} else if !filepath.IsAbs(path) {
			path = folder + string(filepath.Separator) + path
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

// createBeside differs from [os.CreateTemp] in leaving permissions to the umask.
func createBeside(target string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(target), ".sdstpar-"+rand.Text()+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func buffered(file *os.File, write func(io.Writer) error) error {
	out := bufio.NewWriterSize(file, 1<<16)
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}

// describe names the user's path, not the temporary file's.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	} else if failure, ok := errors.AsType[*os.LinkError](err); ok {
		err = failure.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
