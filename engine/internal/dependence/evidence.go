package dependence

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"biview/engine/internal/kernel"
)

const (
	// leastExcess is the share of variance, or the autocorrelation, beyond chance that is worth a warning.
	leastExcess = 0.03
	// It must also exceed so many standard deviations of so many shuffles.
	deviations, shuffles = 3.5, 32
)

// Examples are some features of a view, held as one vector for each sample, with squares that add up to 1.
type Examples kernel.Vectors

// NewExamples takes features of unit length.
func NewExamples(features kernel.Vectors) Examples {
	return Examples(features.Transpose(make([]float64, len(features)*len(features[0])))).scaled()
}

func (e Examples) scaled() Examples {
	sum := 0.0
	for _, sample := range e {
		sum += floats.Dot(sample, sample)
	}
	for _, sample := range e {
		floats.Scale(1/math.Sqrt(max(sum, 1e-300)), sample)
	}
	return e
}

// Within returns the examples less the mean of each sample's group. The groups must hold every sample.
func (e Examples) Within(groups [][]int) Examples {
	within := Examples(kernel.Split(slices.Concat(e...), len(e[0])))
	for _, samples := range groups {
		sum := e.sum(samples)
		for _, s := range samples {
			floats.AddScaled(within[s], -1/float64(len(samples)), sum)
		}
	}
	return within.scaled()
}

// Without returns the examples less their regression on orthonormal columns.
func (e Examples) Without(columns [][]float64) Examples {
	rest := Examples(kernel.Split(slices.Concat(e...), len(e[0])))
	for _, column := range columns {
		slopes := e.weightedSum(column)
		for s, weight := range column {
			floats.AddScaled(rest[s], -weight, slopes)
		}
	}
	return rest.scaled()
}

func (e Examples) weightedSum(weights []float64) []float64 {
	sum := make([]float64, len(e[0]))
	for s, weight := range weights {
		floats.AddScaled(sum, weight, e[s])
	}
	return sum
}

func (e Examples) sum(samples []int) []float64 {
	sum := make([]float64, len(e[0]))
	for _, s := range samples {
		floats.Add(sum, e[s])
	}
	return sum
}

// GroupShare is the share of variance that lies between groups, beyond chance, or 0 if that is small or in doubt.
func (e Examples) GroupShare(groups [][]int) float64 {
	chance := float64(len(groups)-1) / float64(len(e)-1)
	return e.excess(nil, func(e Examples) float64 { return (e.between(groups) - chance) / (1 - chance) })
}

func (e Examples) between(groups [][]int) (share float64) {
	for _, samples := range groups {
		sum := e.sum(samples)
		share += floats.Dot(sum, sum) / float64(len(samples))
	}
	return share
}

// TrendShare is GroupShare for orthonormal columns that are orthogonal to the intercept.
func (e Examples) TrendShare(columns [][]float64) float64 {
	chance := float64(len(columns)) / float64(len(e)-1)
	return e.excess(nil, func(e Examples) float64 { return e.explained(columns) - chance })
}

func (e Examples) explained(columns [][]float64) (share float64) {
	for _, column := range columns {
		sum := e.weightedSum(column)
		share += floats.Dot(sum, sum)
	}
	return share
}

// Autocorrelation is how much more neighbours in a series resemble each other
// than any two of its samples, or 0 if that is small or in doubt.
func (e Examples) Autocorrelation(series [][]int) float64 {
	neighbours, chance := 0, 0.0
	for _, samples := range series {
		sum, squares := e.sum(samples), 0.0
		for _, s := range samples {
			squares += floats.Dot(e[s], e[s])
		}
		neighbours, chance = neighbours+len(samples)-1, chance+(floats.Dot(sum, sum)-squares)/float64(len(samples))
	}
	return e.excess(series, func(e Examples) (sum float64) {
		for _, samples := range series {
			for i := 1; i < len(samples); i++ {
				sum += floats.Dot(e[samples[i-1]], e[samples[i]])
			}
		}
		return (sum - chance) * float64(len(e)) / float64(max(neighbours, 1))
	})
}

// Resemblances holds the cosine between each sample of a series and the next.
func (e Examples) Resemblances(series []int) []float64 {
	cosines := make([]float64, len(series)-1)
	for i := range cosines {
		a, b := e[series[i]], e[series[i+1]]
		cosines[i] = floats.Dot(a, b) / math.Sqrt(max(floats.Dot(a, a)*floats.Dot(b, b), 1e-300))
	}
	return cosines
}

// excess returns a statistic whose mean under chance is 0, if it stands out
// from shuffles within groups, or of all samples if there are none. Features are
// correlated, so only shuffles show its spread.
func (e Examples) excess(groups [][]int, statistic func(Examples) float64) float64 {
	observed := statistic(e)
	if !(observed >= leastExcess) {
		return 0
	}
	if groups == nil {
		groups = (&Design{Samples: len(e)}).Series()
	}
	random, shuffled, chance := rand.New(rand.NewPCG(1, 1)), slices.Clone(e), make([]float64, shuffles)
	for run := range chance {
		for _, samples := range groups {
			random.Shuffle(len(samples), func(i, j int) {
				shuffled[samples[i]], shuffled[samples[j]] = shuffled[samples[j]], shuffled[samples[i]]
			})
		}
		chance[run] = statistic(shuffled)
	}
	if mean, sd := stat.MeanStdDev(chance, nil); observed <= mean+deviations*sd {
		return 0
	}
	return observed
}

// Steps cuts a series where its level changes, as it does in a file sorted by
// a few groups. It returns nil if a smooth trend, given as for TrendShare, fits better.
func (e Examples) Steps(series []int, trend [][]float64) [][]int {
	runs := [][]int{series}
	for range trend {
		best, at, most := -1, 0, 0.0
		for r, run := range runs {
			if cut, gain := e.bestCut(run); gain > most {
				best, at, most = r, cut, gain
			}
		}
		if best >= 0 {
			runs = slices.Replace(runs, best, best+1, runs[best][:at], runs[best][at:])
		}
	}
	if e.between(runs) <= e.explained(trend) {
		return nil
	}
	return runs
}

// bestCut is where two means explain most more than one does. Runs shorter than a handful could be subjects.
func (e Examples) bestCut(run []int) (cut int, gain float64) {
	const shortest = 6
	total, left, n := e.sum(run), make([]float64, len(e[0])), float64(len(run))
	for i, s := range run[:max(0, len(run)-shortest)] {
		floats.Add(left, e[s])
		floats.AddScaled(left, -1/n, total)
		if g := floats.Dot(left, left) * n / float64(i+1) / (n - float64(i+1)); i+1 >= shortest && g > gain {
			cut, gain = i+1, g
		}
	}
	return cut, gain
}
