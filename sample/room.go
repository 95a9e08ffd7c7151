package sample

import (
	"slices"

	"biview/internal/base/memory"
	"biview/internal/base/parallel"
)

// nameBytes is what a name takes, with the numbers that are kept beside it.
const nameBytes = 64

func checkRoom(bytes float64) error {
	return memory.Check("a simulation of this size", bytes, "ask for a smaller one")
}

// bytes counts the two tables, and the lists of regressors of the targets that are drawn at once.
func (o BimoduleOptions) bytes() float64 {
	x, y, n := float64(o.XFeatures), float64(o.YFeatures), float64(o.Samples)
	bytes := 8*n*(x+y) + nameBytes*(x+y+n)
	if targets := float64(o.Targets); targets > 0 {
		// The targets share half of each view, and each Y lists about half of its target's X, in four bytes each.
		bytes += min(targets, float64(parallel.Workers())) * (x / 2 / targets) * (y / 2 / targets) * 2
	}
	return bytes
}

// edges is at least the number expected.
func (o NetworkOptions) edges() float64 {
	area := float64(o.GroupSize) * float64(o.GroupSize)
	return area * (float64(o.KX)*float64(o.KY)*o.Outside + float64(max(o.Blocks, 2*o.KX, 2*o.KY))*o.Inside)
}

// bytes counts each edge in its node's list and in the whole, the nodes, and the pattern of blocks both ways round.
func (o NetworkOptions) bytes() float64 {
	kx, ky := float64(o.KX), float64(o.KY)
	return 2*16*o.edges() + nameBytes*(kx+ky)*float64(o.GroupSize) + 2*kx*ky
}

// bytes counts each cell's value and place, and each level's memberships.
func (o BlockOptions) bytes() float64 {
	levels := float64(slices.Max(o.Levels))
	return product(o.Levels)*float64(8+4*len(o.Levels)) + levels*float64(nameBytes+8*slices.Max(o.K))
}
