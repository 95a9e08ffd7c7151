package bimodule

import (
	"context"
	"math"
	"slices"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/engine/internal/scratch"
	"biview/engine/internal/sparse"
	"biview/internal/base/naming"
	"biview/internal/base/parallel"
)

// measuredSet is a set with traces that are exact, or for a large one on the safe side, and bounds on the true ones.
type measuredSet struct {
	traces  null.Traces
	outline null.Outline
}

// describeSparse is [search.describe] for each pair, with no large set expanded.
func (s *search) describeSparse(ctx context.Context, pairs []pair) ([]*Bimodule, error) {
	described := make([]*Bimodule, len(pairs))
	var measured [2][]measuredSet
	for v, view := range s.sparse.views {
		sets := make([]*set, len(pairs))
		for i, p := range pairs {
			sets[i] = p[v]
		}
		var err error
		if measured[v], err = view.measure(ctx, sets); err != nil {
			return described, err
		}
	}
	return described, parallel.For(ctx, len(pairs), func(i int) {
		room := scratch.Borrow()
		defer room.Release()
		p, x, y := pairs[i], measured[sideX][i], measured[sideY][i]
		r := s.sparse.correlations(ctx, p, room)
		b := s.describeFrom(p, r, s.sparse.views[sideX].describe(ctx, p[sideX], x.traces), s.sparse.views[sideY].describe(ctx, p[sideY], y.traces))
		if described[i] = b; b != nil && !s.countOnly {
			b.Fragile = s.isFragileSparse(ctx, p, [2]null.Outline{x.outline, y.outline}, r)
		}
	})
}

func (v *sparseView) measure(ctx context.Context, sets []*set) ([]measuredSet, error) {
	if err := v.readySpectrumFor(ctx, sets, v.mostExact); err != nil {
		return nil, err
	}
	measured := make([]measuredSet, len(sets))
	var exact []int
	for _, i := range similarityOrder(sets, v.Features()) {
		if m := &measured[i]; len(sets[i].members) > v.mostExact {
			m.outline = v.spectrum.Outline(sets[i].members, 0)
			_, m.traces = m.outline.Extremes(v.freedom)
		} else if m.traces = v.known(sets[i]).traces; m.traces.Size > 0 {
			m.outline = m.traces.Outline()
		} else {
			exact = append(exact, i)
		}
	}
	return measured, v.withGrams(ctx, naming.Pick(sets, exact), func(k int, gram *sparse.Gram) {
		traces := v.traces(ctx, sets[exact[k]], gram)
		measured[exact[k]] = measuredSet{traces, traces.Outline()}
	})
}

func (v *sparseView) describe(ctx context.Context, of *set, traces null.Traces) null.Description {
	if len(of.members) == 1 {
		return describeLone(v.Pick(of.members))
	}
	return null.DescribeSeveral(traces, v.sampleSums(of), v.Samples(), func() kernel.SampleSums { return v.completeSums(ctx, of) })
}

func describeLone(feature *sparse.Set) null.Description {
	return null.Describe(kernel.Vectors{feature.Feature(make([]float64, feature.Samples()), 0)}, new(kernel.Gram))
}

// isFragileSparse overwrites r.
func (s *search) isFragileSparse(ctx context.Context, p pair, outlines [2]null.Outline, r []float64) bool {
	limit, n := s.logCutoff()/2, len(s.data.Samples)
	room := scratch.Borrow()
	defer room.Release()
	var sides [2]*sparse.Set
	var extreme [2]extremes
	for v, view := range s.sparse.views {
		sides[v] = view.Pick(p[v].members)
		extreme[v].bySample = sides[v].Diagonal(room.Take(n))
		for _, m := range p[v].members {
			extreme[v].byFeature = append(extreme[v].byFeature, view.shape(m).peak)
		}
	}
	if s.isSurelyRobust(outlines, extreme, kernel.SumSquares(r), limit) {
		return false
	}
	freedom, basis := s.data.DegreesOfFreedom()-influentialSamples, slices.Clone(s.data.Removed)
	if freedom < 3 {
		return true
	}
	for range influentialSamples {
		indicator := indicatorOf(mostInfluential(sides[sideX], sides[sideY], r, basis), n, basis)
		basis = append(basis, indicator)
		var made [2][]adjustment
		columns := sides[sideY].Features()
		for v := range sides {
			sides[v], made[v] = adjustSparse(ctx, sides[v], indicator)
		}
		if r = adjustTable(r, columns, made[sideX], made[sideY]); len(r) == 0 || ctx.Err() != nil {
			return true
		}
	}
	var left [2]null.Description
	for v, view := range s.sparse.views {
		var err error
		if left[v], err = view.describeAdjusted(ctx, sides[v]); err != nil {
			return true
		}
	}
	return s.logPAbove(limit, left[sideX], left[sideY], kernel.SumSquares(r), freedom) > limit
}

// adjustSparse is [adjustFeatures] without expanding them.
func adjustSparse(ctx context.Context, features *sparse.Set, direction []float64) (kept *sparse.Set, made []adjustment) {
	shares := features.Products(ctx, make([]float64, features.Features()), kernel.Vectors{direction})[0]
	var places []int32
	for place, c := range shares {
		if 1-c*c > nothingLeft {
			places, made = append(places, int32(place)), append(made, adjustment{place, c, 1 / math.Sqrt(1-c*c)})
		}
	}
	return features.Pick(places).Adjusted(ctx, nil, kernel.Vectors{direction}, 0), made
}

// describeAdjusted measures features that are no longer the view's own, within the view's limits.
func (v *sparseView) describeAdjusted(ctx context.Context, features *sparse.Set) (null.Description, error) {
	alone, all := newSparseView(features, v.freedom-influentialSamples, v.sparseLimits), newSet(sideX, kernel.Sequence(features.Features()))
	measured, err := alone.measure(ctx, []*set{all})
	if err != nil {
		return null.Description{}, err
	}
	return alone.describe(ctx, all, measured[0].traces), nil
}
