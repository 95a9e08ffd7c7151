package bimodule

import (
	"slices"

	"biview/engine/internal/kernel"
	"biview/internal/base/memory"
)

// leastCachedTerms is the set size that a square cache's squares are scaled for at first.
const leastCachedTerms = 4096

// squareCache keeps the screen's squares of some features of one view against all of
// the other. A trajectory's sets change little from round to round, so with a square cache
// the later rounds need hardly any new correlations.
type squareCache struct {
	// rows is stored as [tile][slot], with room for the first few slots.
	rows []kernel.Row
	room int
	// holds is the feature in each slot, and slotOf the slot of each feature; −1 is none.
	holds, slotOf []int32
	// nextVictim is the next slot to give up.
	nextVictim int
	maxTerms   int
	// bounds are those of the screen that filled it.
	bounds kernel.Bounds
}

func newSquareCache(features, slots int) *squareCache {
	return &squareCache{holds: slices.Repeat([]int32{-1}, slots), slotOf: slices.Repeat([]int32{-1}, features), maxTerms: leastCachedTerms}
}

func (s *squareCache) slots() int { return len(s.holds) }

func (s *squareCache) tile(i int) []kernel.Row { return s.rows[i*s.room:][:s.room] }

// makeRoom grows the square cache to at least so many slots. It jumps to its full size
// early, so that the rows left behind are few.
func (s *squareCache) makeRoom(slots, tiles int) {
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
func (s *squareCache) reserve(features []int32, maxTerms int, screen kernel.Screen) (fresh []int32) {
	if maxTerms > s.maxTerms {
		s.maxTerms = 2 * maxTerms
	}
	if bounds := screen.Bounds(s.maxTerms); bounds != s.bounds {
		s.bounds = bounds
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
		for needed[s.nextVictim] {
			s.nextVictim = (s.nextVictim + 1) % s.slots()
		}
		s.forget(s.holds[s.nextVictim : s.nextVictim+1])
		s.holds[s.nextVictim], s.slotOf[f], needed[s.nextVictim] = f, int32(s.nextVictim), true
		highest = max(highest, s.nextVictim)
	}
	s.makeRoom(highest+1, kernel.Tiles(screen.Columns()))
	return fresh
}

func (s *squareCache) forget(features []int32) {
	for _, f := range features {
		if f >= 0 {
			s.holds[s.slotOf[f]], s.slotOf[f] = -1, -1
		}
	}
}

// squareCache returns that of a view. The Searcher's are borrowed as late
// as can be, by when a search that was cancelled for this one has given them back.
func (st *stepper) squareCache(v side) *squareCache {
	if st.squareCaches == nil {
		st.squareCaches = st.idleSquareCaches.Swap(nil)
	}
	if st.squareCaches == nil {
		st.squareCaches = new([2]*squareCache)
		for v := range side(2) {
			st.squareCaches[v] = newSquareCache(st.features(v), st.cacheSlots(v))
		}
	}
	return st.squareCaches[v]
}

// cacheSlots is how many features of a view its square cache can hold.
func (s *Searcher) cacheSlots(v side) int {
	return int(min(int64(s.features(v)), s.squareCacheBytes/int64(kernel.Tiles(s.features(v.other()))*kernel.RowBytes)))
}
