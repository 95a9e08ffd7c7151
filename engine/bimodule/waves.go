package bimodule

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"biview/internal/base/parallel"
)

const (
	// maxVolume bounds the members of all sets held at once, and so the memory.
	maxVolume = 24 << 20
	// maxWalksAtOnce is enough for walks to share nearly all the work that they can.
	maxWalksAtOnce = 16384
)

// wave is seeds that have taken their first step and wait to walk on together.
type wave struct {
	walks   []*walk
	byFirst map[digest]*walk
	volume  int
	// share is its part of the whole search.
	share float64
	// order lists the seeds as they came, each with its walk, or nil if it stepped to nothing.
	order []start
}

type start struct {
	side    side
	feature int32
	walk    *walk
}

func (w *wave) add(v side, seed int32, first *set) {
	if first != nil && !first.empty() && w.byFirst[first.id] == nil {
		if w.byFirst == nil {
			w.byFirst = map[digest]*walk{}
		}
		w.byFirst[first.id] = &walk{home: v, next: first}
		w.walks = append(w.walks, w.byFirst[first.id])
		w.volume += len(first.members)
	}
	next := start{side: v, feature: seed}
	if first != nil && !first.empty() {
		next.walk = w.byFirst[first.id]
		next.walk.seeds = append(next.walk.seeds, seed)
	}
	w.order = append(w.order, next)
}

// runWaves takes every seed to its end, those of the smaller view first.
func (s *search) runWaves(ctx context.Context) error {
	var current wave
	small := s.smallerSide()
	known := s.beginMirror()
	for _, v := range []side{small, small.other()} {
		var proof *mirror
		if v != small {
			proof = s.endMirror(known)
		}
		for seeds := s.seeds[v]; len(seeds) > 0; {
			taken, err := s.firstSteps(ctx, &current, v, seeds, proof)
			if err != nil {
				return err
			}
			seeds = seeds[taken:]
			share := float64(taken) / float64(2*len(s.seeds[v]))
			s.stepped, current.share = s.stepped+share, current.share+share
			s.report(0)
			if s.isFull(&current) {
				if err := s.finishWave(ctx, &current); err != nil {
					return err
				}
				current = wave{}
			}
		}
	}
	return s.finishWave(ctx, &current)
}

func (s *search) isFull(w *wave) bool {
	if s.options.SkipFound {
		// Seeds can be skipped only for what earlier waves found.
		return w.share >= s.walked
	}
	return w.volume > maxVolume || s.isAwaited()
}

// firstSteps adds to the wave a batch's worth of seeds from the start of the
// list, and says how many that was.
func (s *search) firstSteps(ctx context.Context, w *wave, v side, seeds []int32, proof *mirror) (int, error) {
	var singles []*set
	taken := 0
	for ; taken < len(seeds) && len(singles) < s.singlesAtOnce(v); taken++ {
		if seed := seeds[taken]; !s.covered[v][seed] && (proof == nil || !proof.rulesOut(seed)) {
			singles = append(singles, newSet(v, seeds[taken:taken+1]))
		}
	}
	var outcomes []outcome
	if len(singles) > 0 {
		var err error
		if outcomes, err = s.take(ctx, singles, s.building); err != nil {
			return 0, err
		}
	}
	for _, seed := range seeds[:taken] {
		var first outcome
		if len(singles) > 0 && singles[0].members[0] == seed {
			first, singles, outcomes = outcomes[0], singles[1:], outcomes[1:]
		}
		s.strongest = max(s.strongest, first.strongest)
		if s.follows(v) {
			if first.to == nil || first.to.empty() || first.foreign {
				continue
			}
			s.counts.Empty--
		}
		w.add(v, seed, first.to)
	}
	return taken, nil
}

// singlesAtOnce is a full batch, unless its first steps could outgrow the memory.
func (s *search) singlesAtOnce(v side) int {
	return min(batchSets/2, max(96, 4*maxVolume/s.features(v.other())))
}

// finishWave takes the wave's walks to their ends, as many at once as memory allows.
func (s *search) finishWave(ctx context.Context, w *wave) error {
	s.gatherRelatives(w.walks)
	for walks := w.walks; len(walks) > 0; {
		some := s.fitShelves(walks[:min(len(walks), s.walksAtOnce)])
		walks = walks[len(some):]
		share, left := w.share*float64(len(some))/float64(len(w.walks)), 1.0
		volume, err := s.finishWalks(ctx, some, func() {
			left *= 0.7
			s.report(share * (1 - left))
		})
		if err != nil {
			return err
		}
		if len(some) == s.walksAtOnce || volume > maxVolume {
			growth := math.Min(8, maxVolume/float64(volume+1))
			s.walksAtOnce = min(maxWalksAtOnce, max(1, int(growth*float64(len(some)))))
		}
		if err := s.describeEnds(ctx, some); err != nil {
			return err
		}
		s.walked += share
		if !s.options.SkipFound {
			s.countWalks(some)
		}
		s.show(len(walks) == 0)
	}
	if len(w.walks) == 0 {
		s.walked += w.share
	}
	s.countSeeds(w)
	return nil
}

// fitShelves returns as many whole families from the start of the walks as are
// likely to fit the shelves, and at least one.
func (s *search) fitShelves(walks []*walk) []*walk {
	met, fitting := [2]map[int32]bool{{}, {}}, 0
	for i, w := range walks {
		if i > 0 && w.family != walks[i-1].family {
			fitting = i
		}
		v := w.next.side
		slots := s.shelfSlots(v)
		if slots == s.features(v) || slots < leastUsefulShelf {
			continue
		}
		for _, f := range w.next.members {
			met[v][f] = true
		}
		// Later rounds bring in more features.
		if fitting > 0 && len(met[v]) > slots*2/3 {
			return walks[:fitting]
		}
	}
	return walks
}

// show passes the bimodules so far to Stream's caller, if it has waited long enough.
func (s *search) show(waveEnded bool) {
	if s.isAwaited() && (waveEnded || len(s.ends) > 0) {
		s.partial(s.result())
		s.lastShown = time.Now()
	}
}

// gatherRelatives orders walks so that those bound for the same bimodule are
// mostly neighbours, whichever view they start from.
func (s *search) gatherRelatives(walks []*walk) {
	small := s.smallerSide()
	var firsts []*set
	for _, w := range walks {
		if w.home != small {
			firsts = append(firsts, w.next)
		}
	}
	anchors, families := findFamilies(firsts, s.features(small))
	for _, w := range walks {
		if w.home == small {
			w.family = families[w.seeds[0]]
		} else {
			w.family, anchors = families[anchors[0]], anchors[1:]
		}
	}
	slices.SortStableFunc(walks, func(a, b *walk) int { return cmp.Compare(a.family, b.family) })
}

// describeEnds describes the fixed points that no earlier walk reached, and lets the walks' sets go.
func (s *search) describeEnds(ctx context.Context, walks []*walk) error {
	var fresh []pair
	for _, w := range walks {
		if w.fate == settled {
			if _, known := s.ends[w.last.id()]; !known {
				s.ends[w.last.id()] = nil
				fresh = append(fresh, w.last)
			}
		}
	}
	described := make([]*Bimodule, len(fresh))
	err := parallel.For(ctx, len(fresh), func(i int) { described[i] = s.describe(fresh[i]) })
	for i, p := range fresh {
		s.ends[p.id()] = described[i]
	}
	for _, w := range walks {
		if w.fate == settled {
			w.found = s.ends[w.last.id()]
		}
		w.next, w.last, w.visited = nil, pair{}, nil
	}
	return err
}
