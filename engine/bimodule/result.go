package bimodule

import "biview/engine"

// Options are the parameters of one search.
type Options struct {
	// Alpha is the false discovery rate of each step, between 0 and 1.
	Alpha float64
	// MinR keeps a feature only if its root mean square correlation with the
	// other side of the bimodule reaches it.
	MinR float64
	// CBCE follows the R package cbce where it departs from the paper.
	CBCE bool
	// SeedFractionX and SeedFractionY start from a random share of a view's
	// features (section A.2). Zero means all of them.
	SeedFractionX, SeedFractionY float64
	// SkipFound passes over seeds that lie in a bimodule already found (section A.2).
	SkipFound bool
	// Seed fixes the random choices.
	Seed uint64
	// Shard and Shards restrict the search to part Shard, counted from 0, of the
	// seeds cut into Shards parts. Zero Shards means all seeds. See [Merge].
	Shard, Shards int
	// Memory bounds the caches as in [NewSearcher]. A [Searcher] keeps its own bound.
	Memory int64
	// PValues chooses how p-values are computed. All shards of a search must agree on it.
	PValues engine.PValues
}

// Result is the outcome of a search.
type Result struct {
	// Bimodules holds every distinct bimodule, the most significant first.
	Bimodules []Bimodule `json:"bimodules"`
	// EffectiveNumber counts the bimodules with their overlap discounted (equation 4).
	EffectiveNumber float64 `json:"effective_number"`
	// Seeds says what became of each seed. A shard's counts mean something only in their sum.
	Seeds SeedCounts `json:"seeds"`
	// StrongestR is the largest |r| between the views. Where seeds of the smaller
	// view are left out, so are their correlations.
	StrongestR float64 `json:"strongest_r"`
	// DetectableR is the weakest |r| at which a lone pair of normal features would be reported.
	// Above 1, there are too few samples for any lone pair.
	DetectableR float64 `json:"detectable_r"`
}

// SeedCounts accounts for every seed of a search.
type SeedCounts struct {
	// Found seeds reached one of the result's bimodules.
	Found int `json:"found"`
	// Empty seeds came to a set with no significant partner.
	Empty int `json:"empty"`
	// TooLarge seeds grew past the size cap.
	TooLarge int `json:"too_large"`
	// Cycled seeds never settled.
	Cycled int `json:"cycled"`
	// Filtered seeds reached a bimodule that failed the Bonferroni filter.
	Filtered int `json:"filtered"`
	// Skipped seeds were passed over by [Options.SkipFound] or a seed fraction.
	Skipped int `json:"skipped"`
}

// Bimodule is a pair of feature sets, each of which is exactly the features
// significantly correlated with the other.
type Bimodule struct {
	// ID is the place in [Result.Bimodules], counted from 1.
	ID int `json:"id"`
	// X and Y are ascending indices into the views' features.
	X []int32 `json:"x"`
	Y []int32 `json:"y"`
	// Log10P is the p-value of the sum of squared correlations between X and Y.
	Log10P float64 `json:"log10_p"`
	// Strength is the root mean square of those correlations.
	Strength float64 `json:"strength"`
	// Seeds counts the seeds that led here.
	Seeds int `json:"seeds"`
	// Representative marks the one chosen from each cluster of overlapping bimodules.
	Representative bool `json:"representative"`
	// Fragile marks a bimodule that rests on three samples.
	Fragile bool `json:"fragile"`
	// ConnectivityThreshold is the largest |r| at which the edges still join all members.
	ConnectivityThreshold float64 `json:"connectivity_threshold"`
	// EssentialEdges counts the pairs whose |r| reaches ConnectivityThreshold.
	EssentialEdges int `json:"essential_edges"`
	// TreeMultiplicity is EssentialEdges over the edges of a spanning tree.
	TreeMultiplicity float64 `json:"tree_multiplicity"`
}

// Representatives returns the bimodules that stand for their clusters.
func (r *Result) Representatives() []Bimodule {
	var chosen []Bimodule
	for _, b := range r.Bimodules {
		if b.Representative {
			chosen = append(chosen, b)
		}
	}
	return chosen
}

func (b Bimodule) members() [2][]int32 { return [2][]int32{b.X, b.Y} }

// pairs is |A|·|B|.
func (b Bimodule) pairs() float64 { return float64(len(b.X)) * float64(len(b.Y)) }
