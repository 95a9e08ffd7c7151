package bimodule

import (
	"slices"

	"biview/engine/internal/kernel"
	"biview/internal/base/memory"
)

// leastShelfTerms is the set size that a shelf's squares are scaled for at first.
const leastShelfTerms = 4096

// shelf keeps the screen's squares of some features of one view against all of
// the other. A walk's sets change little from round to round, so with a shelf
// the later rounds need hardly any new correlations.
type shelf struct {
	// rows is stored as [tile][slot], with room for the first few slots.
	rows []kernel.Row
	room int
	// holds is the feature in each slot, and slotOf the slot of each feature; −1 is none.
	holds, slotOf []int32
	// hand is the next slot to give up.
	hand     int
	maxTerms int
}

func newShelf(features, slots int) *shelf {
	return &shelf{holds: slices.Repeat([]int32{-1}, slots), slotOf: slices.Repeat([]int32{-1}, features), maxTerms: leastShelfTerms}
}

func (s *shelf) slots() int { return len(s.holds) }

func (s *shelf) tile(i int) []kernel.Row { return s.rows[i*s.room:][:s.room] }

// makeRoom grows the shelf to at least so many slots. It jumps to its full size
// early, so that the rows left behind are few.
func (s *shelf) makeRoom(slots, tiles int) {
	if slots <= s.room {
		return
	}
	old := *s
	if s.room = 2 * slots; s.room > s.slots()/4 {
		s.room = s.slots()
	}
	s.rows = memory.Block[kernel.Row](tiles * s.room)
	for i := range tiles {
		copy(s.tile(i), old.tile(i))
	}
}

// reserve gives a slot to each of the features, which must fit, and returns those
// whose squares the caller has yet to put there.
func (s *shelf) reserve(features []int32, maxTerms, tiles int) (fresh []int32) {
	if maxTerms > s.maxTerms {
		s.maxTerms = 2 * maxTerms
		s.forget(slices.Clone(s.holds))
	}
	needed := make([]bool, s.slots())
	for _, f := range features {
		if slot := s.slotOf[f]; slot >= 0 {
			needed[slot] = true
		} else {
			fresh = append(fresh, f)
		}
	}
	highest := 0
	for _, f := range fresh {
		for needed[s.hand] {
			s.hand = (s.hand + 1) % s.slots()
		}
		s.forget(s.holds[s.hand : s.hand+1])
		s.holds[s.hand], s.slotOf[f], needed[s.hand] = f, int32(s.hand), true
		highest = max(highest, s.hand)
	}
	s.makeRoom(highest+1, tiles)
	return fresh
}

func (s *shelf) forget(features []int32) {
	for _, f := range features {
		if f >= 0 {
			s.holds[s.slotOf[f]], s.slotOf[f] = -1, -1
		}
	}
}

// shelf returns the shelf of a view. The Searcher's shelves are borrowed as late
// as can be, by when a search that was cancelled for this one has given them back.
func (st *stepper) shelf(v side) *shelf {
	if st.shelves == nil {
		st.shelves = st.idleShelves.Swap(nil)
	}
	if st.shelves == nil {
		st.shelves = new([2]*shelf)
		for v := range side(2) {
			st.shelves[v] = newShelf(st.features(v), st.shelfSlots(v))
		}
	}
	return st.shelves[v]
}

// shelfSlots is how many features of a view its shelf can hold.
func (s *Searcher) shelfSlots(v side) int {
	return int(min(int64(s.features(v)), s.shelfBytes/int64(s.packed[v.other()].Tiles()*kernel.RowBytes)))
}
