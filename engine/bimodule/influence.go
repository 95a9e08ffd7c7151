package bimodule

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/engine/internal/scratch"
	"biview/engine/internal/vector"
)

// listed is a [kernel.Source] of vectors that are at hand.
type listed kernel.Vectors

func (l listed) Features() int                        { return len(l) }
func (l listed) Samples() int                         { return len(l[0]) }
func (l listed) Feature(_ []float64, i int) []float64 { return l[i] }

// influence finds T without single samples. Without sample i, whose leverage is h, features x and y have correlation
//
//	(r − c·d) / √((1−c²)(1−d²)),   c = xᵢ/√(1−h),  d = yᵢ/√(1−h)
type influence struct {
	// x is the larger side, and r has a row for each of its features.
	x, y kernel.Source
	r    kernel.Vectors
	// scale is 1/√(1−h), or 0 for a sample that the covariates explain.
	scale []float64
	room  *scratch.Space
}

// mostInfluential returns the sample without which T is least.
func mostInfluential(x, y kernel.Source, r []float64, basis [][]float64) int {
	room := scratch.Borrow()
	defer room.Release()
	in := influence{x, y, kernel.Split(r, y.Features()), leverages(basis, x.Samples()), room}
	for i, h := range in.scale {
		if in.scale[i] = 0; 1-h > nothingLeft {
			in.scale[i] = 1 / math.Sqrt(1-h)
		}
	}
	if x.Features() < y.Features() {
		in.x, in.y, in.r = y, x, room.Transposed(in.r)
	}
	// The likeliest few set a mark that most samples cannot reach.
	const likeliest = 8
	floors := in.floors()
	var first, rivals []int
	for range min(likeliest, len(floors)) {
		if i := floats.MinIdx(floors); !math.IsInf(floors[i], 1) {
			first, floors[i] = append(first, i), math.Inf(1)
		}
	}
	sums := in.sumsWithout(first)
	mark := slices.Min(sums) * (1 + 1e-9)
	for i, floor := range floors {
		if floor <= mark {
			rivals = append(rivals, i)
		}
	}
	sums = append(sums, in.sumsWithout(rivals)...)
	least, sample := slices.Min(sums), len(floors)
	for k, i := range append(first, rivals...) {
		if sums[k] == least {
			sample = min(sample, i)
		}
	}
	return sample
}

func leverages(basis [][]float64, n int) []float64 {
	h := make([]float64, n)
	for _, direction := range basis {
		for i, v := range direction {
			h[i] += v * v
		}
	}
	return h
}

// floors bounds from below T without each sample. The weight of a pair is at least
// 1 + c² + d², and under those weights the triangle inequality parts r from c·d.
func (in influence) floors() []float64 {
	byX, byY := make([]float64, len(in.r)), make([]float64, len(in.r[0]))
	for k, row := range in.r {
		byX[k] = vector.Dot(row, row)
		for l, v := range row {
			byY[l] += v * v
		}
	}
	t, x, y := floats.Sum(byX), in.powers(in.x, byX), in.powers(in.y, byY)
	floors := in.room.Take(len(in.scale))
	for i, scale := range in.scale {
		s := scale * scale
		whole := t + s*(x.weighted[i]+y.weighted[i])
		lost := s * s * (x.squares[i]*y.squares[i] + s*(x.fourths[i]*y.squares[i]+x.squares[i]*y.fourths[i]))
		root := max(0, math.Sqrt(whole)-math.Sqrt(lost))
		if floors[i] = root * root; scale == 0 {
			floors[i] = math.Inf(1)
		}
	}
	return floors
}

// samplePowers are each sample's sums over some features.
type samplePowers struct{ squares, fourths, weighted []float64 }

func (in influence) powers(features kernel.Source, weights []float64) samplePowers {
	n := len(in.scale)
	squares, fourths, weighted, space := in.room.Zeros(n)[:n], in.room.Zeros(n)[:n], in.room.Zeros(n)[:n], in.room.Take(2*n)
	for k := 0; k < len(weights); k += 2 {
		a, wa := features.Feature(space[:n], k)[:n], weights[k]
		b, wb := space[n:][:n], 0.0
		if k+1 < len(weights) {
			b, wb = features.Feature(b, k+1)[:n], weights[k+1]
		} else {
			clear(b)
		}
		for i := range n {
			u, v := a[i]*a[i], b[i]*b[i]
			squares[i] += u + v
			fourths[i] += u*u + v*v
			weighted[i] += wa*u + wb*v
		}
	}
	return samplePowers{squares, fourths, weighted}
}

// sumsWithout returns T without each of some samples. Squaring the formula turns the
// sum over pairs into two matrix products, which take a few features at a time.
func (in influence) sumsWithout(samples []int) []float64 {
	const chunk, mostValues = 24, 1 << 22
	m, sums := len(samples), make([]float64, len(samples))
	if m == 0 {
		return nil
	}
	space := in.room.Take(len(in.scale))
	for first, width := 0, max(1, mostValues/m); first < in.y.Features(); first += width {
		free := in.room.Mark()
		b := min(width, in.y.Features()-first)
		weightsY, weightedY, totalY := in.room.Vectors(m, b), in.room.Vectors(m, b), in.room.Zeros(m)
		for l := range b {
			feature := in.y.Feature(space, first+l)
			for k, i := range samples {
				d := feature[i] * in.scale[i]
				weightsY[k][l] = influenceWeight(d)
				weightedY[k][l] = d * weightsY[k][l]
				totalY[k] += d * weightedY[k][l]
			}
		}
		rows, squaredR := make(kernel.Vectors, chunk), in.room.Vectors(chunk, b)
		cross, squares := in.room.Take(chunk*m), in.room.Take(chunk*m)
		for from := 0; from < len(in.r); from += chunk {
			count := min(chunk, len(in.r)-from)
			for j := range count {
				rows[j] = in.r[from+j][first:][:b]
				floats.MulTo(squaredR[j], rows[j], rows[j])
			}
			kernel.Dots(cross, rows[:count], weightedY)
			kernel.Dots(squares, squaredR[:count], weightsY)
			for j := range count {
				feature := in.x.Feature(space, from+j)
				for k, i := range samples {
					c := feature[i] * in.scale[i]
					sums[k] += influenceWeight(c) * (squares[j*m+k] + c*(c*totalY[k]-2*cross[j*m+k]))
				}
			}
		}
		free()
	}
	return sums
}

// influenceWeight is 1/(1−c²). A feature that varies in one sample alone counts for nothing.
func influenceWeight(c float64) float64 {
	if left := 1 - c*c; left > nothingLeft {
		return 1 / left
	}
	return 0
}
