// Package bimodule finds groups of features in one view that are correlated, in
// aggregate, with groups in the other. It implements the Bimodule Search
// Procedure of Dewaskar, Palowitch, He, Love and Nobel, "Finding groups of
// cross-correlated features in bi-view data", Journal of Machine Learning
// Research 24 (2023), whose section and equation numbers the comments use.
//
// A step takes a set of features to the features of the other view that are
// significantly correlated with it. From each seed, a trajectory repeats steps until
// the two sets reproduce each other.
//
// P-values are the paper's, which assume normal features, unless [Options.PValues]
// asks for those that also hold on sparse and skewed ones.
//
// Steps are computed in batches, so that similar sets share their correlations.
// A screen in 8 or 16 bits with a proven error bound decides the clear cases and
// float64 decides the rest, so the result is that of a float64 computation.
package bimodule
