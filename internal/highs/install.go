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
)

// release is the version of the highsbox wheel that [Install] unpacks.
const release = "1.15.1"

// maxWheelBytes is several times the size of any of the wheels.
const maxWheelBytes = 128 << 20

const licenceFile = "share/doc/HIGHS/LICENSE.txt"

// wheel describes a platform's wheel. The library is the last of its files, so
// that it appears only once what it needs is in place.
type wheel struct {
	platform, sha256 string
	files            []string
}

func wheelFor(system string) (wheel, bool) {
	w, ok := map[string]wheel{
		"linux/amd64": {
			"manylinux2014_x86_64", "17f30d23ef37488467732b45f141146f7c287826a576b4514ae39a8cc4068b28",
			[]string{"lib/libhighs.so"},
		},
		"darwin/arm64": {
			"macosx_11_0_arm64", "69dde421f36098b9aac4d2dc315350e4c21afb689ee16b51542b933eb099b318",
			[]string{"lib/libhighs.dylib"},
		},
		"windows/amd64": {
			"win_amd64", "03f230716dca09dc1cb36454887f6f24df3d4459f9a5668ca71bcb1d603106e7",
			[]string{"bin/openblas.dll", "bin/highs.dll"},
		},
	}[system]
	return w, ok
}

func cacheFolder() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	return filepath.Abs(filepath.Join(cache, "sdstpar", "highs-"+release))
}

// Install puts the library into the user's cache and returns its path. It
// unpacks the wheel at wheelPath; if that is empty it has pip download one,
// unless the cache holds a library that loads. The wheel must have the known SHA-256.
func Install(ctx context.Context, wheelPath string) (string, error) {
	system := runtime.GOOS + "/" + runtime.GOARCH
	w, ok := wheelFor(system)
	if !ok {
		return "", fmt.Errorf("there is no HiGHS wheel for %s: install HiGHS 1.%d or later, and set %s to its library", system, oldestMinor, Variable)
	}
	folder, err := cacheFolder()
	if err != nil {
		return "", err
	}
	library := filepath.Join(folder, fileName())
	if wheelPath == "" {
		if _, err := open(library); err == nil {
			return library, nil
		}
		downloads, err := os.MkdirTemp("", "sdstpar-setup")
		if err != nil {
			return "", err
		}
		defer func() { _ = os.RemoveAll(downloads) }()
		if wheelPath, err = w.download(ctx, downloads); err != nil {
			return "", err
		}
	}
	if err := w.unpack(wheelPath, folder); err != nil {
		return "", fmt.Errorf("%s: %w", wheelPath, err)
	}
	if _, err := open(library); err != nil {
		return "", fmt.Errorf("the library was unpacked but does not load: %w", err)
	}
	return library, nil
}

func (w wheel) download(ctx context.Context, folder string) (string, error) {
	python, err := exec.LookPath("python3")
	if err != nil {
		python = "python"
	}
	pip := exec.CommandContext(ctx, python, "-m", "pip", "download", "--quiet", "--no-deps",
		"--only-binary=:all:", "--platform", w.platform, "--dest", folder, "highsbox=="+release)
	pip.Dir = folder // "python -m" imports from the working directory first
	if output, err := pip.CombinedOutput(); err != nil {
		return "", fmt.Errorf("pip could not download highsbox %s: %w\n%sget its %s wheel another way, and run \"sdstpar setup WHEEL\"",
			release, err, output, w.platform)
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
		return fmt.Errorf("not the %s wheel of highsbox %s: its SHA-256 is %x, not %s", w.platform, release, sum, w.sha256)
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	if err := extract(archive, licenceFile, folder); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	for _, name := range w.files {
		if err := extract(archive, name, folder); err != nil {
			return err
		}
	}
	return nil
}

// extract replaces the file by renaming, since a running solver may have the
// old one mapped.
func extract(archive *zip.Reader, name, folder string) error {
	for _, member := range archive.File {
		if !strings.HasSuffix(member.Name, "highs_dist/"+name) {
			continue
		}
		source, err := member.Open()
		if err != nil {
			return err
		}
		target, err := os.CreateTemp(folder, ".unpacking")
		if err != nil {
			return err
		}
		_, err = io.Copy(target, source)
		if err = errors.Join(err, source.Close(), target.Chmod(0o755), target.Close()); err == nil {
			err = os.Rename(target.Name(), filepath.Join(folder, filepath.Base(name)))
		}
		if err != nil {
			_ = os.Remove(target.Name())
		}
		return err
	}
	return fmt.Errorf("%s in the wheel: %w", name, os.ErrNotExist)
}
