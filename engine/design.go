package engine

import (
	"math/rand/v2"
	"slices"

	"biview/engine/internal/adjusted"
	"biview/engine/internal/dependence"
	"biview/engine/internal/kernel"
)

// DesignReport says how the samples were declared to be related.
type DesignReport struct {
	// Subject and Time name columns of [Report.SampleAnnotations], and Kinship a table.
	Subject  string `json:"subject,omitempty"`
	Subjects int    `json:"subjects,omitempty"`
	Time     string `json:"time,omitempty"`
	Kinship  string `json:"kinship,omitempty"`
	// TrendFreedom is the degrees of freedom that the shared course over time took,
	// and Cycles the periods of the cycles in it. Dates count in days.
	TrendFreedom int       `json:"trend_degrees_of_freedom,omitempty"`
	Cycles       []float64 `json:"cycles,omitempty"`
	X            Shares    `json:"x"`
	Y            Shares    `json:"y"`
}

// Shares is how dependent the median feature of a view was.
type Shares struct {
	// Subject and Kinship are shares of variance.
	Subject float64 `json:"subject"`
	Kinship float64 `json:"kinship"`
	// Autocorrelation is that of the rest, between samples the median gap apart.
	Autocorrelation float64 `json:"autocorrelation"`
}

// Permutation returns a random order of the samples that respects their design:
// whole subjects move, and a series shifts in a circle. With no design it is random.Perm.
func (d *Dataset) Permutation(random *rand.Rand) []int {
	return d.design().Permutation(random)
}

// Blocks parts the samples into groups to be resampled or held out together:
// subjects, runs of a series, or with no design single samples.
func (d *Dataset) Blocks() [][]int { return d.design().Blocks() }

// IsWhitened reports whether the features were whitened, as they are under a design.
func (d *Dataset) IsWhitened() bool { return d.model != nil }

func (d *Dataset) design() *dependence.Design {
	if d.model == nil {
		return &dependence.Design{Samples: len(d.Samples)}
	}
	return d.model.Design
}

// Whiten prepares the regression of a score, made from d's features, on columns
// that hold a value for each sample as it was measured. It returns new vectors
// that are orthogonal to d.Removed and in which the samples are independent, so
// that the usual tests hold with [Dataset.DegreesOfFreedom]. It returns nil if a size is wrong.
func (d *Dataset) Whiten(score []float64, columns [][]float64) ([]float64, [][]float64) {
	all := append(kernel.Vectors{score}, columns...)
	if d.checkSizes() != nil || slices.ContainsFunc(all, func(v []float64) bool { return len(v) != len(d.Samples) }) {
		return nil, nil
	}
	all = cloneAll(all)
	for _, vector := range all {
		adjusted.Project(vector, d.Removed)
	}
	if d.model != nil {
		d.model.WhitenRegression(all[0], all[1:])
	}
	return all[0], all[1:]
}

func cloneAll(vectors kernel.Vectors) kernel.Vectors {
	clones := make(kernel.Vectors, len(vectors))
	for i, vector := range vectors {
		clones[i] = slices.Clone(vector)
	}
	return clones
}
