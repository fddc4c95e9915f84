package wire

import (
	"encoding/hex"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// record has a value of each kind.
type record struct {
	whole   int64
	truth   bool
	floats  []float64
	indices []int
	bytes   []byte
}

const indexLimit = 1000

func (v record) write() (w Writer) {
	w.Int(v.whole)
	w.Bool(v.truth)
	w.Floats(v.floats)
	w.Indices(v.indices)
	w.Bytes(v.bytes)
	return w
}

func read(data []byte) (record, error) {
	r := NewReader(data)
	v := record{r.Int(), r.Bool(), r.Floats(), r.Indices(indexLimit), r.Bytes()}
	return v, r.Close()
}

// Checkpoints that users keep are written in these bytes.
func TestTheEncodingNeverChanges(t *testing.T) {
	v := record{-65, true, []float64{2, math.Inf(1), math.Copysign(0, -1)}, []int{0, 300}, []byte("ab")}
	if got, want := hex.EncodeToString(v.write()), "8101"+"01"+"03"+"40"+"ffe003"+"8001"+"0200ac02"+"026162"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestOnlyTheWholeDataIsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := record{
			rapid.Int64().Draw(t, "whole"), rapid.Bool().Draw(t, "truth"),
			rapid.SliceOfN(rapid.Float64Range(math.Inf(-1), math.Inf(1)), 1, 5).Draw(t, "floats"),
			rapid.SliceOfN(rapid.IntRange(0, indexLimit-1), 1, 5).Draw(t, "indices"), rapid.SliceOfN(rapid.Byte(), 1, 5).Draw(t, "bytes"),
		}
		data := v.write()
		if got, err := read(data); err != nil || !reflect.DeepEqual(got, v) {
			t.Fatalf("got %v, %v", got, err)
		}
		for length := range len(data) {
			if _, err := read(data[:length]); !errors.Is(err, ErrMalformed) {
				t.Fatalf("the first %d bytes gave %v", length, err)
			}
		}
		if _, err := read(append(data, 0)); !errors.Is(err, ErrMalformed) {
			t.Fatalf("a byte too many gave %v", err)
		}
	})
}

func TestImpossibleValuesAreRefused(t *testing.T) {
	var huge Writer
	huge.Count(math.MaxInt - 1)
	for name, data := range map[string][]byte{
		"NaN":                  record{floats: []float64{math.NaN()}}.write(),
		"an index too large":   record{indices: []int{indexLimit}}.write(),
		"a negative index":     record{indices: []int{-1}}.write(),
		"a third truth value":  {0, 2, 0, 0, 0},
		"a list beyond memory": append([]byte{0, 0}, huge...),
		"an endless number":    slices.Repeat([]byte{0xff}, 20),
	} {
		if _, err := read(data); !errors.Is(err, ErrMalformed) {
			t.Errorf("%s gave %v", name, err)
		}
	}
}

func TestAFaultYieldsZerosFromThenOn(t *testing.T) {
	r := NewReader([]byte{2, 2, 2})
	if r.Require(false); r.Int() != 0 || r.Bytes() != nil || r.Rest() != nil || !r.Failed() {
		t.Error("data was read after a fault")
	}
}

func TestAppendingToBytesLeavesTheDataAlone(t *testing.T) {
	r := NewReader([]byte{1, 'a', 'b'})
	if first := append(r.Bytes(), 'x'); string(first) != "ax" || string(r.Rest()) != "b" || r.Close() != nil {
		t.Errorf("appending gave %q, or changed what follows", first)
	}
}

// FuzzReader checks that what is read fits its limits and is written back as the same.
func FuzzReader(f *testing.F) {
	f.Add([]byte(record{-65, true, []float64{2, math.Inf(1)}, []int{0, 300}, []byte("ab")}.write()))
	f.Add([]byte(record{}.write()))
	f.Fuzz(func(t *testing.T, data []byte) {
		v, err := read(data)
		outside := func(index int) bool { return index < 0 || index >= indexLimit }
		if max(len(v.floats), len(v.indices), len(v.bytes)) > len(data) || slices.ContainsFunc(v.floats, math.IsNaN) || slices.ContainsFunc(v.indices, outside) {
			t.Fatalf("read %+v", v)
		}
		if again, failure := read(v.write()); err == nil && (failure != nil || !reflect.DeepEqual(again, v) || len(v.write()) > len(data)) {
			t.Errorf("%+v came back as %+v, %v", v, again, failure)
		}
	})
}
