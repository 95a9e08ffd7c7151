package bimodule

import (
	"cmp"
	"slices"
)

// partner is a hit between a feature of the larger view and one of the smaller.
type partner struct {
	of int32
	hit
}

// partnerBytes is what a partner takes while the lists are sorted.
const partnerBytes = 20

// partnerLists saves the larger view's first steps, by keeping the strong hits of the smaller view's.
//
// A step rejects no more features than it has hits. So if it has at most mostHits,
// it rejects only some whose square reaches the threshold for that many.
type partnerLists struct {
	mostHits, cut int32
	// counts has each feature's number of hits.
	counts []int32
	// room is how many more partners may be kept.
	room    int64
	batches [][]partner
	// hits has each feature's partners, from its start to that of the next, once they are sorted.
	hits   []hit
	starts []int32
}

// keep takes the partners of one batch, whose rows are given, and reports whether there was room.
func (l *partnerLists) keep(stripes []stripe, rows []int32) bool {
	for _, s := range stripes {
		if l.room -= int64(len(s.partners)); l.room < 0 {
			return false
		}
		kept := slices.Clone(s.partners)
		for i := range kept {
			kept[i].feature = rows[kept[i].feature]
		}
		l.batches = append(l.batches, kept)
	}
	return true
}

func (l *partnerLists) sort() {
	ends := make([]int32, len(l.counts)+2)
	for _, batch := range l.batches {
		for _, p := range batch {
			ends[p.of+2]++
		}
	}
	for i := range ends[1:] {
		ends[i+1] += ends[i]
	}
	l.hits = make([]hit, ends[len(ends)-1])
	for _, batch := range l.batches {
		for _, p := range batch {
			l.hits[ends[p.of+1]] = p.hit
			ends[p.of+1]++
		}
	}
	l.starts, l.batches = ends, nil
}

// of returns a copy of a feature's partners, if they are all that its step needs. l may be nil.
func (l *partnerLists) of(feature int32) (hits []hit, enough bool) {
	if l == nil || l.counts[feature] > l.mostHits {
		return nil, false
	}
	hits = slices.Clone(l.hits[l.starts[feature]:l.starts[feature+1]])
	slices.SortFunc(hits, func(a, b hit) int { return cmp.Compare(a.feature, b.feature) })
	return hits, true
}
