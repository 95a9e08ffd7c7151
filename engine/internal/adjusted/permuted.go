package adjusted

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/internal/base/naming"
	"biview/internal/base/parallel"
)

// permuted is a view with the samples of some features reordered. Its rows are that view's features.
type permuted struct {
	from *View
	// order has the sample whose value each sample takes, and place is its inverse.
	order []int
	place []int32
	moved []bool
	// correction is removed, and then from's basis in the new order, less the intercept.
	removed, correction kernel.Vectors
	// numbers has each feature's scale and then its shares of removed.
	numbers []float64
	spaces  sync.Pool
}

// Permuted returns the view with sample s of some features taken from sample order[s]. Those have
// removed, which the view's basis starts with, regressed out again, and are scaled to unit length,
// or to zero if their squared length is at most nothingLeft. It shares v's memory.
func (v *View) Permuted(ctx context.Context, features []int32, order []int, removed [][]float64, nothingLeft float64) (*View, error) {
	p := &permuted{from: v, order: order, place: make([]int32, len(order)), moved: make([]bool, v.Features()), removed: removed,
		correction: slices.Clone(v.Basis()), numbers: make([]float64, v.Features()*(1+len(removed)))}
	for sample, source := range order {
		p.place[source] = int32(sample)
	}
	for _, vector := range v.Basis()[1:] {
		p.correction = append(p.correction, naming.Pick(vector, order))
	}
	p.spaces.New = func() any { return new(make([]float64, v.samples)) }
	products := p.crossProducts()
	err := parallel.ForEach(ctx, len(features), func() func(int) {
		values, terms, scratch := make([]float64, v.samples), make([]float64, len(v.Basis())), new(NonZeros)
		return func(i int) {
			row := int(features[i])
			if p.moved[row] = true; v.IsSparse() && p.adjustSparse(row, products, terms, scratch) {
				return
			}
			scale, shares := p.steps(row)
			*scale = 0
			p.reorder(values, row, v.Feature)
			if length := project(values, removed, shares); length > math.Sqrt(nothingLeft) {
				*scale = 1 / length
			}
		}
	})
	return &View{v.samples, kernel.Sequence(v.Features()), p}, err
}

func (p *permuted) steps(row int) (scale *float64, shares []float64) {
	numbers := p.numbers[row*(1+len(p.removed)):][:1+len(p.removed)]
	return &numbers[0], numbers[1:]
}

func (p *permuted) reorder(dst []float64, row int, read func([]float64, int) []float64) {
	if !p.moved[row] {
		read(dst, row)
		return
	}
	space := p.spaces.Get().(*[]float64)
	defer p.spaces.Put(space)
	values := read(*space, row)
	for sample, source := range p.order {
		dst[sample] = values[source]
	}
}

func (p *permuted) feature(dst []float64, row int) {
	if p.reorder(dst, row, p.from.Feature); p.moved[row] {
		scale, shares := p.steps(row)
		subtract(dst, p.removed, shares)
		floats.Scale(*scale, dst)
	}
}

func (p *permuted) raw(dst []float64, row int) { p.reorder(dst, row, p.from.Raw) }
func (p *permuted) basis() kernel.Vectors      { return p.correction }
func (p *permuted) stored() Raw                { return p.from.source.stored() }
func (p *permuted) bytes() int64               { return p.from.Bytes() + 8*int64(len(p.numbers)) }

func (p *permuted) terms(shares []float64, row int) float64 {
	scale, rank := p.from.Terms(shares, row), len(p.from.Basis())
	if !p.moved[row] {
		return scale
	}
	copy(shares[rank:], shares[1:rank])
	clear(shares[1:rank])
	again, removed := p.steps(row)
	floats.Add(shares[:len(removed)], removed)
	floats.Scale(*again, shares)
	return scale * *again
}

func (p *permuted) nonZeros(row int, scratch *NonZeros) NonZeros {
	listed := p.from.NonZeros(row, scratch)
	if p.moved[row] {
		scratch.Samples = append(scratch.Samples[:0], listed.Samples...)
		for k, sample := range scratch.Samples {
			scratch.Samples[k] = p.place[sample]
		}
		listed.Samples = scratch.Samples
	}
	return listed
}
