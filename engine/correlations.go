package engine

import "biview/engine/internal/kernel"

// Correlations returns the correlations between the features of X and of Y at
// the given indices, one row of len(y) for each of x. Nil means every feature.
// It returns nil if an index is out of range or d's sizes disagree; see [Dataset.Check].
func (d *Dataset) Correlations(x, y []int32) []float64 {
	if d.checkSizes() != nil || !d.X.has(x) || !d.Y.has(y) {
		return nil
	}
	rows, columns := d.vectors(d.X, x), d.vectors(d.Y, y)
	r := make([]float64, len(rows)*len(columns))
	kernel.Dots(r, rows, columns)
	for i, v := range r {
		if v > 1 || v < -1 {
			r[i] = max(-1, min(1, v))
		}
	}
	return r
}

func (d *Dataset) vectors(v View, features []int32) kernel.Vectors {
	if features == nil {
		return kernel.Split(v.Values, len(d.Samples))
	}
	return kernel.Select(v.Values, len(d.Samples), features)
}
