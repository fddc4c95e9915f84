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
		in, _, err := read(reader, content)
		if err != nil {
			return
		}
		if err := in.Validate(); err != nil {
			t.Fatal(err)
		}
		for _, copied := range []string{text(in), written(in.WriteJSON)} {
			if again, err := instance.Read(strings.NewReader(copied)); err != nil || text(again) != text(in) {
				t.Fatalf("%s\nreads back as %v, %v", copied, again, err)
			}
		}
	})
}
