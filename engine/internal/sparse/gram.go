package sparse

import (
	"context"
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/scratch"
	"biview/engine/internal/vector"
)

// Gram holds the correlations among some features of a [Set] without weights. It does not change.
// A correlation has the same bits whichever of its features came first.
type Gram struct {
	set *Set
	// held lists the features in the order of their slots, and slotOf is −1 for any other.
	held, slotOf []int32
	// rows is the lower triangle.
	rows kernel.Vectors
	// halves has, for each slot, the h by which the correction of a product is hₖ·sharesₗ + hₗ·sharesₖ.
	halves kernel.Vectors
}

// NewGram returns one that holds no feature yet.
func NewGram(of *Set) *Gram {
	return &Gram{set: of, slotOf: slices.Repeat([]int32{-1}, len(of.features))}
}

// With returns a Gram that holds the given features, and shares the memory of g unless that would make more than most.
func (g *Gram) With(ctx context.Context, features []int32, most int) (*Gram, error) {
	fresh := slices.DeleteFunc(slices.Clone(features), func(f int32) bool { return g.slotOf[f] >= 0 })
	switch {
	case len(fresh) == 0:
		return g, nil
	case len(g.held)+len(fresh) > most:
		g = g.only(features)
	}
	more := &Gram{g.set, slices.Concat(g.held, fresh), slices.Clone(g.slotOf), slices.Clone(g.rows), slices.Concat(g.halves, g.set.Pick(fresh).halves(ctx))}
	for k, f := range fresh {
		more.slotOf[f] = int32(len(g.held) + k)
	}
	all := g.set.Pick(more.held).features
	panel, release := borrowPanel(g.set.samples)
	defer release()
	for from := len(g.held); from < len(all) && ctx.Err() == nil; from += width {
		more.addRows(ctx, all[:min(len(all), from+width)], panel)
	}
	return more, ctx.Err()
}

// only returns a copy of what g holds of some features.
func (g *Gram) only(features []int32) *Gram {
	kept := NewGram(g.set)
	kept.held = slices.DeleteFunc(slices.Clone(features), func(f int32) bool { return g.slotOf[f] < 0 })
	slices.SortFunc(kept.held, func(a, b int32) int { return int(g.slotOf[a] - g.slotOf[b]) })
	kept.rows = newTriangle(len(kept.held))
	for slot, f := range kept.held {
		kept.slotOf[f], kept.halves = int32(slot), append(kept.halves, g.halves[g.slotOf[f]])
		g.below(kept.rows[slot], kept.held[:slot+1])
		kept.rows[slot][slot] = g.at(f, f)
	}
	return kept
}

// addRows adds those of the features that have no row yet, which fit one panel.
func (g *Gram) addRows(ctx context.Context, features []feature, panel []row) {
	from := len(g.rows)
	clear(panel)
	for j, f := range features[from:] {
		for k, i := range f.samples {
			panel[i][j] = f.values[k] - f.background
		}
	}
	g.rows = append(g.rows, kernel.NewVectors(len(features)-from, len(features))...)
	gatherAll(ctx, features, panel, func(k int, products *row) {
		a := &features[k]
		for l := max(k, from); l < len(features); l++ {
			b := &features[l]
			g.rows[l][k] = float64(a.scale*b.scale*products[l-from]) - (vector.Dot(g.halves[k], b.shares) + vector.Dot(g.halves[l], a.shares))
		}
	})
}

func (s *Set) halves(ctx context.Context) kernel.Vectors {
	halves := make(kernel.Vectors, len(s.features))
	along := s.Products(ctx, make([]float64, len(s.basis)*len(s.features)), s.basis)
	for j, direction := range s.basis {
		between := s.along(direction)
		for k := range halves {
			halves[k] = append(halves[k], along[j][k]+float64(0.5*vector.Dot(between, s.features[k].shares)))
		}
	}
	return halves
}

func (g *Gram) at(k, l int32) float64 {
	k, l = g.slotOf[k], g.slotOf[l]
	return g.rows[max(k, l)][min(k, l)]
}

// below sets row to the correlations of the last of some features with those before it.
func (g *Gram) below(row []float64, features []int32) []float64 {
	last := len(features) - 1
	for j, f := range features[:last] {
		row[j] = g.at(features[last], f)
	}
	return row[:last]
}

// Square returns tr G² for some of the features held.
func (g *Gram) Square(features []int32) (square float64) {
	space := make([]float64, len(features))
	for i, f := range features {
		row, own := g.below(space, features[:i+1]), g.at(f, f)
		square += float64(own*own) + float64(2*vector.Dot(row, row))
	}
	return square
}

// Cube returns tr G³. With G = D + L + L′, it is Σ dᵢ³ + 3 Σ (dᵢ+dⱼ) Lᵢⱼ² + 6 Σ Lᵢⱼ (Lᵢ·Lⱼ), where each d is 1 or 0.
func (g *Gram) Cube(ctx context.Context, features []int32) (cube float64) {
	const band = 48
	room := scratch.Borrow()
	defer room.Release()
	lower := make(kernel.Vectors, len(features))
	for i, f := range features {
		lower[i] = room.Zeros(min(len(features), (i/band+1)*band))
		row := g.below(lower[i], features[:i+1])
		cube += g.at(f, f) + float64(6*vector.Dot(row, row))
	}
	heads, products := make(kernel.Vectors, len(lower)), room.Take(band*len(lower))
	for from := 0; from < len(lower) && ctx.Err() == nil; from += band {
		to := len(lower[from])
		for i := from; i < len(lower); i++ {
			heads[i] = lower[i][:to]
		}
		kernel.Dots(products, heads[from:], heads[from:to])
		for i, head := range heads[from:] {
			cube += float64(6 * vector.Dot(head[from:], products[i*(to-from):]))
		}
	}
	return cube
}
