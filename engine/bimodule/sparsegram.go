package bimodule

import (
	"context"

	"biview/engine/internal/null"
	"biview/engine/internal/sparse"
	"biview/internal/base/parallel"
)

// withGrams calls do for each set, from any goroutine, with a Gram matrix that holds its members.
// Neighbouring sets share one, so they should be alike.
func (v *sparseView) withGrams(ctx context.Context, sets []*set, do func(i int, gram *sparse.Gram)) error {
	for first := 0; first < len(sets); {
		union, end := unionOfFirst(sets[first:], v.Features(), v.mostInGram)
		v.building.Lock()
		gram, err := v.gram.With(ctx, union, v.mostInGram)
		if err == nil {
			v.gram = gram
		}
		v.building.Unlock()
		if err != nil {
			return err
		}
		if err := parallel.For(ctx, end, func(i int) { do(first+i, gram) }); err != nil {
			return err
		}
		first += end
	}
	return nil
}

// unionOfFirst joins as many of the sets as have no more than most members in all, and at least one.
func unionOfFirst(sets []*set, features, most int) (union []int32, joined int) {
	present := make([]bool, features)
	for i, s := range sets {
		before := len(union)
		for _, m := range s.members {
			if !present[m] {
				present[m], union = true, append(union, m)
			}
		}
		if i > 0 && len(union) > most {
			return union[:before], i
		}
	}
	return union, len(sets)
}

// traces returns a set's, whose members the Gram matrix holds.
func (v *sparseView) traces(ctx context.Context, of *set, gram *sparse.Gram) null.Traces {
	traces := v.known(of).traces
	if traces.Size == 0 {
		traces = null.Traces{Size: float64(len(of.members)), Square: gram.Square(of.members), Cube: gram.Cube(ctx, of.members)}
		if ctx.Err() == nil {
			v.remember(of, func(m *setMoments) { m.traces = traces })
		}
	}
	return traces
}
