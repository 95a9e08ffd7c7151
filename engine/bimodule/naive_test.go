package bimodule

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
)

// naive is the paper's procedure, written for clarity with gonum alone: a full
// correlation matrix, eigenvalues, and a p-value for every feature at every step.
type naive struct {
	options Options
	views   [2]engine.View
	f       float64
	r       [][]float64
	steps   map[string][]int32
}

func newNaive(d *engine.Dataset, options Options) *naive {
	n := &naive{options: options, views: [2]engine.View{d.X, d.Y}, f: float64(d.DegreesOfFreedom()), steps: map[string][]int32{}}
	for i := range d.X.Features {
		n.r = append(n.r, nil)
		for j := range d.Y.Features {
			n.r[i] = append(n.r[i], floats.Dot(d.X.Feature(i), d.Y.Feature(j)))
		}
	}
	return n
}

func (n *naive) sumSquares(x, y []int32) (t float64) {
	for _, i := range x {
		for _, j := range y {
			t += n.r[i][j] * n.r[i][j]
		}
	}
	return t
}

// moments are the sums of the second and third powers of a set's centred eigenvalues.
func (n *naive) moments(v side, members []int32) (u2, u3 float64) {
	var values []float64
	for _, m := range members {
		values = append(values, n.views[v].Feature(int(m))...)
	}
	var svd mat.SVD
	svd.Factorize(mat.NewDense(len(members), len(values)/len(members), values), mat.SVDNone)
	singular := append(svd.Values(nil), make([]float64, int(n.f))...)
	for _, s := range singular[:int(n.f)] {
		centred := s*s - float64(len(members))/n.f
		u2, u3 = u2+centred*centred, u3+centred*centred*centred
	}
	return u2, u3
}

func (n *naive) tail(t, pairs, u2, u3, v2, v3 float64) float64 {
	f := n.f
	variance := 2 * u2 * v2 / ((f - 1) * (f + 2))
	third := 8 * f * u3 * v3 / ((f - 1) * (f - 2) * (f + 2) * (f + 4))
	df := 8 * variance * variance * variance / (third * third)
	return mathext.GammaIncRegComp(df/2, max(0, df+(t-pairs/f)*math.Sqrt(2*df/variance))/2)
}

// guard is the guard's p-value, from moments computed afresh. Other tests check those.
func (n *naive) guard(sets [2][]int32) float64 {
	if n.options.PValues != engine.PermutationPValues {
		return 0
	}
	t, samples := n.sumSquares(sets[sideX], sets[sideY]), len(n.views[sideX].Feature(0))
	x, y := kernel.Select(n.views[sideX].Values, samples, sets[sideX]), kernel.Select(n.views[sideY].Values, samples, sets[sideY])
	return math.Exp(null.GuardBetween(x, y, int(n.f)).LogTail(t))
}

func (n *naive) step(from side, members []int32) []int32 {
	key := fmt.Sprint(from, members)
	if known, ok := n.steps[key]; ok || len(members) == 0 {
		return known
	}
	m, a := len(n.views[from.other()].Features), float64(len(members))
	u2, u3 := n.moments(from, members)
	v2, v3 := n.moments(from, members[:1])
	sums, p, harmonic := make([]float64, m), make([]float64, m), 0.0
	for j := range m {
		var sets [2][]int32
		sets[from], sets[from.other()] = members, []int32{int32(j)}
		sums[j] = n.sumSquares(sets[sideX], sets[sideY])
		p[j] = n.tail(sums[j], a, u2, u3, v2, v3)
		if len(members) == 1 {
			p[j] = mathext.RegIncBeta((n.f-1)/2, 0.5, max(0, 1-sums[j]))
		}
		if p[j] <= n.options.Alpha {
			p[j] = max(p[j], n.guard(sets))
		}
		harmonic += 1 / float64(j+1)
	}
	cutoff := -1.0
	for k, value := range slices.Sorted(slices.Values(p)) {
		if float64(m)*value/float64(k+1) <= n.options.Alpha/harmonic {
			cutoff = value
		}
	}
	var rejected []int32
	for j := range m {
		if p[j] <= cutoff && sums[j] >= a*n.options.MinR*n.options.MinR {
			rejected = append(rejected, int32(j))
		}
	}
	n.steps[key] = rejected
	return rejected
}

// trajectory returns the fixed point that a seed reaches, or else the count to raise.
func (n *naive) trajectory(home side, seed int32, counts *SeedCounts) (sets [2][]int32, failure *int) {
	round := func(own []int32) (next [2][]int32) {
		next[home.other()] = n.step(home, own)
		next[home] = n.step(home.other(), next[home.other()])
		return next
	}
	previous, cycles := round([]int32{seed}), 0
	var seen []string
	for range 20 {
		now := round(previous[home])
		switch key := fmt.Sprint(now); {
		case len(now[home]) == 0:
			return sets, &counts.Empty
		case key == fmt.Sprint(previous):
			return now, nil
		case slices.Contains(seen, key):
			if cycles++; cycles == 3 {
				return sets, &counts.Cycled
			}
			for v := range now {
				now[v] = slices.DeleteFunc(slices.Clone(now[v]), func(m int32) bool { return !slices.Contains(previous[v], m) })
			}
			seen = append(seen, key)
		default:
			seen = append(seen, key)
		}
		previous = now
	}
	return sets, &counts.Cycled
}

func (n *naive) pValue(sets [2][]int32) float64 {
	u2, u3 := n.moments(sideX, sets[sideX])
	v2, v3 := n.moments(sideY, sets[sideY])
	return max(n.guard(sets), n.tail(n.sumSquares(sets[sideX], sets[sideY]), float64(len(sets[sideX])*len(sets[sideY])), u2, u3, v2, v3))
}

// search returns the bimodules by name, starting from the smaller view.
func (n *naive) search() (map[string]Bimodule, SeedCounts) {
	p, q := len(n.r), len(n.r[0])
	found, covered := map[string]Bimodule{}, [2][]int32{}
	var counts SeedCounts
	order := []side{sideY, sideX}
	slices.SortStableFunc(order, func(a, b side) int { return cmp.Compare(len(n.views[a].Features), len(n.views[b].Features)) })
	for _, home := range order {
		for seed := range int32(len(n.views[home].Features)) {
			if n.options.SkipFound && slices.Contains(covered[home], seed) {
				counts.Skipped++
				continue
			}
			sets, failure := n.trajectory(home, seed, &counts)
			if failure != nil {
				*failure++
				continue
			}
			b := Bimodule{X: sets[sideX], Y: sets[sideY], Log10P: math.Log10(n.pValue(sets))}
			if b.Log10P >= math.Log10(n.options.Alpha/float64(p*q)) {
				counts.Filtered++
				continue
			}
			counts.Found++
			b.Seeds = found[nameOf(b)].Seeds + 1
			found[nameOf(b)] = b
			covered[sideX], covered[sideY] = append(covered[sideX], b.X...), append(covered[sideY], b.Y...)
		}
	}
	return found, counts
}

func nameOf(b Bimodule) string { return fmt.Sprint(b.X, b.Y) }
