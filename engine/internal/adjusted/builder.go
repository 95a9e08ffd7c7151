package adjusted

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
	"biview/internal/base/memory"
)

// Builder standardises raw features and keeps the steps instead of the results. Different rows may be worked on at once.
type Builder struct {
	values Raw
	// centres, if not nil, are subtracted from every raw feature first.
	centres []float64
	split   *splitCentres
	// removed is the basis of the last round, which starts with those of the others.
	removed, correction kernel.Vectors
	rounds              []*round
}

// round is one standardisation of every row.
type round struct {
	rank int
	// numbers has each row's power, offset, scale and shares.
	numbers []float64
	// again has the second pass of those rows that are marked.
	again sync.Map
	twice []bool
}

const beforeShares = 3

func (r *round) steps(row int) steps {
	numbers := r.numbers[row*(beforeShares+r.rank):][:beforeShares+r.rank]
	s := steps{power: numbers[0], offset: numbers[1], scale: numbers[2], shares: numbers[beforeShares:]}
	if r.twice[row] {
		again, _ := r.again.Load(row)
		s.again = again.([]float64)
	}
	return s
}

// record keeps steps whose shares are already in place.
func (r *round) record(row int, s *steps) {
	numbers := r.numbers[row*(beforeShares+r.rank):]
	numbers[0], numbers[1], numbers[2] = s.power, s.offset, s.scale
	if r.twice[row] = s.again != nil; r.twice[row] {
		r.again.Store(row, s.again)
	}
}

// NewBuilder takes raw values, each row of which must be complete before it is
// standardised, and centres to subtract from every row, which may be nil.
func NewBuilder(values Raw, centres []float64) *Builder {
	return &Builder{values: values, centres: centres}
}

// NextRound starts a standardisation against an orthonormal basis, which extends that of the round before.
func (b *Builder) NextRound(basis [][]float64) {
	rows, _ := b.values.size()
	b.removed, b.correction = basis, slices.Clip(basis)
	if b.split = split(b.centres, basis); b.centres != nil {
		b.correction = append(b.correction, b.centres)
	}
	b.rounds = append(b.rounds, &round{rank: len(basis), numbers: memory.Block[float64](rows * (beforeShares + len(basis))), twice: make([]bool, rows)})
}

// Standardise takes a row through this round. It needs space for a value of each sample.
func (b *Builder) Standardise(row int, space []float64) Outcome {
	last := len(b.rounds) - 1
	s := b.rounds[last].steps(row)
	if _, sparse := b.values.(*Sparse); sparse && b.standardiseSparse(&s, row, space) {
		b.rounds[last].record(row, &s)
		return Kept
	}
	b.replay(space, row, b.rounds[:last])
	outcome := s.standardise(space, b.removed)
	b.rounds[last].record(row, &s)
	return outcome
}

// View returns the given rows, which every round so far has kept. It must not be used after another round starts.
func (b *Builder) View(rows []int32) *View {
	_, samples := b.values.size()
	return &View{samples, rows, b}
}

func (b *Builder) replay(dst []float64, row int, rounds []*round) {
	expanded := b.centres != nil || len(rounds) == 0
	if expanded {
		if b.raw(dst, row); b.centres != nil {
			floats.Sub(dst, b.centres)
		}
	}
	for _, r := range rounds {
		s := r.steps(row)
		first, complete := s.alike(b.removed[0][0])
		if expanded {
			for i, value := range dst {
				dst[i] = first.of(value)
			}
		} else {
			b.values.expand(dst, row, first)
		}
		if expanded = true; !complete {
			s.finish(dst, b.removed)
		}
	}
}

func (b *Builder) feature(dst []float64, row int) { b.replay(dst, row, b.rounds) }
func (b *Builder) raw(dst []float64, row int)     { b.values.expand(dst, row, unchanged) }
func (b *Builder) basis() kernel.Vectors          { return b.correction }
func (b *Builder) stored() Raw                    { return b.values }

func (b *Builder) terms(shares []float64, row int) float64 {
	return b.termsAfter(b.rounds, shares, row)
}

func (b *Builder) termsAfter(rounds []*round, shares []float64, row int) float64 {
	scale := 1.0
	if b.centres != nil {
		shares[len(b.removed)] = 1
	}
	for _, r := range rounds {
		s := r.steps(row)
		scale = s.compose(scale, shares, b.removed[0][0])
	}
	return scale
}

func (b *Builder) nonZeros(row int, _ *NonZeros) NonZeros {
	sparse := b.values.(*Sparse)
	samples, values := sparse.Matrix.Entries(row)
	return NonZeros{samples, values, sparse.Background[row]}
}

func (b *Builder) bytes() int64 {
	bytes := b.values.bytes()
	for _, r := range b.rounds {
		bytes += 8 * int64(len(r.numbers))
	}
	return bytes
}
