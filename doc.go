// Package sdstpar is the root of a solver for the permutation flow shop with
// sequence-dependent setup times, and of the parallel branch-and-cut engine
// under it. It holds no code: see the packages flowshop and engine, and the
// command in cmd/sdstpar.
package sdstpar
