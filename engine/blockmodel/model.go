package blockmodel

import "slices"

// shape is the layout of B, in which the last way varies fastest.
type shape struct {
	k, stride []int
	blocks    int
}

func newShape(k []int) shape {
	s := shape{k: k, stride: make([]int, len(k)), blocks: 1}
	for w := len(k) - 1; w >= 0; w-- {
		s.stride[w] = s.blocks
		s.blocks *= k[w]
	}
	return s
}

// group is a block's group in way w.
func (s shape) group(block, w int) int { return block / s.stride[w] % s.k[w] }

// amongOthers is a block's place among those that share its group in way w.
func (s shape) amongOthers(block, w int) int {
	return block/(s.stride[w]*s.k[w])*s.stride[w] + block%s.stride[w]
}

// renumberBlocks returns b with group from[w][g] of each way w made group g.
func (s shape) renumberBlocks(b []float64, from [][]int) []float64 {
	moved := make([]float64, len(b))
	for block := range moved {
		source := 0
		for w := range s.k {
			source += from[w][s.group(block, w)] * s.stride[w]
		}
		moved[block] = b[source]
	}
	return moved
}

// model is a value of the parameters, and how a fit reached it.
type model struct {
	shape
	b []float64
	// memberships holds, for each way, k weights for one level after another.
	memberships [][]float64
	priors      []dirichlet
	sigma2      float64
	trace       []float64
	converged   bool
}

// newModel returns even memberships and a B of zeros.
func newModel(t *table, o Options) *model {
	m := &model{shape: newShape(o.K), sigma2: o.Sigma2}
	m.b = make([]float64, m.blocks)
	for w, k := range o.K {
		m.memberships = append(m.memberships, slices.Repeat([]float64{1 / float64(k)}, t.levels[w]*k))
		m.priors = append(m.priors, newDirichlet(o.Priors[w], k))
	}
	return m
}

func (m *model) membership(w, level int) []float64 { return row(m.memberships[w], level, m.k[w]) }

func (m *model) objective() float64 { return m.trace[len(m.trace)-1] }

// record adds a value of the objective to the trace, and says whether it rose by less than enough.
func (m *model) record(objective, enough float64) bool {
	m.converged = len(m.trace) > 0 && objective-m.objective() < enough
	m.trace = append(m.trace, objective)
	return m.converged
}

// renumber makes group from[w][g] of each way w its group g.
func (m *model) renumber(from [][]int) {
	m.b = m.renumberBlocks(m.b, from)
	for w, k := range m.k {
		old := slices.Clone(m.memberships[w])
		for at := 0; at < len(old); at += k {
			for g, source := range from[w] {
				m.memberships[w][at+g] = old[at+source]
			}
		}
	}
}

// term is a place in B and its weight in a cell's mean.
type term struct {
	block  int
	weight float64
}

// mixture is the outer product of some ways' memberships, without its zeros.
// It is how one loop serves any number of ways.
type mixture struct {
	terms, buffer []term
}

// reset makes it the product of no ways.
func (x *mixture) reset() { x.terms = append(x.terms[:0], term{weight: 1}) }

// include multiplies in one way, whose groups are stride apart in B.
func (x *mixture) include(weights []float64, stride int) {
	next := x.buffer[:0]
	for g, weight := range weights {
		if weight == 0 {
			continue
		}
		for _, t := range x.terms {
			next = append(next, term{t.block + g*stride, t.weight * weight})
		}
	}
	x.terms, x.buffer = next, x.terms
}

// ofCell makes it the product of a cell's memberships in all ways but two, which may be equal or −1.
func (x *mixture) ofCell(m *model, cell []int32, without, andWithout int) {
	x.reset()
	for w, level := range cell {
		if w != without && w != andWithout {
			x.include(m.membership(w, int(level)), m.stride[w])
		}
	}
}

// weigh is the sum of the terms' weights times their entries of b.
func (x *mixture) weigh(b []float64) float64 {
	sum := 0.0
	for _, t := range x.terms {
		sum += t.weight * b[t.block]
	}
	return sum
}
