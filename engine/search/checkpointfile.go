package search

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/sdstpar/sdstpar/internal/wire"
)

// A checkpoint file is the magic line, the version, the fields of savedSolve,
// and the SHA-256 of all that.
const (
	checkpointMagic   = "sdstpar checkpoint\n"
	checkpointVersion = 1
)

// maxSavedNodes leaves the count room to go on without overflowing.
const maxSavedNodes = 1 << 62

type savedSolve struct {
	problem      [sha256.Size]byte
	nodes        int64
	bound, value float64
	solution     []byte
	methods      map[string]savedMethod
}

type savedMethod struct {
	setup []byte
	tree  Subtrees
}

func (s *savedSolve) write(file io.Writer) error {
	w := wire.Writer(checkpointMagic)
	w.Int(checkpointVersion)
	w.Bytes(s.problem[:])
	w.Int(s.nodes)
	w.Float(s.bound)
	w.Float(s.value)
	w.Bytes(s.solution)
	w.Count(len(s.methods))
	pieces := [][]byte{w}
	for _, name := range slices.Sorted(maps.Keys(s.methods)) {
		// The tree is large, so it is written from where it lies.
		var head wire.Writer
		head.Bytes([]byte(name))
		head.Bytes(s.methods[name].setup)
		head.Count(len(s.methods[name].tree))
		pieces = append(pieces, head, s.methods[name].tree)
	}
	sum := sha256.New()
	for _, piece := range pieces {
		if _, err := io.MultiWriter(file, sum).Write(piece); err != nil {
			return err
		}
	}
	_, err := file.Write(sum.Sum(nil))
	return err
}

func parseCheckpoint(data []byte) (*savedSolve, error) {
	if !bytes.HasPrefix(data, []byte(checkpointMagic)) {
		return nil, errors.New("the file is not a checkpoint")
	}
	end := max(len(checkpointMagic), len(data)-sha256.Size)
	if sum := sha256.Sum256(data[:end]); !bytes.Equal(sum[:], data[end:]) {
		return nil, errors.New("the file is damaged: its checksum does not match")
	}
	r := wire.NewReader(data[len(checkpointMagic):end])
	if version := r.Int(); version != checkpointVersion {
		return nil, fmt.Errorf("the file has version %d, and this release reads version %d", version, checkpointVersion)
	}
	s := &savedSolve{methods: map[string]savedMethod{}}
	problem := r.Bytes()
	copy(s.problem[:], problem)
	s.nodes, s.bound, s.value, s.solution = r.Int(), r.Float(), r.Float(), r.Bytes()
	r.Require(len(problem) == sha256.Size && s.nodes >= 0 && s.nodes <= maxSavedNodes)
	for range r.Len() {
		name := string(r.Bytes())
		_, twice := s.methods[name]
		r.Require(!twice)
		s.methods[name] = savedMethod{setup: r.Bytes(), tree: r.Bytes()}
	}
	return s, r.Close()
}
