package bimodule

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/stored"
	system "biview/internal/base/memory"
)

// A Searcher's steps also serve this many times the α that they were made for.
const searcherHeadroom = 2

// Searcher searches one data set any number of times. It keeps the steps that it
// has taken, so that another α or floor costs less. It is safe for concurrent use.
type Searcher struct {
	data *engine.Dataset
	// checkData is the data's Check, made once.
	checkData func() error
	headroom  float64
	cache     stepCache
	// grams and spaces hold working space.
	grams  sync.Pool
	spaces spaceStack
	// spareValues holds the copies of Y that shuffles have finished with.
	spareValues sync.Pool

	sumCacheBytes, partnerBytes int64

	prepared [2]*preparedView
	table    correlationTable
	// needsPrecision says that a search found the coarse screen to cost more than it saved.
	needsPrecision atomic.Bool

	mu sync.Mutex
	// seedFilter is the loosest complete one so far.
	seedFilter *seedFilter
}

// NewSearcher returns a Searcher whose caches take at most so many bytes. Zero
// allows half as much as the data takes, and at least 512 MiB.
func NewSearcher(d *engine.Dataset, memory int64) *Searcher {
	if memory <= 0 && d != nil {
		memory = max(512<<20, (stored.Bytes(d.X)+stored.Bytes(d.Y))/2)
	}
	// A search and its shuffles may each have caches at once, beside their results.
	memory = min(memory, system.Available()/3)
	s := &Searcher{
		data: d, checkData: sync.OnceValue(d.Check), headroom: searcherHeadroom,
		cache: stepCache{budget: memory / 4}, sumCacheBytes: memory / 16 * 5, partnerBytes: memory / 8,
	}
	if d != nil {
		s.prepared = [2]*preparedView{newPreparedView(d, d.X), newPreparedView(d, d.Y)}
	}
	return s
}

// oneOff returns a Searcher of the same data that does no work for the sake of later searches.
func (s *Searcher) oneOff(memory int64) *Searcher {
	own := NewSearcher(s.data, memory)
	own.checkData, own.prepared, own.headroom = s.checkData, s.prepared, 1
	own.cache.budget /= 4 // within one search, few steps come up twice
	return own
}

// Search finds the bimodules of a data set.
func Search(ctx context.Context, d *engine.Dataset, options Options, progress engine.Progress) (*Result, error) {
	return NewSearcher(d, options.Memory).SearchOnce(ctx, options, progress)
}

// SearchOnce is the function [Search]. It is quicker than [Searcher.Search], and
// leaves nothing for later searches and shuffles but the views' roundings.
func (s *Searcher) SearchOnce(ctx context.Context, options Options, progress engine.Progress) (*Result, error) {
	return s.oneOff(options.Memory).Search(ctx, options, progress)
}

// Search finds the bimodules of the Searcher's data set.
func (s *Searcher) Search(ctx context.Context, options Options, progress engine.Progress) (*Result, error) {
	return s.Stream(ctx, options, nil, progress)
}

// Stream is [Searcher.Search] for an impatient caller: while a search takes more
// than a second, it passes what it has so far to partial now and then.
func (s *Searcher) Stream(ctx context.Context, options Options, partial func(*Result), progress engine.Progress) (*Result, error) {
	run, err := s.newSearch(ctx, options)
	if err != nil {
		return nil, err
	}
	run.partial, run.progress = partial, progress
	return run.complete(ctx)
}

func (s *Searcher) check(o Options) error {
	if err := s.checkData(); err != nil {
		return err
	}
	switch {
	case len(s.data.X.Features) == 0 || len(s.data.Y.Features) == 0:
		return errors.New("a view has no features")
	case s.data.DegreesOfFreedom() < 3:
		return fmt.Errorf("%d samples leave %d degrees of freedom, and the search needs 3; use more samples or fewer covariates",
			len(s.data.Samples), s.data.DegreesOfFreedom())
	case !(o.Alpha > 0 && o.Alpha < 1):
		return fmt.Errorf("alpha is %g; it must lie between 0 and 1", o.Alpha)
	case !isShare(o.MinR):
		return fmt.Errorf("the floor on r is %g; it must be from 0 to 1", o.MinR)
	case !isShare(o.SeedFractionX) || !isShare(o.SeedFractionY):
		return errors.New("a seed fraction must be from 0 to 1")
	case o.Shard < 0 || o.Shards < 0 || o.Shard >= max(1, o.Shards):
		return fmt.Errorf("there is no shard %d of %d, counting from 0", o.Shard, o.Shards)
	case o.SkipFound && o.Shards > 1:
		return errors.New("a shard cannot skip features that other shards have found; drop one of the two options")
	}
	return o.PValues.Check()
}

func isShare(v float64) bool { return v >= 0 && v <= 1 }

func (s *Searcher) view(v side) engine.View {
	if v == sideX {
		return s.data.X
	}
	return s.data.Y
}

func (s *Searcher) features(v side) int { return len(s.view(v).Features) }

func (s *Searcher) smallerSide() side {
	if s.features(sideX) < s.features(sideY) {
		return sideX
	}
	return sideY
}

func (s *Searcher) vectors(v side, features []int32) kernel.Vectors {
	return stored.Vectors(s.view(v), features)
}

func (s *Searcher) borrowGram() (gram *kernel.Gram, release func()) {
	if gram, _ = s.grams.Get().(*kernel.Gram); gram == nil {
		gram = new(kernel.Gram)
	}
	return gram, func() { s.grams.Put(gram) }
}
