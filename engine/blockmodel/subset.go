package blockmodel

import (
	"context"
	"math/rand/v2"
	"slices"

	"biview/engine"
	"biview/engine/internal/bounds"
	"biview/internal/base/naming"
)

const (
	// A sample of a large table has about sampleCells, and at least fewestLevels of its longest way.
	sampleCells  = 100_000
	fewestLevels = MaxGroups
	heldOutShare = 0.1
)

// sample shrinks a large table to a random sample of its longest way. It returns the tensor itself if that is too short.
func (t *table) sample(ctx context.Context, priors []Prior, random *rand.Rand) (*engine.Tensor, []Prior) {
	w := longest(t.levels)
	keep := max(int(float64(t.levels[w])*sampleCells/float64(t.cells)), fewestLevels)
	if keep >= t.levels[w] {
		return t.Tensor, priors
	}
	kept := random.Perm(t.levels[w])[:keep]
	priors = slices.Clone(priors)
	if known := priors[w].Known; known != nil {
		priors[w].Known = naming.Pick(known, kept)
	}
	if t.source != nil {
		return t.source.selectLevels(ctx, w, kept), priors
	}
	return SelectLevels(t.Tensor, w, kept), priors
}

// splitCells holds out a random share of the cells, and at least one.
func splitCells(t *engine.Tensor, random *rand.Rand) (training, heldOut *engine.Tensor) {
	training, heldOut = &engine.Tensor{Ways: t.Ways}, &engine.Tensor{Ways: t.Ways}
	rank := random.Perm(len(t.Values))
	for c, y := range t.Values {
		part := training
		if float64(rank[c]) < heldOutShare*float64(len(rank)) {
			part = heldOut
		}
		part.Index, part.Values = append(part.Index, cellAt(t, c)...), append(part.Values, y)
	}
	return training, heldOut
}

// SelectLevels returns the table with only some levels of one way, in the order given.
// A malformed table, or a level that it lacks, gives an empty one, which [Fit] refuses.
func SelectLevels(t *engine.Tensor, way int, levels []int) *engine.Tensor {
	if t == nil || way < 0 || way >= len(t.Ways) || checkIndex(t) != nil || bounds.Check(levels, len(t.Ways[way].Levels), "levels") != nil {
		return &engine.Tensor{}
	}
	kept := &engine.Tensor{Ways: slices.Clone(t.Ways), Notices: t.Notices}
	kept.Ways[way].Levels = naming.Pick(t.Ways[way].Levels, levels)
	renamed := slices.Repeat([]int32{-1}, len(t.Ways[way].Levels))
	for i, level := range levels {
		renamed[level] = int32(i)
	}
	// Growing a huge slice copies it in one go, which holds up the garbage collector and so the screen.
	cells := 0
	for c := range t.Values {
		if renamed[cellAt(t, c)[way]] >= 0 {
			cells++
		}
	}
	kept.Index, kept.Values = make([]int32, 0, cells*len(t.Ways)), make([]float64, 0, cells)
	for c, y := range t.Values {
		if cell := cellAt(t, c); renamed[cell[way]] >= 0 {
			kept.Index, kept.Values = append(kept.Index, cell...), append(kept.Values, y)
			cellAt(kept, len(kept.Values)-1)[way] = renamed[cell[way]]
		}
	}
	return kept
}
