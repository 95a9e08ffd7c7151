// Package trait tests whether the scores of modules follow what is known of the
// samples, such as a dose, a genotype or a diet.
//
// The test is the F-test of a linear model of the score, with the dataset's
// covariates in it and under its design. Where the score or the trait is skewed,
// the p-value is raised to that over reorderings of the samples.
package trait

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"biview/engine"
	"biview/engine/internal/stats"
	"biview/internal/base/parallel"
)

// Trait is one thing known of the samples.
type Trait struct {
	// Values has one number for each sample of the dataset. NaN is a missing value.
	Values []float64
	// Groups says that the values are labels and not quantities.
	Groups bool
	// Subjects optionally names each sample's subject. A trait that is constant
	// within subjects is tested on their means.
	Subjects []string
}

// Association is the test of one score against one trait.
type Association struct {
	// Effect is the partial correlation of the score with a quantity, or with being
	// in the group of the higher label. For three or more groups it is the square
	// root of the share of variance that they explain, and has no sign. It is NaN
	// where there could be no test, as when the covariates explain the trait.
	Effect float64
	// Log10Q is Log10P adjusted over all the tests of a call by Benjamini and Hochberg's method.
	Log10P, Log10Q float64
	// Count is how many samples have the trait, or subjects if BySubject is set.
	Count     int
	BySubject bool
	// Ranked says that the score or the trait had outliers, and was replaced by the normal scores of its ranks.
	Ranked bool
}

// Test returns, for each score, its association with each trait. A score is a
// weighted sum of the dataset's features, such as package score makes.
func Test(ctx context.Context, d *engine.Dataset, scores [][]float64, traits []Trait) ([][]Association, error) {
	if err := check(d, scores, traits); err != nil {
		return nil, err
	}
	models := make([]*model, len(traits))
	if err := parallel.For(ctx, len(traits), func(t int) { models[t] = newModel(d, traits[t]) }); err != nil {
		return nil, err
	}
	var columns [][]float64
	for _, m := range models {
		columns = append(columns, m.columns...)
	}
	table := make([][]Association, len(scores))
	err := parallel.For(ctx, len(scores), func(i int) {
		score, whitened := d.Whiten(scores[i], columns)
		for _, m := range models {
			table[i] = append(table[i], m.test(score, whitened[:len(m.columns)]))
			whitened = whitened[len(m.columns):]
		}
	})
	if err != nil {
		return nil, err
	}
	adjust(table)
	return table, nil
}

func check(d *engine.Dataset, scores [][]float64, traits []Trait) error {
	if d == nil {
		return errors.New("the data set is nil")
	}
	// The features are not read, and checking them would take longer than the tests.
	samples := *d
	samples.X, samples.Y = engine.View{}, engine.View{}
	if err := samples.Check(); err != nil {
		return err
	}
	n := len(d.Samples)
	for i, score := range scores {
		if len(score) != n || slices.ContainsFunc(score, isMissing) {
			return fmt.Errorf("score %d must have a finite value for each of the %d samples", i, n)
		}
	}
	for i, t := range traits {
		if len(t.Values) != n || t.Subjects != nil && len(t.Subjects) != n {
			return fmt.Errorf("trait %d has %d values and %d subjects for %d samples", i, len(t.Values), len(t.Subjects), n)
		}
	}
	return nil
}

func isMissing(value float64) bool { return math.IsNaN(value) || math.IsInf(value, 0) }

// adjust fills in the q-values of the tests that could be made.
func adjust(table [][]Association) {
	var tested []*Association
	var logP []float64
	for _, row := range table {
		for t := range row {
			if !math.IsNaN(row[t].Effect) {
				tested, logP = append(tested, &row[t]), append(logP, row[t].Log10P*math.Ln10)
			}
		}
	}
	for i, logQ := range stats.AdjustLogP(logP, float64(len(logP))) {
		tested[i].Log10Q = max(tested[i].Log10P, logQ/math.Ln10)
	}
}
