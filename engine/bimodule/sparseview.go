package bimodule

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/engine/internal/scratch"
	"biview/engine/internal/sparse"
)

// sparseLimits say which sets are measured exactly. They are fixed, as results depend on them.
type sparseLimits struct {
	// Bounds on the traces are tried first for sets of more than boundsAbove features,
	// and are all that is known of those with more than mostExact.
	boundsAbove, mostExact int
	// mostInGram is the most features whose correlations with each other are kept.
	mostInGram int
	// The guard's sums are completed if that takes no more than so many values and products,
	// or so many products that serve every set of the view.
	mostValues, mostProducts, mostSharedProducts float64
	// mostTabled is the most pairs whose correlations are kept.
	mostTabled int
}

func sparseLimitsFor(samples int) sparseLimits {
	const manySamples = 1 << 15
	limits := sparseLimits{
		boundsAbove: 1024, mostExact: 4096, mostValues: 1 << 23, mostProducts: 3e10, mostSharedProducts: 6e11, mostTabled: sparse.MostTabled,
		// A row costs more to compute again the more samples there are, and the data then take more room themselves.
		mostInGram: min(max(5120, samples/8), 12288),
	}
	if samples > manySamples {
		// Here faint links are significant, so that seeds pass through thousands of large sets.
		limits.mostExact = limits.boundsAbove
	}
	return limits
}

// mostSetMoments bounds the sets whose moments are kept.
const mostSetMoments = 1 << 16

// sparseView is what a search of many samples knows of one view, which may itself be dense.
// Each part is made when it is first needed.
type sparseView struct {
	*sparse.Set
	sparseLimits
	freedom      int
	permutations *null.Permutations
	shapes       []atomic.Pointer[featureShape]

	// building guards what follows.
	building sync.Mutex
	gram     *sparse.Gram
	spectrum *sparse.Spectrum
	triples  *sparse.Triples

	mu      sync.Mutex
	moments map[digest]setMoments
}

// featureShape describes one feature to the guard and to the test of fragility.
type featureShape struct {
	null.Feature
	partners null.Partners
	outline  null.Outline
	peak     float64
}

// setMoments is what has been measured of a set. What has not is zero.
type setMoments struct {
	traces null.Traces
	sums   *kernel.SampleSums
}

func newSparseView(source kernel.Source, freedom int, limits sparseLimits) *sparseView {
	features := sparse.Of(source, kernel.Sequence(source.Features()))
	return &sparseView{
		Set: features, sparseLimits: limits, freedom: freedom, permutations: null.NewPermutations(source.Samples(), freedom),
		shapes: make([]atomic.Pointer[featureShape], source.Features()), gram: sparse.NewGram(features),
	}
}

func (v *sparseView) shape(feature int32) *featureShape {
	if known := v.shapes[feature].Load(); known != nil {
		return known
	}
	room := scratch.Borrow()
	defer room.Release()
	values, squares := v.Feature(room.Take(v.Samples()), int(feature)), room.Take(v.Samples())
	for i, value := range values {
		squares[i] = value * value
	}
	s := &featureShape{partners: v.permutations.PairPartners(values), outline: null.OneFeature.Outline(), peak: sumOfLargest(squares)}
	s.Feature, s.outline.Diagonal = s.partners.Own(), null.DiagonalUnder(squares)
	v.shapes[feature].Store(s)
	return s
}

func (v *sparseView) known(of *set) setMoments {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.moments[of.id]
}

func (v *sparseView) remember(of *set, change func(*setMoments)) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.moments == nil || len(v.moments) == mostSetMoments {
		v.moments = map[digest]setMoments{}
	}
	m := v.moments[of.id]
	change(&m)
	v.moments[of.id] = m
}

// sampleSums returns a set's, which may be incomplete.
func (v *sparseView) sampleSums(of *set) kernel.SampleSums {
	if known := v.known(of).sums; known != nil {
		return *known
	}
	room := scratch.Borrow()
	defer room.Release()
	sums := null.DiagonalSums(v.Pick(of.members).Diagonal(room.Take(v.Samples())))
	v.remember(of, func(m *setMoments) { m.sums = &sums })
	return sums
}

// completeSums leaves the sums incomplete if the set is too large, or the context ends.
func (v *sparseView) completeSums(ctx context.Context, of *set) kernel.SampleSums {
	sums := v.sampleSums(of)
	a, n := float64(len(of.members)), float64(v.Samples())
	switch {
	case sums.Complete:
		return sums
	case v.usesTriples(len(of.members)):
		triples, err := v.readyTriples(ctx)
		if err != nil {
			return sums
		}
		sums = triples.SampleSums(of.members)
	case len(of.members) <= v.mostExact && a*n <= v.mostValues && min(a*a*a*n/6, a*n*n/2) <= v.mostProducts:
		sums = completeSumsOf(v.Pick(of.members))
	}
	v.remember(of, func(m *setMoments) { m.sums = &sums })
	return sums
}

func (v *sparseView) usesTriples(members int) bool {
	// Fewer features cost little by themselves, and shuffles seldom have more.
	const leastMembers, mostFeatures = 16, 256
	p := float64(v.Features())
	return members >= leastMembers && p <= mostFeatures && p*p*p*float64(v.Samples())/6 <= v.mostSharedProducts
}

// canWeigh says that a set is small enough for [sparse.Set.WeightedSums].
func (v *sparseView) canWeigh(members int) bool {
	return members <= v.mostExact && float64(members*v.Samples()) <= 8*v.mostValues
}

func (v *sparseView) readyTriples(ctx context.Context) (_ *sparse.Triples, err error) {
	v.building.Lock()
	defer v.building.Unlock()
	if v.triples == nil {
		v.triples, err = sparse.NewTriples(ctx, v.Set)
	}
	return v.triples, err
}

func completeSumsOf(features *sparse.Set) kernel.SampleSums {
	room := scratch.Borrow()
	defer room.Release()
	vectors := room.Vectors(features.Features(), features.Samples())
	for k, space := range vectors {
		vectors[k] = features.Feature(space, k)
	}
	return null.CompleteSums(vectors)
}

// readySpectrumFor makes the spectrum if any of the sets has more than so many members.
func (v *sparseView) readySpectrumFor(ctx context.Context, sets []*set, most int) error {
	if !slices.ContainsFunc(sets, func(s *set) bool { return len(s.members) > most }) {
		return nil
	}
	v.building.Lock()
	defer v.building.Unlock()
	if v.spectrum == nil {
		spectrum, err := sparse.NewSpectrum(ctx, v.Set)
		if err != nil {
			return err
		}
		v.spectrum = spectrum
	}
	return nil
}
