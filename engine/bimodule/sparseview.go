package bimodule

import (
	"context"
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
	// The guard's sums are completed if that takes no more than so many values and products.
	mostValues, mostProducts float64
	// mostTabled is the most pairs whose correlations are kept.
	mostTabled int
}

var defaultSparseLimits = sparseLimits{boundsAbove: 1024, mostExact: 4096, mostValues: 1 << 23, mostProducts: 3e10, mostTabled: 1 << 24}

// mostRemembered bounds the sets whose moments are kept.
const mostRemembered = 1 << 16

// sparseView is what a search of many samples knows of one view, which may itself be dense.
// Each part is made when it is first needed.
type sparseView struct {
	*sparse.Set
	sparseLimits
	freedom      int
	permutations *null.Permutations
	shapes       []atomic.Pointer[featureShape]

	// building guards gram and spectrum.
	building sync.Mutex
	gram     *sparse.Gram
	spectrum *sparse.Spectrum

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
	if v.moments == nil || len(v.moments) == mostRemembered {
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

// completeSums leaves the sums incomplete if the set is too large.
func (v *sparseView) completeSums(of *set) kernel.SampleSums {
	sums := v.sampleSums(of)
	if sums.Complete || !v.canComplete(len(of.members), v.Samples()) {
		return sums
	}
	sums = completeSumsOf(v.Pick(of.members))
	v.remember(of, func(m *setMoments) { m.sums = &sums })
	return sums
}

func (l sparseLimits) canComplete(features, samples int) bool {
	a, n := float64(features), float64(samples)
	return features <= l.mostExact && a*n <= l.mostValues && min(a*a*a*n/6, a*n*n/2) <= l.mostProducts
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

// readySpectrum must come before [sparseView.spectrum] is used.
func (v *sparseView) readySpectrum(ctx context.Context) error {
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

// withGrams calls do for each set, from any goroutine, with a Gram matrix that holds its members.
// Neighbouring sets share one, so they should be alike.
func (v *sparseView) withGrams(ctx context.Context, sets []*set, do func(i int, gram *sparse.Gram)) error {
	most := v.mostExact * 3 / 2
	for first := 0; first < len(sets); {
		union, end := unionOfFirst(sets[first:], v.Features(), most)
		v.building.Lock()
		gram, err := v.gram.With(ctx, union, most)
		if err == nil {
			v.gram = gram
		}
		v.building.Unlock()
		if err != nil {
			return err
		}
		if err := parallel.For(ctx, end, func(i int) { do(first+i, gram) }); err != nil {
			return err
		}
		first += end
	}
	return nil
}

// unionOfFirst joins as many of the sets as have no more than most members in all, and at least one.
func unionOfFirst(sets []*set, features, most int) (union []int32, joined int) {
	present := make([]bool, features)
	for i, s := range sets {
		before := len(union)
		for _, m := range s.members {
			if !present[m] {
				present[m], union = true, append(union, m)
			}
		}
		if i > 0 && len(union) > most {
			return union[:before], i
		}
	}
	return union, len(sets)
}

// traces returns a set's, whose members the Gram matrix holds.
func (v *sparseView) traces(ctx context.Context, of *set, gram *sparse.Gram) null.Traces {
	traces := v.known(of).traces
	if traces.Size == 0 {
		traces = null.Traces{Size: float64(len(of.members)), Square: gram.Square(of.members), Cube: gram.Cube(ctx, of.members)}
		if ctx.Err() == nil {
			v.remember(of, func(m *setMoments) { m.traces = traces })
		}
	}
	return traces
}
