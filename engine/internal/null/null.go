// Package null has the null distribution of T, the sum of squared correlations
// between two sets of features (Dewaskar and others, 2023, section 2.2).
//
// [Normal] is the paper's, for normal features. [Permutations] guards it on any
// others: a p-value is the larger of normal theory's and the guard's.
package null

// Distribution is how T varies when the two sets are independent.
type Distribution interface {
	// LogTail is log P(T ≥ t).
	LogTail(t float64) float64
}

// moments are T's mean and its second and third central moments.
type moments struct{ mean, variance, third float64 }
