package engine

import (
	"cmp"
	"slices"

	"biview/internal/base/packed"
)

// tally is a feature's values as read, in short: each stands for some number of samples.
type tally struct {
	values []float64
	// counts is nil if each value is one sample's. samples, if not nil, has a sample that holds each value.
	counts  []int
	samples []int32
}

func (t tally) count(k int) int {
	if t.counts == nil {
		return 1
	}
	return t.counts[k]
}

func (t tally) sample(k int) int {
	if t.samples == nil {
		return k
	}
	return int(t.samples[k])
}

// tally returns a dense feature itself. It lists in scratch the codes that a feature has, or a sparse one's listed values and then zero.
func (v *workingView) tally(i int, scratch *scratch) tally {
	if v.packed == nil {
		return tally{values: v.feature(i)}
	}
	t := tally{scratch.values[:0], scratch.counts[:0], nil}
	switch m := v.packed.(type) {
	case *packed.Codes:
		var counts packed.Counts
		m.Count(&counts, i)
		for code, count := range &counts {
			if count > 0 {
				t.values, t.counts = append(t.values, packed.Whole[code]), append(t.counts, count)
			}
		}
	case *packed.Sparse:
		samples, values := m.Entries(i)
		t.samples = scratch.samples[:0]
		t.values, t.samples = append(t.values, values...), append(t.samples, samples...)
		for range values {
			t.counts = append(t.counts, 1)
		}
		if zeros := m.Width - len(values); zeros > 0 {
			// Which sample has a zero does not matter, as every transform treats zeros alike.
			t.values, t.counts, t.samples = append(t.values, 0), append(t.counts, zeros), append(t.samples, 0)
		}
		scratch.samples = t.samples
	}
	scratch.counts = t.counts
	return t
}

func (t tally) summarise() featureSummary {
	f := summarise(t.values)
	f.missing, f.zeros = 0, 0
	for k, value := range t.values {
		if missing(value) {
			f.missing += int32(t.counts[k])
		} else if value == 0 {
			f.zeros += int32(t.counts[k])
		}
	}
	return f
}

// fill gives each gap the mean of the observed samples, of which there are so many.
func (t tally) fill(observed int) {
	mean := 0.0
	for k, value := range t.values {
		if !missing(value) {
			mean += float64(value * (float64(t.counts[k]) / float64(observed)))
		}
	}
	fillGaps(t.values, mean)
}

// sorted lists the places of the observed values, from the least value up.
func (t tally) sorted(space []rankedValue) []rankedValue {
	order := space[:0]
	for k, value := range t.values {
		if !missing(value) {
			order = append(order, rankedValue{value, k})
		}
	}
	slices.SortFunc(order, func(a, b rankedValue) int { return cmp.Compare(a.value, b.value) })
	return order
}

type rankedValue struct {
	value float64
	place int
}

// eachTie calls do with each run of equal values, from the least up, and the number of samples that have it.
func (t tally) eachTie(space []rankedValue, do func(tied []rankedValue, samples int)) {
	for order := t.sorted(space); len(order) > 0; {
		end, samples := 0, 0
		for ; end < len(order) && order[end].value == order[0].value; end++ {
			samples += t.count(order[end].place)
		}
		do(order[:end], samples)
		order = order[end:]
	}
}

// variesInFewer reports whether fewer than limit of the observed values differ from the commonest one.
func (t tally) variesInFewer(limit float64, scratch *scratch) bool {
	// Boyer and Moore's vote finds a value that most samples have, without sorting.
	candidate, lead, observed := 0.0, 0, 0
	for k, value := range t.values {
		if missing(value) {
			continue
		}
		count := t.count(k)
		if observed += count; value == candidate {
			lead += count
		} else if lead -= count; lead < 0 {
			candidate, lead = value, -lead
		}
	}
	commonest := 0
	for k, value := range t.values {
		if value == candidate {
			commonest += t.count(k)
		}
	}
	if 2*commonest <= observed && float64(observed) < 2*limit {
		t.eachTie(scratch.ranked, func(_ []rankedValue, samples int) { commonest = max(commonest, samples) })
	}
	return float64(observed-commonest) < limit
}
