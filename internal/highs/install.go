package highs

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/sdstpar/sdstpar/internal/atomicfile"
)

// Release is the version of the highsbox wheel that [Install] unpacks.
const Release = "1.15.1"

// maxWheelBytes is several times the size of any of the wheels.
const maxWheelBytes = 128 << 20

// The licence's place in a wheel, and its name beside the library.
const licenceInWheel, licenceName = "share/doc/HIGHS/LICENSE.txt", "LICENSE-HiGHS.txt"

// wheel describes a platform's wheel. Its library is all that we need of it: the
// OpenBLAS in some wheels is not linked.
type wheel struct{ platform, library, sha256 string }

// wheelFor returns the wheel for a system such as "linux/amd64".
func wheelFor(system string) (wheel, error) {
	w, ok := map[string]wheel{
		"linux/amd64":   {"manylinux2014_x86_64", "lib/libhighs.so", "17f30d23ef37488467732b45f141146f7c287826a576b4514ae39a8cc4068b28"},
		"linux/arm64":   {"manylinux2014_aarch64", "lib/libhighs.so", "d1a3c1742d6fae36a3a18e0c7500530e46de5faa1a42dee65677bf0ae80acda3"},
		"darwin/amd64":  {"macosx_10_13_x86_64", "lib/libhighs.dylib", "bfc6176c73b7653e2aa7d6890d50d862819ef55db801cc0296c12320fcf82500"},
		"darwin/arm64":  {"macosx_11_0_arm64", "lib/libhighs.dylib", "69dde421f36098b9aac4d2dc315350e4c21afb689ee16b51542b933eb099b318"},
		"windows/amd64": {"win_amd64", "bin/highs.dll", "03f230716dca09dc1cb36454887f6f24df3d4459f9a5668ca71bcb1d603106e7"},
	}[system]
	if !ok {
		return w, fmt.Errorf("there is no HiGHS wheel for %s", system)
	}
	return w, nil
}

func cacheFolder() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	return filepath.Abs(filepath.Join(cache, "sdstpar", "highs-"+Release))
}

// Install puts the library into the user's cache and returns its path. It
// unpacks the wheel at wheelPath; if that is empty it has pip download one,
// unless the cache holds a library that loads. The wheel must have the known SHA-256.
func Install(ctx context.Context, wheelPath string) (string, error) {
	w, err := wheelFor(runtime.GOOS + "/" + runtime.GOARCH)
	if err != nil {
		return "", fmt.Errorf("%w: install HiGHS 1.%d or later, and set %s to its library", err, oldestMinor, Variable)
	}
	folder, err := cacheFolder()
	if err != nil {
		return "", err
	}
	library := filepath.Join(folder, fileName())
	if wheelPath != "" {
		if err := w.unpack(wheelPath, folder); err != nil {
			return "", fmt.Errorf("%s: %w", wheelPath, err)
		}
	} else if _, err := open(library); err == nil {
		return library, nil
	} else if err := w.fetch(ctx, folder); err != nil {
		return "", err
	}
	if _, err := open(library); err != nil {
		return "", fmt.Errorf("the library was unpacked but does not load: %w", err)
	}
	return library, nil
}

// Fetch puts the library for any system, such as "linux/amd64", and its licence
// into a folder. It takes them from the same wheel as [Install] would there.
func Fetch(ctx context.Context, system, folder string) error {
	w, err := wheelFor(system)
	if err != nil {
		return err
	}
	return w.fetch(ctx, folder)
}

func (w wheel) fetch(ctx context.Context, folder string) error {
	downloads, err := os.MkdirTemp("", "sdstpar-setup")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(downloads) }()
	wheelPath, err := w.download(ctx, downloads)
	if err != nil {
		return err
	}
	if err := w.unpack(wheelPath, folder); err != nil {
		return fmt.Errorf("%s: %w", filepath.Base(wheelPath), err)
	}
	return nil
}

// python returns the interpreter's name. On Windows "python3" is often a mere
// pointer to the app store, while Python's own installer leaves "py".
func python() string {
	preferred := "python3"
	if runtime.GOOS == "windows" {
		preferred = "py"
	}
	if _, err := exec.LookPath(preferred); err != nil {
		return "python"
	}
	return preferred
}

func (w wheel) download(ctx context.Context, folder string) (string, error) {
	pip := exec.CommandContext(ctx, python(), "-m", "pip", "download", "--quiet", "--no-deps",
		"--only-binary=:all:", "--platform", w.platform, "--dest", folder, "highsbox=="+Release)
	pip.Dir = folder // "python -m" imports from the working directory first
	if output, err := pip.CombinedOutput(); err != nil {
		return "", fmt.Errorf("pip could not download highsbox %s: %w\n%sget its %s wheel another way, and run \"sdstpar setup WHEEL\"",
			Release, err, output, w.platform)
	}
	entries, err := os.ReadDir(folder)
	if err != nil || len(entries) != 1 {
		return "", errors.Join(errors.New("pip did not leave exactly one wheel"), err)
	}
	return filepath.Join(folder, entries[0].Name()), nil
}

func (w wheel) unpack(wheelPath, folder string) error {
	file, err := os.Open(wheelPath)
	if err != nil {
		return errors.Unwrap(err)
	}
	defer func() { _ = file.Close() }()
	content, err := io.ReadAll(io.LimitReader(file, maxWheelBytes))
	if err != nil {
		return err
	}
	if sum := sha256.Sum256(content); hex.EncodeToString(sum[:]) != w.sha256 {
		return fmt.Errorf("not the %s wheel of highsbox %s: its SHA-256 is %x, not %s", w.platform, Release, sum, w.sha256)
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	if err := extract(archive, licenceInWheel, filepath.Join(folder, licenceName), 0o644); err != nil {
		return err
	}
	return extract(archive, w.library, filepath.Join(folder, filepath.Base(w.library)), 0o755)
}

// extract replaces the file by renaming, since a running solver may have the
// old one mapped.
func extract(archive *zip.Reader, name, path string, mode os.FileMode) error {
	for _, member := range archive.File {
		if !strings.HasSuffix(member.Name, "highs_dist/"+name) {
			continue
		}
		source, err := member.Open()
		if err != nil {
			return err
		}
		target, err := os.CreateTemp(filepath.Dir(path), ".unpacking")
		if err != nil {
			return err
		}
		_, err = io.Copy(target, source)
		if err = errors.Join(err, source.Close(), target.Chmod(mode), target.Close()); err == nil {
			err = atomicfile.Rename(target.Name(), path)
		}
		if err != nil {
			_ = os.Remove(target.Name())
		}
		return err
	}
	return fmt.Errorf("%s in the wheel: %w", name, os.ErrNotExist)
}
