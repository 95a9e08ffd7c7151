package parts

import (
	"math"
	"math/rand/v2"

	"biview/engine/internal/kernel"
)

// The residuals, relative to the eigenvalue, at which [leading] may stop. The
// error of the value itself is about their square.
const (
	roughly = 5e-3
	closely = 1e-4
)

const mostSteps = 60

// leading runs Lanczos's method on count positive semidefinite matrices of one
// size in step, so that their products can be taken together: multiply gets a
// vector for each matrix. The method of package svd would do but for its rounding,
// which varies among processors.
func leading(count, size int, tolerance float64, multiply func(kernel.Vectors) kernel.Vectors) []lanczos {
	random := rand.New(rand.NewPCG(1, 1))
	runs, next := make([]lanczos, count), kernel.NewVectors(count, size)
	for i := range next[0] {
		next[0][i] = float64(random.Float64()) - 0.5
	}
	normalise(next[0])
	for _, start := range next[1:] {
		copy(start, next[0])
	}
	for step, settled := 1, false; !settled && step <= min(size, mostSteps); step++ {
		images := multiply(next)
		settled = true
		for i := range runs {
			if !runs[i].settled {
				runs[i].extend(next[i], images[i], tolerance)
				settled = settled && runs[i].settled
			}
		}
		next = images
	}
	return runs
}

// lanczos is an orthonormal basis in which a matrix is tridiagonal, with the
// largest eigenvalue so far and its eigenvector in that basis.
type lanczos struct {
	basis                 kernel.Vectors
	diagonal, offDiagonal []float64
	value                 float64
	mixture               []float64
	settled               bool
}

// extend adds v to the basis, and turns its image into the next vector.
func (l *lanczos) extend(v, image []float64, tolerance float64) {
	const leastSteps = 4 // Sooner, a small residual may only mean a poor start.
	along := dot(v, image)
	l.basis, l.diagonal = append(l.basis, v), append(l.diagonal, along)
	addScaled(image, -along, v)
	if last := len(l.offDiagonal) - 1; last >= 0 {
		addScaled(image, -l.offDiagonal[last], l.basis[last])
	}
	orthogonalise(image, l.basis)
	length := normalise(image)
	l.solve()
	l.offDiagonal = append(l.offDiagonal, length)
	residual := length * l.mixture[len(l.mixture)-1]
	l.settled = length <= 1e-9*l.value || (len(l.basis) >= leastSteps && residual <= tolerance*l.value)
}

// solve finds the largest eigenvalue by bisection: it is the least λ at which
// λI − T has positive pivots. Their ratios give the eigenvector.
func (l *lanczos) solve() {
	last := len(l.diagonal) - 1
	var room [mostSteps]float64
	pivots := room[:last+1]
	positive := func(value float64) bool {
		pivots[last] = value - l.diagonal[last]
		i := last
		for ; i > 0 && pivots[i] > 0; i-- {
			pivots[i-1] = value - l.diagonal[i-1] - l.offDiagonal[i-1]*l.offDiagonal[i-1]/pivots[i]
		}
		return pivots[i] > 0
	}
	low, high := l.value, max(l.value, l.diagonal[last])+tiny
	if last > 0 {
		high += l.offDiagonal[last-1]
	}
	for range 30 {
		if middle := (low + high) / 2; positive(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	positive(high)
	l.value, l.mixture = high, append(l.mixture[:0], 1)
	for i := 1; i <= last; i++ {
		l.mixture = append(l.mixture, l.mixture[i-1]*l.offDiagonal[i-1]/math.Max(pivots[i], tiny))
	}
	normalise(l.mixture)
}

// vector returns the unit eigenvector.
func (l *lanczos) vector() []float64 {
	v := make([]float64, len(l.basis[0]))
	for i, weight := range l.mixture {
		addScaled(v, weight, l.basis[i])
	}
	normalise(v)
	return v
}
