package bimodule

import (
	"context"
	"math"
	"slices"
)

const (
	// A trajectory gives up after so many rounds beyond its first, or at so many cycles (section A.1).
	maxRounds = 20
	maxCycles = 3
	// sizeCap is the largest geometric size √(|A||B|) that the paper allows.
	sizeCap = 5000
)

type status uint8

const (
	running status = iota
	converged
	emptied
	tooLarge
	cycling
)

// trajectory is Algorithm 1 from its second step on. All seeds with the same first step share one.
type trajectory struct {
	// home is the seeds' view. A round steps away from it and back.
	home  side
	seeds []int32
	// family is shared by trajectories that are likely to meet the same sets.
	family int32

	status status
	// found is the bimodule that the trajectory settled on, unless that was filtered out.
	found *Bimodule
	// next is the set to step from.
	next *set
	// last is the pair that the previous round ended on, and in the end the fixed point.
	last    pair
	visited [][2]digest
	cycles  int
}

// advance moves the trajectory to the set that its next step leads to.
func (w *trajectory) advance(to *set, maxSize float64) {
	from := w.next
	w.next = to
	if to.empty() {
		w.status = emptied
		return
	}
	if to.side != w.home {
		return
	}
	var now pair
	now[to.side], now[from.side] = to, from
	previous := w.last
	w.last = now
	switch {
	case previous[sideX] == nil:
	case math.Sqrt(float64(len(to.members))*float64(len(from.members))) > maxSize:
		w.status = tooLarge
	case now.id() == previous.id():
		w.status = converged
	default:
		w.goOn(previous)
	}
}

// goOn ends a round that changed the pair. Out of a cycle, it tries what the last two pairs share.
func (w *trajectory) goOn(previous pair) {
	cycled := slices.Contains(w.visited, w.last.id())
	w.visited = append(w.visited, w.last.id())
	if cycled {
		w.cycles++
		for v, s := range w.last {
			w.last[v] = newSet(s.side, intersect(s.members, previous[v].members))
		}
		w.next = w.last[w.home]
	}
	switch {
	case w.cycles == maxCycles || len(w.visited) == maxRounds:
		w.status = cycling
	case w.next.empty():
		w.status = emptied
	}
}

// iterate takes trajectories to their ends in step with each other, one view at a
// time, so that their sets can share batches. It returns how many members the
// sets that it met have in all.
func (s *search) iterate(ctx context.Context, trajectories []*trajectory, halfRoundDone func()) (memberCount int, err error) {
	leadsTo, interned := map[digest]*set{}, map[digest]*set{}
	trajectories = slices.Clone(trajectories)
	for _, cache := range s.sumCaches {
		cache.finished = cache.batch
	}
	for from := sideX; ; from = from.other() {
		var wanted []*set
		asked := map[digest]bool{}
		trajectories = slices.DeleteFunc(trajectories, func(w *trajectory) bool {
			for w.status == running && leadsTo[w.next.id] != nil {
				w.advance(leadsTo[w.next.id], s.maxSize)
			}
			if w.status == running && w.next.side == from && !asked[w.next.id] {
				asked[w.next.id] = true
				wanted = append(wanted, w.next)
			}
			return w.status != running
		})
		if len(trajectories) == 0 {
			return memberCount, nil
		}
		if len(wanted) == 0 {
			continue
		}
		outcomes, err := s.take(ctx, wanted, nil)
		if err != nil {
			return 0, err
		}
		for i, o := range outcomes {
			if interned[o.to.id] == nil {
				interned[o.to.id] = o.to
				memberCount += len(o.to.members)
			}
			leadsTo[wanted[i].id] = interned[o.to.id]
		}
		halfRoundDone()
	}
}
