package adjusted

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Outcome says whether anything of a feature was left to standardise.
type Outcome uint8

// The outcomes.
const (
	Kept Outcome = iota
	Constant
	Explained
)

// steps records one standardisation: the values were multiplied by power, offset was
// added, each share of a basis vector was subtracted, and they were multiplied by scale.
type steps struct {
	power, offset, scale float64
	// again holds the shares of a second pass, which few features need.
	shares, again []float64
}

// Standardise makes values orthogonal to the basis, whose first vector is the
// intercept, and of unit length, unless only rounding error would be left.
func Standardise(values []float64, basis [][]float64) Outcome {
	return new(steps).standardise(values, basis)
}

// standardise records the shares if s has room for them.
func (s *steps) standardise(values []float64, basis [][]float64) Outcome {
	s.power = powerFor(largest(values))
	// Subtracting a value first is exact for data with a large common offset.
	s.offset = -(values[0] * s.power)
	for i, value := range values {
		values[i] = float64(value*s.power) + s.offset
	}
	share := floats.Dot(values, basis[0])
	floats.AddConst(-share*basis[0][0], values)
	spread := math.Sqrt(floats.Dot(values, values))
	if isConstant(spread, len(values)) {
		return Constant
	}
	var others []float64
	if s.shares != nil {
		s.shares[0], others = share, s.shares[1:]
	}
	length := spread
	if len(basis) > 1 {
		length = project(values, basis[1:], others)
	}
	if length < 1e-7*spread {
		return Explained
	}
	if length < wellLeft*spread {
		// What is left is small beside the first pass's rounding error.
		s.again = make([]float64, len(basis))
		length = project(values, basis, s.again)
	}
	s.scale = 1 / length
	floats.Scale(s.scale, values)
	return Kept
}

// wellLeft is the share of a feature's length that must be left for one pass to be accurate.
const wellLeft = 0.1

func isConstant(spread float64, samples int) bool { return spread < 1e-15*math.Sqrt(float64(samples)) }

func largest(values []float64) (most float64) {
	for _, value := range values {
		if size := math.Abs(value); size > most {
			most = size
		}
	}
	return most
}

// powerFor returns a power of two, by which scaling is exact, that keeps the squares in range.
func powerFor(largest float64) float64 {
	_, exponent := math.Frexp(largest)
	return math.Ldexp(1, min(-exponent, 1000))
}

// Project removes the basis from values, and returns the length that is left.
func Project(values []float64, basis [][]float64) float64 { return project(values, basis, nil) }

func project(values []float64, basis [][]float64, shares []float64) float64 {
	for k, direction := range basis {
		share := floats.Dot(values, direction)
		if floats.AddScaled(values, -share, direction); shares != nil {
			shares[k] = share
		}
	}
	return math.Sqrt(floats.Dot(values, values))
}

func subtract(values []float64, basis [][]float64, shares []float64) {
	for k, share := range shares {
		floats.AddScaled(values, -share, basis[k])
	}
}

// alike returns the steps that treat all samples alike, and whether those are all.
func (s *steps) alike(intercept float64) (first affine, complete bool) {
	first = affine{s.power, s.offset, float64(-s.shares[0] * intercept), 1}
	if complete = len(s.shares) == 1 && s.again == nil; complete {
		first.scale = s.scale
	}
	return first, complete
}

// finish takes the steps that follow those of alike.
func (s *steps) finish(values []float64, basis [][]float64) {
	subtract(values, basis[1:], s.shares[1:])
	subtract(values, basis, s.again)
	floats.Scale(s.scale, values)
}

// compose changes the terms of some values into those of the values after the steps.
func (s *steps) compose(scale float64, shares []float64, intercept float64) float64 {
	floats.Scale(s.power, shares)
	shares[0] -= s.offset / intercept
	floats.Add(shares[:len(s.shares)], s.shares)
	floats.Add(shares[:len(s.again)], s.again)
	floats.Scale(s.scale, shares)
	return scale * s.power * s.scale
}
