package bimodule

import "slices"

// side names a view.
type side uint8

const (
	sideX side = iota
	sideY
)

func (s side) other() side { return 1 - s }

// digest identifies a set by 128 bits, so that caches need not keep its members.
type digest [2]uint64

// set is some features of one view.
type set struct {
	side    side
	members []int32 // ascending
	id      digest
}

func newSet(s side, members []int32) *set {
	id := digest{uint64(s), 0}
	for _, m := range members {
		h := mix(uint64(m)<<1 | uint64(s))
		id[0] += h
		id[1] += mix(h)
	}
	return &set{s, members, id}
}

func (s *set) empty() bool { return len(s.members) == 0 }

// mix is the output function of SplitMix64 (Steele, Lea and Flood, 2014).
func mix(z uint64) uint64 {
	z += 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// pair is a set from each view, indexed by side.
type pair [2]*set

func (p pair) id() [2]digest { return [2]digest{p[sideX].id, p[sideY].id} }

// intersect returns the members that two ascending lists share.
func intersect(a, b []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(a), func(m int32) bool {
		_, shared := slices.BinarySearch(b, m)
		return !shared
	})
}

// differ returns the members of just a and of just b, for ascending lists.
func differ(a, b []int32) (onlyA, onlyB []int32) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			onlyA, a = append(onlyA, a[0]), a[1:]
		case a[0] > b[0]:
			onlyB, b = append(onlyB, b[0]), b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	return append(onlyA, a...), append(onlyB, b...)
}

// places returns where each member of a stands in b, or −1, for ascending lists.
func places(a, b []int32) []int {
	found, place := make([]int, len(a)), 0
	for i, m := range a {
		for place < len(b) && b[place] < m {
			place++
		}
		if found[i] = place; place == len(b) || b[place] != m {
			found[i] = -1
		}
	}
	return found
}
