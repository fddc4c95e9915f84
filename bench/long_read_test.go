package bench

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
	"github.com/sdstpar/sdstpar/internal/atomicfile"
)

// read times reading a shop from a file, beside the standard library's way to
// scan the same numbers.
func read(b *testing.B) {
	readShop := func(path string) error {
		_, err := instance.ReadFile(path)
		return err
	}
	for _, c := range []struct {
		name  string
		jobs  int
		write func(*instance.Instance, io.Writer) error
		read  func(path string) error
	}{
		{"baseline", 500, (*instance.Instance).WriteText, scanNumbers},
		{"ruiz", 500, (*instance.Instance).WriteText, readShop},
		{"ruiz", 1582, (*instance.Instance).WriteText, readShop},
		{"json", 500, (*instance.Instance).WriteJSON, readShop},
		{"csv", 500, (*instance.Instance).WriteCSV, readShop},
		{"quoted", 500, writeQuoted, readShop},
	} {
		b.Run(fmt.Sprintf("%s/%dx20", c.name, c.jobs), func(b *testing.B) {
			times := instance.Range{Low: 1, High: 99}
			in := generated(b, instance.Class{Jobs: c.jobs, Machines: 20, Processing: times, Setup: times, Seed: 1})
			path := filepath.Join(b.TempDir(), "shop")
			if err := atomicfile.Write(path, func(w io.Writer) error { return c.write(in, w) }); err != nil {
				b.Fatal(err)
			}
			if info, err := os.Stat(path); err == nil {
				b.SetBytes(info.Size())
			}
			for b.Loop() {
				if err := c.read(path); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// writeQuoted writes CSV with every cell in quotes, as some exports do.
func writeQuoted(in *instance.Instance, w io.Writer) error {
	var plain strings.Builder
	if err := in.WriteCSV(&plain); err != nil {
		return err
	}
	_, err := io.WriteString(w, `"`+strings.NewReplacer(",", `","`, "\n", "\"\n\"").Replace(plain.String())+`"`)
	return err
}

// scanNumbers parses every word of a file, and keeps nothing.
func scanNumbers(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // it was only read
	words := bufio.NewScanner(file)
	words.Split(bufio.ScanWords)
	for words.Scan() {
		_, _ = strconv.Atoi(words.Text()) // the few labels are no numbers
	}
	return words.Err()
}
