package bimodule

import (
	"context"
	"slices"

	"biview/engine/internal/null"
)

// sparseTest is the step-up procedure for one set, given its exact T with every feature of the other view.
type sparseTest struct {
	from       *set
	own, other *sparseView
	thresholds *rejectionThresholds
	guarded    bool
	sums       []float64
	// rejected ascend. They hold once the test is settled.
	rejected []int32
}

// settleWithoutGram reports whether the test could be settled with no correlations among the set's members.
func (t *sparseTest) settleWithoutGram(ctx context.Context) bool {
	size := len(t.from.members)
	if size == 1 {
		t.settle(ctx, null.OneFeature)
		return true
	}
	if traces := t.own.known(t.from).traces; traces.Size > 0 {
		t.settle(ctx, traces)
		return true
	}
	if size <= t.own.boundsAbove {
		return false
	}
	outline := t.own.spectrum.Outline(t.from.members, 0)
	if size <= t.own.mostExact {
		return t.settleWithin(outline)
	}
	_, wide := outline.Extremes(t.own.freedom)
	if t.rejected = t.rejectedUnder(wide); !t.guardSpares(outline) {
		t.settle(ctx, wide)
	}
	return true
}

// settleWithin reports whether the same features are rejected for any set within the outline.
func (t *sparseTest) settleWithin(outline null.Outline) bool {
	narrow, wide := outline.Extremes(t.own.freedom)
	if t.thresholds.level > null.SkewnessLengthensBelow || narrow.Square <= narrow.Size*narrow.Size/float64(t.own.freedom)*(1+1e-6) {
		return false
	}
	t.rejected = t.rejectedUnder(wide)
	return len(t.rejected) == len(t.rejectedUnder(narrow)) && t.guardSpares(outline)
}

// guardSpares reports whether the guard surely leaves all of the rejected.
func (t *sparseTest) guardSpares(outline null.Outline) bool {
	if !t.guarded || len(t.rejected) == 0 {
		return true
	}
	p, logP := t.own.permutations, t.thresholds.logP(len(t.rejected))
	var partners *null.Partners
	for _, f := range t.rejected {
		shape := t.other.shape(f)
		if p.TailBound(outline, shape.outline, t.sums[f]) <= logP {
			continue
		}
		if partners == nil {
			partners = new(p.PartnersWithin(outline, t.own.sampleSums(t.from)))
		}
		if partners.Guard(&shape.Feature).Applies() {
			return false
		}
	}
	return true
}

func (t *sparseTest) stepOf(traces null.Traces) *step {
	if traces.Size == 1 {
		return &step{terms: 1}
	}
	return &step{terms: int(traces.Size), null: null.Normal(traces, null.OneFeature, t.own.freedom)}
}

// rejectedUnder returns the features that normal theory rejects.
func (t *sparseTest) rejectedUnder(traces null.Traces) (features []int32) {
	s := t.stepOf(traces)
	loosest := t.thresholds.threshold(s, len(t.sums))
	for f, sum := range t.sums {
		if sum >= loosest {
			features = append(features, int32(f))
		}
	}
	return t.stepUp(s, features)
}

func (t *sparseTest) stepUp(s *step, features []int32) []int32 {
	for before := 0; len(features) > 0 && len(features) != before; {
		before = len(features)
		features = t.reaching(features, t.thresholds.threshold(s, before))
	}
	return features
}

// reaching drops from features, in place, those whose T is below least.
func (t *sparseTest) reaching(features []int32, least float64) []int32 {
	return slices.DeleteFunc(features, func(f int32) bool { return t.sums[f] < least })
}

// settle tests with the given traces. The guard's sums are made more exact only while their bounds leave
// a doubt. If a set is too large for that, the doubtful features are not rejected.
func (t *sparseTest) settle(ctx context.Context, traces null.Traces) {
	if t.rejected = t.rejectedUnder(traces); !t.guarded || len(t.rejected) == 0 {
		return
	}
	p, normal, size := t.own.permutations, t.rejected, len(t.from.members)
	if size == 1 {
		t.rejected = t.guard(normal, traces, &t.own.shape(t.from.members[0]).partners, exactTail)
		return
	}
	isClear := func(of null.Set) bool {
		partners := p.Partners(of)
		mildest := partners.Mildest()
		t.rejected = t.guard(normal, traces, &partners, func(g null.Guard, _ *null.Feature, sum float64) float64 { return g.LogTailCeiling(sum) })
		// As the third moment grows, a tail rises and may then fall, so it is least at one end.
		return len(t.rejected) == len(normal) || len(t.rejected) == len(t.guard(normal, traces, &partners, func(g null.Guard, f *null.Feature, sum float64) float64 {
			return min(g.LogTail(sum), mildest.Guard(f).LogTail(sum))
		}))
	}
	sums := t.own.sampleSums(t.from)
	if !sums.Complete {
		if isClear(p.Set(traces, sums)) {
			return
		}
		if !t.own.usesTriples(size) && t.own.canWeigh(size) && isClear(p.SetLackingCubes(traces, t.own.Pick(t.from.members).WeightedSums(ctx))) {
			return
		}
		sums = t.own.completeSums(ctx, t.from)
	}
	if sums.Complete {
		t.rejected = t.guard(normal, traces, new(p.Partners(p.Set(traces, sums))), exactTail)
	}
}

// guardTail is a log p-value for a feature, given its guard.
type guardTail func(g null.Guard, f *null.Feature, sum float64) float64

func exactTail(g null.Guard, _ *null.Feature, sum float64) float64 { return g.LogTail(sum) }

// guard returns those of the features that normal theory rejects which the guard rejects too.
func (t *sparseTest) guard(normal []int32, traces null.Traces, partners *null.Partners, logTail guardTail) []int32 {
	s, strictest, suspects := t.stepOf(traces), t.thresholds.logP(1), map[int32]float64{}
	for _, f := range normal {
		feature := &t.other.shape(f).Feature
		if g := partners.Guard(feature); g.Applies() && g.LogTailBound(t.sums[f]) > strictest {
			suspects[f] = logTail(g, feature, t.sums[f])
		}
	}
	rejected := slices.Clone(normal)
	for before := 0; len(suspects) > 0 && len(rejected) > 0 && len(rejected) != before; {
		before = len(rejected)
		logP := t.thresholds.logP(before)
		rejected = t.stepUp(s, slices.DeleteFunc(rejected, func(f int32) bool {
			guarded, suspect := suspects[f]
			return suspect && guarded > logP
		}))
	}
	return rejected
}
