// Package scratch lends working space, since touching fresh memory can cost more than the arithmetic done in it.
package scratch

import (
	"slices"
	"sync"

	"biview/engine/internal/kernel"
)

// Space is memory that one goroutine uses over and over.
type Space struct {
	// blocks before the current one are full, and so much of that is used.
	blocks        [][]float64
	current, used int
}

var idle = sync.Pool{New: func() any { return new(Space) }}

// Borrow returns a Space, which the caller should [Space.Release].
func Borrow() *Space { return idle.Get().(*Space) }

// Release gives up the space and all that was taken from it.
func (s *Space) Release() {
	// Any Space may serve any task, so that each would come to hold the largest block ever asked for.
	const mostKept = 5 << 20
	s.blocks = slices.DeleteFunc(s.blocks, func(block []float64) bool { return len(block) > mostKept })
	s.current, s.used = 0, 0
	idle.Put(s)
}

// Mark returns a function that frees whatever is taken from here on.
func (s *Space) Mark() (free func()) {
	current, used := s.current, s.used
	return func() { s.current, s.used = current, used }
}

// Take returns room for count numbers, which are not cleared.
func (s *Space) Take(count int) []float64 {
	const leastBlock = 1 << 17
	if s.current < len(s.blocks) && s.used > 0 && s.used+count > len(s.blocks[s.current]) {
		s.current, s.used = s.current+1, 0
	}
	if s.current == len(s.blocks) {
		s.blocks = append(s.blocks, nil)
	}
	if len(s.blocks[s.current]) < count {
		s.blocks[s.current] = make([]float64, max(leastBlock, count+count/4))
	}
	s.used += count
	return s.blocks[s.current][s.used-count : s.used : s.used]
}

// Zeros is [Space.Take], cleared.
func (s *Space) Zeros(count int) []float64 {
	zeros := s.Take(count)
	clear(zeros)
	return zeros
}

// Vectors returns room for count vectors, which are not cleared.
func (s *Space) Vectors(count, length int) kernel.Vectors {
	return kernel.Split(s.Take(count*length), length)
}

// Copy returns a copy of some vectors.
func (s *Space) Copy(v kernel.Vectors) kernel.Vectors {
	copies := s.Vectors(len(v), len(v[0]))
	for i, vector := range v {
		copy(copies[i], vector)
	}
	return copies
}

// Transposed returns the transpose of some vectors.
func (s *Space) Transposed(v kernel.Vectors) kernel.Vectors {
	return v.Transpose(s.Take(len(v) * len(v[0])))
}

// Products returns aᵢ·bⱼ, with a row for each vector of a.
func (s *Space) Products(a, b kernel.Vectors) kernel.Vectors {
	products := s.Take(len(a) * len(b))
	kernel.Dots(products, a, b)
	return kernel.Split(products, len(b))
}
