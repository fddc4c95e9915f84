package record

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"reflect"
	"strings"

	"github.com/sdstpar/sdstpar/internal/atomicfile"
)

// Journal is a record that is being written.
type Journal struct {
	*Record
	file *os.File
}

// Open begins a record, or resumes one that has the same settings.
func Open(path string, settings Settings) (*Journal, error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || (err == nil && len(text) == 0) {
		if err := atomicfile.Write(path, (&Record{Settings: settings}).WriteCompact); err != nil {
			return nil, err
		}
		text, err = os.ReadFile(path)
	}
	if err != nil {
		return nil, err
	}
	text = wholeLines(text)
	r, err := parse(path, text)
	if err != nil {
		return nil, err
	}
	if changes := differences(r.Settings, settings); changes != nil {
		return nil, fmt.Errorf("%s has other settings, so name a new record: %s", path, strings.Join(changes, "; "))
	}
	if err := os.Truncate(path, int64(len(text))); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return nil, err
	}
	return &Journal{r, file}, nil
}

func differences(before, now Settings) (changes []string) {
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Settings]()) {
		spell := func(s Settings) string { return fmt.Sprint(reflect.ValueOf(s).FieldByIndex(field.Index)) }
		if spell(before) != spell(now) {
			changes = append(changes, fmt.Sprintf("%s was %s and is %s", field.Tag.Get("json"), spell(before), spell(now)))
		}
	}
	return changes
}

// Add appends a result, and returns once it is on the disk.
func (j *Journal) Add(result Result) error {
	if err := json.NewEncoder(j.file).Encode(result); err != nil {
		return err
	}
	j.Results = append(j.Results, result)
	return j.file.Sync()
}

// Close closes the file.
func (j *Journal) Close() error { return j.file.Close() }
