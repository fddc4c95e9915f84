// Package wire is the compact binary form of the values in checkpoints and in
// messages between processes. It is the same on every platform.
package wire

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
)

// ErrMalformed says that data ended early or held an impossible value.
var ErrMalformed = errors.New("malformed data")

// Writer is the bytes written so far.
type Writer []byte

// Int appends a whole number.
func (w *Writer) Int(value int64) { *w = binary.AppendVarint(*w, value) }

// Count appends a length or an index.
func (w *Writer) Count(value int) { *w = binary.AppendUvarint(*w, uint64(value)) }

// Bool appends a truth value.
func (w *Writer) Bool(value bool) {
	if value {
		w.Count(1)
	} else {
		w.Count(0)
	}
}

// Float appends a number exactly. Reversing the bytes makes round ones short.
func (w *Writer) Float(value float64) {
	*w = binary.AppendUvarint(*w, bits.ReverseBytes64(math.Float64bits(value)))
}

// Floats appends a list of numbers.
func (w *Writer) Floats(values []float64) {
	w.Count(len(values))
	for _, value := range values {
		w.Float(value)
	}
}

// Indices appends a list of indices.
func (w *Writer) Indices(values []int) {
	w.Count(len(values))
	for _, value := range values {
		w.Count(value)
	}
}

// Bytes appends a string of bytes.
func (w *Writer) Bytes(value []byte) {
	w.Count(len(value))
	*w = append(*w, value...)
}

// Reader reads what a [Writer] wrote. After a fault it returns zeros, so callers
// need to ask [Reader.Close] only once, at the end.
type Reader struct {
	rest   []byte
	failed bool
}

// NewReader returns a reader of data.
func NewReader(data []byte) *Reader { return &Reader{rest: data} }

// Require makes it a fault that a condition on what was read is false.
func (r *Reader) Require(condition bool) {
	if !condition {
		r.rest, r.failed = nil, true
	}
}

// Failed reports whether there has been a fault.
func (r *Reader) Failed() bool { return r.failed }

// Close returns [ErrMalformed] if there was a fault or data is left over.
func (r *Reader) Close() error {
	if r.failed || len(r.rest) > 0 {
		return ErrMalformed
	}
	return nil
}

func (r *Reader) word() uint64 {
	value, size := binary.Uvarint(r.rest)
	if r.Require(size > 0); r.failed {
		return 0
	}
	r.rest = r.rest[size:]
	return value
}

// Int reads a whole number.
func (r *Reader) Int() int64 {
	word := r.word()
	return int64(word>>1) ^ -int64(word&1)
}

// Index reads a count that must be below limit.
func (r *Reader) Index(limit int) int {
	word := r.word()
	if r.Require(limit > 0 && word < uint64(limit)); r.failed {
		return 0
	}
	return int(word)
}

// Len reads the length of a list. Each element takes at least a byte, so it is
// safe to allocate that many.
func (r *Reader) Len() int {
	length := r.Index(math.MaxInt)
	if r.Require(length <= len(r.rest)); r.failed {
		return 0
	}
	return length
}

// Bool reads a truth value.
func (r *Reader) Bool() bool { return r.Index(2) == 1 }

// Float reads a number, which must not be NaN.
func (r *Reader) Float() float64 {
	value := math.Float64frombits(bits.ReverseBytes64(r.word()))
	if r.Require(!math.IsNaN(value)); r.failed {
		return 0
	}
	return value
}

// Floats reads a list of numbers.
func (r *Reader) Floats() []float64 {
	values := make([]float64, r.Len())
	for k := range values {
		values[k] = r.Float()
	}
	return values
}

// Indices reads a list of indices that must be below limit.
func (r *Reader) Indices(limit int) []int {
	values := make([]int, r.Len())
	for k := range values {
		values[k] = r.Index(limit)
	}
	return values
}

// Bytes reads a string of bytes, nil if it is empty. It shares the reader's data.
func (r *Reader) Bytes() []byte {
	length := r.Len()
	if length == 0 {
		return nil
	}
	value := r.rest[:length:length]
	r.rest = r.rest[length:]
	return value
}

// Rest reads all that is left.
func (r *Reader) Rest() []byte {
	rest := r.rest
	r.rest = nil
	return rest
}
