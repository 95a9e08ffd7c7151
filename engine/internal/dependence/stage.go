package dependence

import (
	"sync"

	"biview/engine/internal/kernel"
)

// stage fits and removes one family of covariances.
type stage struct {
	family
	// basis is what is regressed out, in the family's coordinates.
	basis   kernel.Vectors
	freedom int
	// typical suits the features as a whole.
	typical point
	// minor stages only mend what an earlier one left, and are not described.
	minor   bool
	solvers sync.Map
}

func newStage(f family, basis kernel.Vectors) *stage {
	return &stage{family: f, basis: f.enter(basis), freedom: len(basis[0]) - len(basis)}
}

func (s *stage) solver(at point) (*gls, filter) {
	w := s.filter(at)
	known, ok := s.solvers.Load(at)
	if !ok {
		known, _ = s.solvers.LoadOrStore(at, newGLS(s.basis, w))
	}
	return known.(*gls), w
}

// fit returns the point of greatest restricted likelihood for some vectors together, each with a scale of its own.
func (s *stage) fit(vectors kernel.Vectors, work []float64) point {
	search := gridSearch{tried: map[point]bool{}, cost: func(at point) (sum float64) {
		solver, w := s.solver(at)
		for _, y := range vectors {
			sum += solver.deviance(w, y, work, s.freedom)
		}
		return sum
	}}
	search.low, search.high = s.bounds()
	return search.run(append(s.starts(), s.typical))
}

func (s *stage) whiten(at point, vectors kernel.Vectors, work []float64) {
	solver, w := s.solver(at)
	for _, y := range vectors {
		solver.whiten(w, y, work)
	}
}

// gridSearch is a pattern search for the point of least cost.
type gridSearch struct {
	low, high point
	cost      func(point) float64
	tried     map[point]bool
	best      point
	least     float64
}

// directions include two diagonals, along which the likelihood has ridges: a
// slower decay trades against a larger nugget, and against the subject's share.
var directions = []point{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 1, 1}, {1, -1, 0}, {0, 0, 0, 1}}

func (g *gridSearch) run(starts []point) point {
	g.least, g.tried[point{}] = g.cost(point{}), true
	for _, start := range starts {
		g.try(start)
	}
	for step := 8; step > 0; {
		centre := g.best
		for _, direction := range directions {
			_ = g.move(direction, step) || g.move(direction, -step)
		}
		if g.best == centre {
			step /= 2
		}
	}
	return g.best
}

func (g *gridSearch) move(direction point, step int) bool {
	to := g.best
	for axis := range to {
		to[axis] += step * direction[axis]
	}
	return g.try(to)
}

// try reports whether a point, brought within bounds, is the best so far.
func (g *gridSearch) try(at point) bool {
	// Rounding must not decide between points that the data cannot tell apart.
	const tie = 1e-6
	for axis := range at {
		at[axis] = min(max(at[axis], g.low[axis]), g.high[axis])
	}
	if g.tried[at] {
		return false
	}
	g.tried[at] = true
	cost := g.cost(at)
	if !(cost < g.least-tie) {
		return false
	}
	g.best, g.least = at, cost
	return true
}
