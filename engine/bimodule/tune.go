package bimodule

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/engine/internal/kernel"
)

// Trial is the outcome of one search of half-permuted data.
type Trial struct {
	Alpha float64 `json:"alpha"`
	// EdgeError is the mean share of a bimodule's essential edges that touch a
	// permuted feature (equation 7), or 0 if there are no bimodules.
	EdgeError float64 `json:"edge_error"`
	// Bimodules counts the representatives.
	Bimodules int `json:"bimodules"`
}

// EdgeErrors permutes the samples of half of each view's features and searches
// the result at each α (section A.3). The permutation depends on the options'
// Seed and on run alone. It holds a copy of the data while it works.
func EdgeErrors(ctx context.Context, d *engine.Dataset, options Options, alphas []float64, run int, progress engine.Progress) ([]Trial, error) {
	if err := d.Check(); err != nil {
		return nil, err
	}
	half := *d
	rng := newRandom(options.Seed, halfStream, run)
	var permuted [2][]bool
	var samples []int
	for v, view := range []*engine.View{&half.X, &half.Y} {
		var features []int32
		features, permuted[v] = randomHalf(len(view.Features), rng)
		samples = permutationUnlike(d, samples, rng)
		var err error
		if *view, err = permute(ctx, d, *view, features, samples, nil); err != nil {
			return nil, err
		}
	}
	// The largest α goes first, so that its steps serve the others.
	order := kernel.Sequence(len(alphas))
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(alphas[b], alphas[a]) })
	searcher, trials := NewSearcher(&half, options.Memory), make([]Trial, len(alphas))
	searcher.headroom = 1
	for done, i := range order {
		options.Alpha = alphas[i]
		s, err := searcher.newSearch(ctx, options)
		if err != nil {
			return nil, err
		}
		s.countOnly, s.progress = true, progress.Span(float64(done)/float64(len(order)), float64(done+1)/float64(len(order)))
		result, err := s.complete(ctx)
		if err != nil {
			return nil, err
		}
		found := result.Representatives()
		trials[i] = Trial{Alpha: alphas[i], Bimodules: len(found)}
		for _, b := range found {
			trials[i].EdgeError += falseShare(&half, b, permuted) / float64(len(found))
		}
	}
	return trials, nil
}

// randomHalf picks half of some features, and marks them.
func randomHalf(count int, rng *rand.Rand) (features []int32, picked []bool) {
	features, picked = kernel.Sequence(count), make([]bool, count)
	rng.Shuffle(count, func(i, j int) { features[i], features[j] = features[j], features[i] })
	features = features[:count/2]
	for _, f := range features {
		picked[f] = true
	}
	return features, picked
}

// permutationUnlike draws an order of the samples that has little in common with
// another. A design may allow few, and two views moved alike would stay correlated.
func permutationUnlike(d *engine.Dataset, other []int, rng *rand.Rand) (order []int) {
	const tries, beyondChance = 50, 12
	for range tries {
		order = d.Permutation(rng)
		alike := 0
		for s, source := range other {
			if order[s] == source {
				alike++
			}
		}
		if alike <= max(beyondChance, len(order)/10) {
			break
		}
	}
	return order
}

func falseShare(d *engine.Dataset, b Bimodule, permuted [2][]bool) float64 {
	b.ConnectivityThreshold = connectivityThreshold(d.Correlations(b.X, b.Y), len(b.X), len(b.Y))
	edges, wrong := Edges(d, b), 0
	for _, e := range edges {
		if permuted[sideX][e.X] || permuted[sideY][e.Y] {
			wrong++
		}
	}
	return float64(wrong) / float64(len(edges))
}

// Tuning is edge error against α.
type Tuning struct {
	// Points ascend by α.
	Points []TuningPoint `json:"points"`
	// Recommended is the largest α up to which the mean edge error stays within
	// the target and at which bimodules were found, or 0 if there is none.
	Recommended float64 `json:"recommended"`
}

// TuningPoint sums up the trials at one α.
type TuningPoint struct {
	Alpha float64 `json:"alpha"`
	// Mean and SD are those of the edge error over the half-permutations.
	Mean float64 `json:"mean"`
	SD   float64 `json:"sd"`
	// Bimodules is the mean number found.
	Bimodules float64 `json:"bimodules"`
}

// SummariseTuning pools the results of [EdgeErrors] from several runs, and
// recommends an α for a target edge error, such as the paper's 0.05.
func SummariseTuning(runs [][]Trial, target float64) Tuning {
	trials := slices.Concat(runs...)
	slices.SortStableFunc(trials, func(a, b Trial) int { return cmp.Compare(a.Alpha, b.Alpha) })
	var tuning Tuning
	acceptable := true
	for len(trials) > 0 {
		point := TuningPoint{Alpha: trials[0].Alpha}
		var edgeErrors, counts []float64
		for ; len(trials) > 0 && trials[0].Alpha == point.Alpha; trials = trials[1:] {
			edgeErrors, counts = append(edgeErrors, trials[0].EdgeError), append(counts, float64(trials[0].Bimodules))
		}
		point.Mean, point.Bimodules = stat.Mean(edgeErrors, nil), stat.Mean(counts, nil)
		if len(edgeErrors) > 1 {
			point.SD = stat.StdDev(edgeErrors, nil)
		}
		if acceptable = acceptable && point.Mean <= target; acceptable && point.Bimodules > 0 {
			tuning.Recommended = point.Alpha
		}
		tuning.Points = append(tuning.Points, point)
	}
	return tuning
}
