package null

import (
	"context"
	"math"

	"biview/engine/internal/kernel"
	"biview/internal/base/parallel"
)

// Feature is one centred feature of unit length, ready to be tested against any set.
type Feature struct {
	weights invariants
	// kurtosis is as in [Set], and skewness is squared.
	kurtosis, skewness float64
}

// Feature describes z.
func (p *Permutations) Feature(z []float64) Feature {
	f, _ := p.feature(z)
	return f
}

func (p *Permutations) feature(z []float64) (Feature, Set) {
	var d2, d3, cubes float64
	mean := 1 / p.n
	for _, x := range z {
		square := float64(x * x)
		d := square - mean
		dd := float64(d * d)
		d2, d3, cubes = d2+dd, d3+float64(dd*d), cubes+float64(square*x)
	}
	cubes *= cubes
	s := p.Set(OneFeature, kernel.SampleSums{D2: d2, D3: d3, Complete: true, Cubes: cubes, Squares: d2, Products: cubes})
	return Feature{p.weights(s.most), s.kurtosis, p.n * cubes}, s
}

// Features describes each feature of a view.
func (p *Permutations) Features(ctx context.Context, source kernel.Source) ([]Feature, error) {
	const batch = 256
	features := make([]Feature, source.Features())
	err := parallel.ForEach(ctx, (len(features)+batch-1)/batch, func() func(int) {
		space := make([]float64, source.Samples())
		return func(b int) {
			for i := b * batch; i < min(len(features), (b+1)*batch); i++ {
				features[i] = p.Feature(source.Feature(space, i))
			}
		}
	})
	return features, err
}

// Partners gives the guard between one set and any single feature, in a few operations.
type Partners struct {
	p      *Permutations
	normal baseline
	// The set's invariants lie within radius of centre.
	centre, radius invariants
	kurtosis       float64
	// own is set if the set is one feature too.
	own *Feature
}

// Partners prepares to test a set against single features. Unless the set is
// complete, only their guards' [Guard.LogTailBound] may be used.
func (p *Permutations) Partners(of Set) Partners {
	partners := Partners{p: p, normal: p.baseline(of.Traces, OneFeature), kurtosis: of.kurtosis}
	for i, most := range of.most {
		partners.centre[i], partners.radius[i] = (most+of.least[i])/2, (most-of.least[i])/2
	}
	return partners
}

// PairPartners prepares to test the feature z against others.
func (p *Permutations) PairPartners(z []float64) Partners {
	own, set := p.feature(z)
	partners := p.Partners(set)
	partners.own = &own
	return partners
}

// Mildest returns partners whose guards have the least third moment that an incomplete set allows, in place of the greatest.
func (p Partners) Mildest() Partners {
	for i := range p.radius {
		p.radius[i] = -p.radius[i]
	}
	return p
}

// Own returns the feature of [Permutations.PairPartners].
func (p *Partners) Own() Feature { return *p.own }

// Guard returns that for a feature.
func (p *Partners) Guard(f *Feature) Guard {
	third := 0.0
	for i, weight := range &f.weights {
		third += float64(weight*p.centre[i]) + float64(math.Abs(weight)*p.radius[i])
	}
	g := p.normal.guard(p.kurtosis*f.kurtosis, third)
	if p.own != nil {
		g.pair = p.p.sparsePair(p.own, f, g.active)
	}
	return g
}
