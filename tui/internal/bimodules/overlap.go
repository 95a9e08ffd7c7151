package bimodules

import "biview/internal/method/bimodules"

// members holds the features of each side by name, since indices shift when
// another transform drops other features.
type members struct{ x, y map[string]struct{} }

func membersOf(x, y []string) members { return members{setOf(x), setOf(y)} }

func setOf(names []string) map[string]struct{} {
	set := make(map[string]struct{}, len(names))
	for _, name := range names {
		set[name] = struct{}{}
	}
	return set
}

// shared counts the members that a bimodule holds, on each side.
func (m members) shared(b *bimodules.Bimodule) (x, y int) {
	return countIn(m.x, b.XNames), countIn(m.y, b.YNames)
}

func countIn(set map[string]struct{}, names []string) int {
	if len(set) == 0 {
		return 0
	}
	count := 0
	for _, name := range names {
		if _, ok := set[name]; ok {
			count++
		}
	}
	return count
}

func pairs(b *bimodules.Bimodule) float64 { return float64(len(b.XNames)) * float64(len(b.YNames)) }

// similarity is the Jaccard index of two bimodules' pairs, given what they share.
// Members on one side alone count for a little, to settle where no pairs are shared.
func similarity(a, b *bimodules.Bimodule, x, y int) float64 {
	both := float64(x) * float64(y)
	oneSided := float64(x+y) / float64(len(a.XNames)+len(a.YNames)+len(b.XNames)+len(b.YNames))
	return both/(pairs(a)+pairs(b)-both) + 1e-12*oneSided
}

// mostSimilar returns the one of the candidate rows most like b, unless none shares a member with it.
func mostSimilar(b *bimodules.Bimodule, rows []*bimodules.Bimodule, candidates []int) (row int, ok bool) {
	if b == nil {
		return 0, false
	}
	own, most := membersOf(b.XNames, b.YNames), 0.0
	for _, candidate := range candidates {
		x, y := own.shared(rows[candidate])
		if s := similarity(b, rows[candidate], x, y); s > most {
			row, most = candidate, s
		}
	}
	return row, most > 0
}

// index finds the rows that hold a feature.
type index struct {
	x, y map[string][]int32
	rows []*bimodules.Bimodule
}

func newIndex(rows []*bimodules.Bimodule) index {
	in := index{map[string][]int32{}, map[string][]int32{}, rows}
	for row, b := range rows {
		for _, name := range b.XNames {
			in.x[name] = append(in.x[name], int32(row))
		}
		for _, name := range b.YNames {
			in.y[name] = append(in.y[name], int32(row))
		}
	}
	return in
}

// kin returns the row most like b among those that share a quarter of the
// smaller one's pairs, or -1.
func (in index) kin(b *bimodules.Bimodule) int {
	const leastShare = 0.25
	x, y := tally(in.x, b.XNames), tally(in.y, b.YNames)
	best, most := -1, 0.0
	for row, sharedX := range x {
		other := in.rows[row]
		if float64(sharedX)*float64(y[row]) < leastShare*min(pairs(b), pairs(other)) {
			continue
		}
		if s := similarity(b, other, sharedX, y[row]); s > most || s == most && int(row) < best {
			best, most = int(row), s
		}
	}
	return best
}

func tally(holders map[string][]int32, names []string) map[int32]int {
	counts := map[int32]int{}
	for _, name := range names {
		for _, row := range holders[name] {
			counts[row]++
		}
	}
	return counts
}
