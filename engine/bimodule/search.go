package bimodule

import (
	"context"
	"math"
	"slices"
	"time"

	"biview/engine"
	"biview/engine/internal/null"
	"biview/engine/internal/stats"
	"biview/internal/base/parallel"
)

// search is the state of one run over the seeds.
type search struct {
	stepper
	options  Options
	maxSize  float64
	progress engine.Progress
	partial  func(*Result)
	// countOnly leaves out of each bimodule's description what a count does not need.
	countOnly bool

	seeds [2][]int32
	// pendingFilter is the seed filter that the smaller view's first steps are making, if any.
	pendingFilter *seedFilter
	// covered marks the members of bimodules found, for [Options.SkipFound].
	covered [2][]bool
	// ends holds each fixed point reached, or nil for one that was filtered out.
	ends      map[[2]digest]*Bimodule
	counts    SeedCounts
	strongest float64

	// stepped and finished are the shares of the seeds that have taken their first
	// step and have finished.
	stepped, finished    float64
	started, lastPreview time.Time
	maxConcurrent        int
}

func (s *Searcher) newSearch(ctx context.Context, options Options) (*search, error) {
	if err := s.check(options); err != nil {
		return nil, err
	}
	p, q, freedom := s.features(sideX), s.features(sideY), s.data.DegreesOfFreedom()
	run := &search{
		stepper: stepper{
			Searcher: s, minR: options.MinR, shard: shard{options.Shard, max(1, options.Shards)},
			rowOf: slices.Repeat([]int32{-1}, max(p, q)), stripes: make([]stripe, 4*parallel.Workers()),
		},
		options: options, maxSize: sizeCap, ends: map[[2]digest]*Bimodule{},
		started: time.Now(), lastPreview: time.Now(), maxConcurrent: max(1, maxMembers/max(p, q)),
	}
	if options.PValues == engine.PermutationPValues {
		run.permutations = null.NewPermutations(len(s.data.Samples), freedom)
	}
	if run.sparse = s.sparseViews(); run.sparse == nil {
		if err := run.readyScreens(ctx); err != nil {
			return nil, err
		}
	}
	if options.CBCE {
		run.maxSize = math.Sqrt(float64(p)*float64(q)) / 2
	}
	for v := range side(2) {
		run.sumCaches[v] = newSumCache(s.features(v), s.features(v.other()), s.sumCacheBytes)
		run.covered[v] = make([]bool, s.features(v))
		run.thresholds[v] = newRejectionThresholds(options.Alpha, options.CBCE, s.features(v.other()), freedom)
		run.screenThresholds[v] = newRejectionThresholds(options.Alpha*s.headroom, options.CBCE, s.features(v.other()), freedom)
	}
	return run, nil
}

// readyScreens also describes every feature to the guard, if there is one.
func (s *search) readyScreens(ctx context.Context) (err error) {
	err = s.chooseScreens(ctx)
	for v, view := range s.prepared {
		if err == nil && s.permutations != nil {
			s.shapes[v], err = view.describeShapes(ctx, s.permutations)
		}
	}
	return err
}

func (s *search) complete(ctx context.Context) (*Result, error) {
	defer s.spaces.free()
	if s.sparse != nil {
		const tableShare = 0.2
		if err := s.sparse.fill(ctx, s.progress.Span(0, tableShare)); err != nil {
			return nil, err
		}
		s.progress = s.progress.Span(tableShare, 1)
	}
	s.assignSeeds()
	if err := s.runSeeds(ctx); err != nil {
		return nil, err
	}
	if err := s.confirmStrongest(ctx); err != nil {
		return nil, err
	}
	s.progress.Report(1)
	return s.result(), nil
}

// logCutoff is the Bonferroni filter, α/(p·q) (sections 2.4 and C.2).
func (s *search) logCutoff() float64 {
	p, q := float64(s.features(sideX)), float64(s.features(sideY))
	return logUnlessTiny(s.options.Alpha/p/q, math.Log(s.options.Alpha)-math.Log(p*q))
}

func (s *search) result() *Result {
	r := &Result{Seeds: s.counts, StrongestR: math.Sqrt(min(1, s.strongest)), DetectableR: s.detectable()}
	for _, b := range s.ends {
		if b != nil && b.Seeds > 0 {
			r.Bimodules = append(r.Bimodules, *b)
		}
	}
	r.rank(s.options)
	return r
}

// detectable is the weakest |r| at which a lone pair passes both steps and the
// filter. Above 1, no lone pair can.
func (s *search) detectable() float64 {
	f := s.data.DegreesOfFreedom()
	stepping := stats.CorrelationQuantile(min(s.thresholds[sideX].logP(1), s.thresholds[sideY].logP(1)), f)
	return math.Sqrt(max(stepping, null.Normal(null.OneFeature, null.OneFeature, f).Quantile(s.logCutoff())))
}

// report passes on progress, with part of the current trajectories done. First steps
// and trajectories each take about half of the time.
func (s *search) report(running float64) {
	s.progress.Report(min(1, (s.stepped+s.finished+running)/2))
}

// previewInterval is how long Stream's caller waits for more: a second at first, and
// then longer, since many small groups share less work than one large one.
func (s *search) previewInterval() time.Duration {
	return max(time.Second, s.lastPreview.Sub(s.started))
}

func (s *search) previewIsDue() bool {
	return s.partial != nil && time.Since(s.lastPreview) > s.previewInterval()
}
