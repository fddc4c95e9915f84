package wire

import "math"

// Covers reports whether a solution with the value own is as good as one that
// another process valued at theirs. Processors may round sums differently.
func Covers(own, theirs float64) bool {
	return own <= theirs || (theirs != math.Trunc(theirs) && own-theirs <= 1e-12*math.Abs(theirs))
}
