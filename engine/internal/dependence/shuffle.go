package dependence

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// fewSubjects is the number below which moving whole subjects gives too few orders.
const fewSubjects = 10

// Permutation returns, for each sample, the sample whose values it takes in a
// shuffle. Whatever dependence whitening missed is kept, so that it shows as chance.
//
// Each subject takes the values of another of about its size: in order of time
// if there is one, or else in any order. Samples left over where sizes differ
// fill the places left over. When series are few, each is also shifted in a circle.
func (d *Design) Permutation(random *rand.Rand) []int {
	if d.Subject == nil && d.Time == nil {
		return random.Perm(d.Samples)
	}
	series := bySize(d.Series(), random)
	order := make([]int, d.Samples)
	var places, spare []int
	for i, to := range series {
		from := slices.Clone(series[(i+1)%len(series)])
		if d.Time == nil {
			shuffle(from, random)
		} else if len(series) < fewSubjects {
			margin := (len(from) + 9) / 10
			shift := margin + random.IntN(max(1, len(from)-2*margin+1))
			from = slices.Concat(from[shift:], from[:shift])
		}
		common := min(len(to), len(from))
		for k := range common {
			order[to[k]] = from[k]
		}
		places, spare = append(places, to[common:]...), append(spare, from[common:]...)
	}
	for i, place := range places {
		order[place] = spare[i]
	}
	return order
}

// bySize orders series by their length. If some length is rare, the lengths are
// blurred, or the series that has it would always get the same partner.
func bySize(series [][]int, random *rand.Rand) [][]int {
	shuffle(series, random)
	counts := map[int]int{}
	for _, samples := range series {
		counts[len(samples)]++
	}
	keys := make(map[int]float64, len(series))
	for _, samples := range series {
		keys[samples[0]] = float64(len(samples))
		if counts[len(samples)] < fewSubjects {
			keys[samples[0]] *= 0.6 + float64(0.8*random.Float64())
		}
	}
	slices.SortStableFunc(series, func(a, b []int) int { return cmp.Compare(keys[a[0]], keys[b[0]]) })
	return series
}

func shuffle[T any](items []T, random *rand.Rand) {
	random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
}

// Blocks parts the samples into groups that are resampled whole: subjects, or
// where those are few, runs of about √n samples in time, or single samples.
func (d *Design) Blocks() [][]int {
	series := d.Series()
	if len(series) >= fewSubjects {
		return series
	}
	length := 1
	if d.Time != nil {
		length = max(1, min(int(math.Sqrt(float64(d.Samples))), d.Samples/fewSubjects))
	}
	var blocks [][]int
	for _, samples := range series {
		blocks = slices.AppendSeq(blocks, slices.Chunk(samples, length))
	}
	return blocks
}
