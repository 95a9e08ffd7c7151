package sparse

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/engine/internal/scratch"
	"biview/engine/internal/vector"
)

// Diagonal returns each sample's sum of squares over the features, in dst.
func (s *Set) Diagonal(dst []float64) []float64 {
	dst = dst[:s.samples]
	clear(dst)
	room := scratch.Borrow()
	defer room.Release()
	// The square of a list less its correction has three terms, of which the middle one is a sum for each basis vector.
	rank := len(s.basis)
	middle, outer := room.Zeros(s.samples*rank), room.Zeros(rank*rank)
	for k := range s.features {
		f := &s.features[k]
		f.addSquares(dst, middle)
		for j, share := range f.shares {
			vector.AddScaled(outer[j*rank:][:rank], share, f.shares)
		}
	}
	at := make([]float64, rank)
	for i := range dst {
		weight := 1.0
		if s.weights != nil {
			weight = s.weights[i]
		}
		for j, direction := range s.basis {
			at[j] = direction[i]
		}
		sum := float64(dst[i] * weight * weight)
		for j, u := range at {
			sum += float64(u * (vector.Dot(outer[j*rank:][:rank], at) - float64(2*weight*middle[i*rank+j])))
		}
		dst[i] = max(0, sum)
	}
	return dst
}

func (f *feature) addSquares(squares, middle []float64) {
	values, scale, background, shares := f.values[:len(f.samples)], f.scale, f.background, f.shares
	if f.full && len(shares) == 0 {
		for i, v := range values[:len(squares)] {
			v *= scale
			squares[i] += float64(v * v)
		}
		return
	}
	for k, i := range f.samples {
		v := scale * (values[k] - background)
		squares[i] += float64(v * v)
		for j, share := range shares {
			middle[int(i)*len(shares)+j] += float64(v * share)
		}
	}
}

// WeightedSums returns the guard's sums but for Cubes, in twice the time of the Gram matrix G, since
//
//	Σ dᵢ·Mᵢⱼ² = Σₖₗ Gₖₗ (Σᵢ dᵢ vₖᵢ vₗᵢ)        Σ dᵢ·Mᵢⱼ·dⱼ = Σₖ (vₖ·d)²
func (s *Set) WeightedSums(ctx context.Context) kernel.SampleSums {
	const half = width / 2
	room := scratch.Borrow()
	defer room.Release()
	d := s.Diagonal(room.Take(s.samples))
	sums := null.DiagonalSums(d)
	spaces, products := room.Vectors(width, s.samples), room.Take(width*len(s.features))
	for from := 0; from < len(s.features) && ctx.Err() == nil; from += half {
		count := min(half, len(s.features)-from)
		for j := range count {
			copy(spaces[j], s.Feature(spaces[j], from+j))
			floats.MulTo(spaces[count+j], spaces[j], d)
			along := vector.Dot(spaces[j], d)
			sums.Products += float64(along * along)
		}
		rows := s.Pick(kernel.Sequence(from+count)).Products(ctx, products, spaces[:2*count])
		for j := range count {
			plain, weighted, k := rows[j], rows[count+j], from+j
			sums.Squares += float64(2*vector.Dot(plain[:k], weighted)) + float64(plain[k]*weighted[k])
		}
	}
	return sums
}
