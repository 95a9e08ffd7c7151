// Package parts divides a bimodule that holds several signals into one part for
// each: it counts the signals of the cross-correlation, rotates them by varimax,
// and moves members between the parts until they settle.
//
// Membership turns on comparisons of floats, so all arithmetic here is that of
// package kernel, or plain Go with conversions that forbid fused multiply-adds.
// No step takes a logarithm or an angle. The parts are then the same on any processor.
package parts

import (
	"context"

	"biview/engine/internal/kernel"
)

// None is the part of a member that belongs to no part.
const None = -1

// Members are the features of a bimodule, X's and then Y's, each of unit length.
type Members [2]kernel.Vectors

// Rule says what counts as a signal and as a member.
type Rule struct {
	// DegreesOfFreedom is the dimension of the space that the features lie in.
	DegreesOfFreedom int
	// Shuffles are orders of the samples under which the sides are unrelated.
	Shuffles [][]int
	// Flips each give every sample a random sign.
	Flips [][]float64
	// MemberSquare is the r² with a part's score that a member must pass, and
	// BridgeSquare the r² with a second part's that makes it a bridge.
	MemberSquare, BridgeSquare float64
}

// Division gives each member's part, counted from 0, or [None]. It has one
// number for each signal, but some of those parts may be empty.
type Division struct {
	Signals int
	Of      [2][]int
	// depth counts the singular values down to the last signal.
	depth int
}

// Divide returns the parts of the members, of which each side must have some. With fewer than two signals it has none.
func Divide(ctx context.Context, members Members, rule Rule) (Division, error) {
	taken, err := takeSignals(ctx, members, mostSignals, new(scratch), rule.judge)
	if err != nil || len(taken.scores[0]) < 2 {
		return Division{Signals: 1}, err
	}
	d, err := settle(ctx, members, rotatedLoadings(members, taken.scores), rule, mostRounds)
	d.depth = taken.depth
	return d, err
}

// Sizes counts the members of each part on one side.
func (d Division) Sizes(side int) []int {
	sizes := make([]int, d.Signals)
	for _, part := range d.Of[side] {
		if part != None {
			sizes[part]++
		}
	}
	return sizes
}
