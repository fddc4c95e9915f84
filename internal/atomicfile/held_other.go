//go:build !windows

package atomicfile

// held is false, since only Windows lets an open file stand in the way of a rename.
func held(error) bool { return false }
