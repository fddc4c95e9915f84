package highs

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestUnpackChecksTheWheel(t *testing.T) {
	var archive bytes.Buffer
	writer := zip.NewWriter(&archive)
	for _, name := range []string{"lib/libhighs.so", "lib/other.so", licenceInWheel} {
		member, err := writer.Create("box/highs_dist/" + name)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(member, name)
	}
	path, folder := filepath.Join(t.TempDir(), "box.whl"), filepath.Join(t.TempDir(), "cache")
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, archive.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}

	w, _ := wheelFor("linux/amd64")
	if err := w.unpack(path, folder); err == nil || !strings.Contains(err.Error(), "SHA-256") {
		t.Errorf("a foreign wheel gave %v, want a refusal", err)
	}
	if _, err := os.Stat(folder); err == nil {
		t.Error("the refused wheel left a folder")
	}
	w.sha256 = fmt.Sprintf("%x", sha256.Sum256(archive.Bytes()))
	if err := w.unpack(path, folder); err != nil {
		t.Fatal(err)
	}
	entries, _ := os.ReadDir(folder)
	library, _ := os.ReadFile(filepath.Join(folder, "libhighs.so"))
	licence, _ := os.ReadFile(filepath.Join(folder, licenceName))
	if string(library) != w.library || string(licence) != licenceInWheel || len(entries) != 2 {
		t.Errorf("unpacked %v, want the library and its licence", entries)
	}
}

func TestAChosenLibraryIsNeverReplacedByAnother(t *testing.T) {
	path := filepath.Join(t.TempDir(), "broken.so")
	t.Setenv(Variable, path)
	if _, err := find(); err == nil || !strings.Contains(err.Error(), "broken.so") {
		t.Errorf("got %v, want an error that names the file", err)
	}
}

func TestTheLibraryIsSoughtBesideALinksTarget(t *testing.T) {
	folder, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	program, link := filepath.Join(folder, "sdstpar"), filepath.Join(t.TempDir(), "link")
	if err := os.WriteFile(program, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(program, link); err != nil {
		t.Skip(err) // Windows asks for a privilege
	}
	if got, want := beside(link), filepath.Join(folder, fileName()); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
