package instance_test

import (
	"strings"
	"testing"

	"github.com/sdstpar/sdstpar/instance"
)

// FuzzRead holds every parser to this: an error, or a valid shop that our own
// layouts carry unchanged.
func FuzzRead(f *testing.F) {
	for _, files := range []map[string]string{withSetups, withoutSetups, sameTables} {
		for _, content := range files {
			f.Add(content, byte(0))
		}
	}
	for _, fault := range faults {
		f.Add(fault.content, byte(0))
	}
	for i, c := range tableCases {
		f.Add(c.content, byte(i))
	}
	formats := instance.Formats()
	f.Fuzz(func(t *testing.T, content string, options byte) {
		reader := instance.Reader{BlanksAreZero: options&1 != 0}
		if choice := int(options>>1) - 1; choice >= 0 && choice < len(formats) {
			reader.Format = formats[choice]
		}
		checkRead(t, reader, content)
	})
}

// FuzzCells spells a cell with each byte, and so gets deeper into the tables.
func FuzzCells(f *testing.F) {
	cells := []string{
		"\n", "\n\n", "", "-", "1", "2", "3", "0", "2.5", "1:30", "A", "B", "C", "x", "Saw", "Oven",
		"job", "machine", "family", "from", "to from", "start", "total", "due", "release", "min", "Saw (h)", "setups", "J1", "M1", "no", "end",
	}
	f.Add([]byte{16, 14, 15, 0, 10, 4, 5, 0, 11, 6, 8, 1, 19, 10, 11, 0, 21, 4, 4, 0, 10, 3, 5, 0, 11, 6, 2})
	f.Add([]byte{17, 10, 11, 0, 18, 12, 13, 0, 14, 4, 5, 1, 14, 12, 13, 0, 12, 2, 5, 0, 13, 6, 7})
	f.Add([]byte{14, 15, 16, 0, 4, 5, 10, 0, 6, 6, 11})
	f.Fuzz(func(t *testing.T, choices []byte) {
		var content strings.Builder
		for _, choice := range choices {
			cell := cells[int(choice)%len(cells)]
			if content.WriteString(cell); !strings.HasPrefix(cell, "\n") {
				content.WriteByte(',')
			}
		}
		checkRead(t, instance.Reader{}, content.String())
	})
}

func checkRead(t *testing.T, reader instance.Reader, content string) {
	in, _, err := read(reader, content)
	if err != nil {
		return
	}
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	for _, copied := range []string{text(in), written(in.WriteJSON)} {
		if again, err := instance.Read(strings.NewReader(copied)); err != nil || text(again) != text(in) {
			t.Fatalf("%q as\n%s\nreads back as %v, %v", content, copied, again, err)
		}
	}
}
