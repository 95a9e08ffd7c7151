// Package parts divides a bimodule that holds several signals into one part for
// each: it counts the signals of the cross-correlation, rotates them by varimax,
// and moves members between the parts until they settle.
//
// Membership turns on comparisons of floats, so all arithmetic here is that of
// packages kernel and vector, or plain Go with conversions that forbid fused multiply-adds.
// No step takes a logarithm or an angle. The parts are then the same on any processor.
package parts

import (
	"context"

	"biview/engine/internal/scratch"
)

// None is the part of a member that belongs to no part.
const None = -1

// Rule says what counts as a signal and as a member.
type Rule struct {
	// DegreesOfFreedom is the dimension of the space that the features lie in.
	DegreesOfFreedom int
	// Shuffle returns an order of the samples under which the sides are unrelated, and Flip
	// a random sign for each sample. Each has so many runs.
	Shuffle     func(run int) []int32
	Flip        func(run int) []int8
	Scramblings int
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
func Divide(ctx context.Context, of Members, rule Rule) (Division, error) {
	room := scratch.Borrow()
	defer room.Release()
	m := of.open(ctx, room)
	taken, err := takeSignals(ctx, m, mostSignals, rule.judge)
	if err != nil || taken.count < 2 {
		return Division{Signals: 1}, err
	}
	d, err := settle(ctx, m, rotatedLoadings(m, taken.scores), rule, mostRounds)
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
