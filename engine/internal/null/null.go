// Package null has the null distribution of T, the sum of squared correlations
// between two sets of features (Dewaskar and others, 2023, section 2.2).
package null

// Distribution is how T varies when the two sets are independent.
type Distribution interface {
	// LogTail is log P(T ≥ t).
	LogTail(t float64) float64
	// Quantile is the least T whose log p-value is at most logP.
	Quantile(logP float64) float64
}
