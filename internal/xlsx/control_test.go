package xlsx_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/sdstpar/sdstpar/internal/xlsx"
)

func TestControlCharactersSurvive(t *testing.T) {
	var want []string
	var row []any
	for r := range rune(0xa0) {
		name := "a" + string(r) + "b"
		want, row = append(want, name), append(row, name)
	}
	var file bytes.Buffer
	if err := xlsx.Write(&file, []xlsx.Page{{Name: "Names", Rows: slices.Values([][]any{row})}}); err != nil {
		t.Fatal(err)
	}
	sheets, err := xlsx.Read(file.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	if got := sheets[0].Rows[0]; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if row[1] != want[1] {
		t.Errorf("writing changed the caller's row to %q", row[1])
	}
}
