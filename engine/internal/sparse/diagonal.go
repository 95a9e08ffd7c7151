package sparse

import (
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
