package bimodule

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"
)

const (
	// maxMembers bounds the members of all sets held at once, and so the memory.
	maxMembers = 24 << 20
	// mostConcurrent is enough for trajectories to share nearly all the work that they can.
	mostConcurrent = 16384
)

// seedGroup is seeds that have taken their first step and wait to go on together.
type seedGroup struct {
	trajectories []*trajectory
	byFirst      map[digest]*trajectory
	memberCount  int
	// share is its part of the whole search.
	share float64
	// order lists the seeds as they came, each with its trajectory, or nil if it stepped to nothing.
	// It is kept only if ordered is set, and otherwise empty counts the latter.
	order   []start
	ordered bool
	empty   int
}

type start struct {
	side       side
	feature    int32
	trajectory *trajectory
}

func (w *seedGroup) add(v side, seed int32, first *set) {
	if first != nil && !first.empty() && w.byFirst[first.id] == nil {
		if w.byFirst == nil {
			w.byFirst = map[digest]*trajectory{}
		}
		w.byFirst[first.id] = &trajectory{home: v, next: first}
		w.trajectories = append(w.trajectories, w.byFirst[first.id])
		w.memberCount += len(first.members)
	}
	next := start{side: v, feature: seed}
	if first != nil && !first.empty() {
		next.trajectory = w.byFirst[first.id]
		next.trajectory.seeds = append(next.trajectory.seeds, seed)
	}
	if w.ordered {
		w.order = append(w.order, next)
	} else if next.trajectory == nil {
		w.empty++
	}
}

// runSeeds takes every seed to its end, those of the smaller view first.
func (s *search) runSeeds(ctx context.Context) error {
	current := seedGroup{ordered: s.options.SkipFound}
	small := s.smallerSide()
	known := s.beginSeedFilter()
	for _, v := range []side{small, small.other()} {
		if v != small {
			s.filter = s.endSeedFilter(known)
		}
		for seeds := s.seeds[v]; len(seeds) > 0; {
			taken, err := s.firstSteps(ctx, &current, v, seeds)
			if err != nil {
				return err
			}
			seeds = seeds[taken:]
			share := float64(taken) / float64(2*len(s.seeds[v]))
			s.stepped, current.share = s.stepped+share, current.share+share
			s.report(0)
			if s.isFull(&current) {
				if err := s.finishGroup(ctx, &current); err != nil {
					return err
				}
				current = seedGroup{ordered: current.ordered}
			}
		}
	}
	return s.finishGroup(ctx, &current)
}

func (s *search) isFull(w *seedGroup) bool {
	if s.options.SkipFound {
		// Seeds can be skipped only for what earlier groups found.
		return w.share >= s.finished
	}
	return w.memberCount > maxMembers || s.previewIsDue()
}

// firstSteps adds to the group a batch's worth of seeds from the start of the
// list, and says how many that was.
func (s *search) firstSteps(ctx context.Context, w *seedGroup, v side, seeds []int32) (int, error) {
	var singles []*set
	taken := 0
	for ; taken < len(seeds) && len(singles) < s.singlesAtOnce(v); taken++ {
		if seed := seeds[taken]; !s.covered[v][seed] && (s.filter == nil || !s.filter.rulesOut(seed)) {
			singles = append(singles, newSet(v, seeds[taken:taken+1]))
		}
	}
	var outcomes []outcome
	if len(singles) > 0 {
		var err error
		if outcomes, err = s.take(ctx, singles, s.pendingFilter); err != nil {
			return 0, err
		}
	}
	for _, seed := range seeds[:taken] {
		var first outcome
		if len(singles) > 0 && singles[0].members[0] == seed {
			s.noteStrongest(singles[0], outcomes[0])
			first, singles, outcomes = outcomes[0], singles[1:], outcomes[1:]
		}
		if s.follows(v) {
			if first.to == nil || first.to.empty() || first.otherShard {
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
	return min(batchSets/2, max(96, 4*maxMembers/s.features(v.other())))
}

// finishGroup takes the group's trajectories to their ends, as many at once as memory allows.
func (s *search) finishGroup(ctx context.Context, w *seedGroup) error {
	s.orderByFamily(w.trajectories)
	for trajectories := w.trajectories; len(trajectories) > 0; {
		some := trajectories[:min(len(trajectories), s.maxConcurrent)]
		trajectories = trajectories[len(some):]
		share, left := w.share*float64(len(some))/float64(len(w.trajectories)), 1.0
		const leftByRound = 0.7
		s.roundProgress = func(done float64) { s.report(share * (1 - left*(1-(1-leftByRound)*done))) }
		memberCount, err := s.iterate(ctx, some, func() {
			left *= leftByRound
			s.report(share * (1 - left))
		})
		if s.roundProgress = nil; err != nil {
			return err
		}
		if len(some) == s.maxConcurrent || memberCount > maxMembers {
			growth := math.Min(8, maxMembers/float64(memberCount+1))
			s.maxConcurrent = min(mostConcurrent, max(1, int(growth*float64(len(some)))))
		}
		if err := s.describeEnds(ctx, some); err != nil {
			return err
		}
		s.finished += share
		if !s.options.SkipFound {
			s.countTrajectories(some)
		}
		s.preview(len(trajectories) == 0)
	}
	if len(w.trajectories) == 0 {
		s.finished += w.share
	}
	s.countSeeds(w)
	return nil
}

// preview passes the bimodules so far to Stream's caller, if it has waited long enough.
func (s *search) preview(groupEnded bool) {
	if s.previewIsDue() && (groupEnded || len(s.ends) > 0) {
		s.partial(s.result())
		s.lastPreview = time.Now()
	}
}

// orderByFamily orders trajectories so that those bound for the same bimodule are
// mostly neighbours, whichever view they start from.
func (s *search) orderByFamily(trajectories []*trajectory) {
	small := s.smallerSide()
	var firsts []*set
	for _, w := range trajectories {
		if w.home != small {
			firsts = append(firsts, w.next)
		}
	}
	anchors, families := findFamilies(firsts, s.features(small))
	for _, w := range trajectories {
		if w.home == small {
			w.family = families[w.seeds[0]]
		} else {
			w.family, anchors = families[anchors[0]], anchors[1:]
		}
	}
	slices.SortStableFunc(trajectories, func(a, b *trajectory) int { return cmp.Compare(a.family, b.family) })
}

// describeEnds describes the fixed points not reached before, and lets the trajectories' sets go.
func (s *search) describeEnds(ctx context.Context, trajectories []*trajectory) error {
	var fresh []pair
	for _, w := range trajectories {
		if w.status == converged {
			if _, known := s.ends[w.last.id()]; !known {
				s.ends[w.last.id()] = nil
				fresh = append(fresh, w.last)
			}
		}
	}
	described, err := s.describeAll(ctx, fresh)
	for i, p := range fresh {
		s.ends[p.id()] = described[i]
	}
	for _, w := range trajectories {
		if w.status == converged {
			w.found = s.ends[w.last.id()]
		}
		w.next, w.last, w.visited = nil, pair{}, nil
	}
	return err
}
