package adjusted

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// This file finds a sparse feature's steps from its listed values alone. They agree with
// those of its dense values to rounding. Where rounding would matter, the dense values are used.

// mostListed is the share of samples beyond which listing them saves little.
const mostListed = 0.25

// dot is the product of the feature, less its background, with a vector.
func (z NonZeros) dot(vector []float64) (sum float64) {
	for k, sample := range z.Samples {
		sum += float64((z.Values[k] - z.Background) * vector[sample])
	}
	return sum
}

// splitCentres is a view's centres as shares of a basis, and what is left.
type splitCentres struct {
	shares, left []float64
	// squared is that of left's length.
	squared, largest float64
}

func split(centres []float64, basis [][]float64) *splitCentres {
	c := &splitCentres{shares: make([]float64, len(basis))}
	if centres != nil {
		c.left, c.largest = slices.Clone(centres), largest(centres)
		length := project(c.left, basis, c.shares)
		c.squared = length * length
	}
	return c
}

// standardiseSparse reports whether it could find accurate steps, in which case the feature is kept.
func (b *Builder) standardiseSparse(s *steps, row int, space []float64) bool {
	z, n := b.nonZeros(row, nil), float64(len(space))
	if float64(len(z.Samples)) > mostListed*n {
		return false
	}
	if last := len(b.rounds) - 1; last > 0 {
		terms := make([]float64, len(b.correction))
		scale, before, squared := b.termsAfter(b.rounds[:last], terms, row), b.rounds[last-1].rank, 1.0
		for k := before; k < len(b.removed); k++ {
			// The centres have the same scale as the raw values.
			s.shares[k] = scale * (z.dot(b.removed[k]) - b.split.shares[k])
			squared -= float64(s.shares[k] * s.shares[k])
		}
		s.power, s.offset, s.scale = 1, 0, 1/math.Sqrt(squared)
		return squared >= wellLeft*wellLeft
	}
	s.power = powerFor(max(largest(z.Values), math.Abs(z.Background), b.split.largest))
	s.offset = -(z.Background * s.power)
	scaled := NonZeros{Samples: z.Samples, Values: space[:len(z.Values)]}
	sum := 0.0
	for k, value := range z.Values {
		scaled.Values[k] = float64(value*s.power) + s.offset
		sum += scaled.Values[k]
	}
	mean := sum / n
	spread := float64((n - float64(len(z.Values))) * mean * mean)
	for _, value := range scaled.Values {
		spread += float64((value - mean) * (value - mean))
	}
	squared := spread
	s.shares[0] = sum * b.removed[0][0]
	for k := 1; k < len(b.removed); k++ {
		s.shares[k] = scaled.dot(b.removed[k])
		squared -= float64(s.shares[k] * s.shares[k])
	}
	if b.centres != nil {
		own := float64(s.power * s.power * b.split.squared)
		squared += own - float64(2*s.power*scaled.dot(b.split.left))
		spread += own
		for k, share := range b.split.shares {
			s.shares[k] -= float64(s.power * share)
		}
	}
	s.scale = 1 / math.Sqrt(squared)
	// Values that hardly differ from their background have lost digits.
	const leastSpread = 1e-6
	return spread > leastSpread && squared >= wellLeft*wellLeft*spread
}

// crossProducts returns the product of each removed vector with each of the source's basis in the new order, less the intercepts.
func (p *permuted) crossProducts() (products [][]float64) {
	for _, removed := range p.removed[1:] {
		var row []float64
		for _, reordered := range p.correction[len(p.from.Basis()):] {
			row = append(row, floats.Dot(removed, reordered))
		}
		products = append(products, row)
	}
	return products
}

// adjustSparse reports whether it could find accurate steps for a moved feature.
func (p *permuted) adjustSparse(row int, products [][]float64, terms []float64, scratch *NonZeros) bool {
	scale, shares := p.steps(row)
	z, rawScale, squared := p.nonZeros(row, scratch), p.from.Terms(terms, row), 1.0
	for k, product := range products {
		shares[k+1] = float64(rawScale*z.dot(p.removed[k+1])) - floats.Dot(terms[1:], product)
		squared -= float64(shares[k+1] * shares[k+1])
	}
	*scale = 1 / math.Sqrt(squared)
	return float64(len(z.Samples)) <= mostListed*float64(len(p.order)) && rawScale != 0 && squared >= wellLeft*wellLeft
}

// AddImages adds to each of images the sum of f·(f·vector) over some features f, for the vector in the same place.
func (v *View) AddImages(images, vectors [][]float64, from, to int) {
	basis := v.Basis()
	terms, scratch := make([]float64, len(basis)), new(NonZeros)
	products, weights := make([][]float64, len(vectors)), make([][]float64, len(vectors))
	for b, vector := range vectors {
		weights[b] = make([]float64, len(basis))
		for _, direction := range basis {
			products[b] = append(products[b], floats.Dot(direction, vector))
		}
	}
	for i := from; i < to; i++ {
		z, scale := v.NonZeros(i, scratch), v.Terms(terms, i)
		terms[0] -= scale * z.Background / basis[0][0]
		for b, image := range images {
			product := float64(scale*z.dot(vectors[b])) - floats.Dot(terms, products[b])
			floats.AddScaled(weights[b], -product, terms)
			for k, sample := range z.Samples {
				image[sample] += float64(product * scale * (z.Values[k] - z.Background))
			}
		}
	}
	for b, image := range images {
		for k, direction := range basis {
			floats.AddScaled(image, weights[b][k], direction)
		}
	}
}
