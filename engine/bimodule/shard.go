package bimodule

import "slices"

// blocksPerShard is a compromise. Neighbouring features often lead to the same
// sets, which favours few long blocks, and work is uneven, which favours many.
const blocksPerShard = 4

// shard is one part in count of a search's seeds.
//
// The smaller view is divided in blocks. A seed of the larger view then follows
// its first step, to the shard that holds most of it. So the trajectories to one
// bimodule stay together, and each shard's seed filter can rule out the seeds of the
// others: a shard with a count-th of the step has a count-th of its evidence.
// Without a seed filter, the larger view is divided in blocks too.
type shard struct{ index, count int }

func (s shard) holder(feature int32, features int) int {
	return int(feature) * blocksPerShard * s.count / features % s.count
}

// assigned returns those of the listed features that lie in the shard's blocks.
func (s shard) assigned(listed []int32, features int) []int32 {
	return slices.DeleteFunc(slices.Clone(listed), func(f int32) bool { return s.holder(f, features) != s.index })
}

// leads says whether the shard holds most of a seed's first step, taken before
// any floor. The seed's digest breaks ties, so that they fall evenly.
func (s shard) leads(seed *set, step []int32, features int) bool {
	held := make([]uint64, s.count)
	for _, f := range step {
		held[s.holder(f, features)] += 1 << 32
	}
	for i := range held {
		held[i] += mix(seed.id[0]+uint64(i)) >> 32
	}
	return slices.Index(held, slices.Max(held)) == s.index
}

// assignSeeds chooses the shard's seeds, or for followers those that may be its own.
func (s *search) assignSeeds() {
	small := s.smallerSide()
	for _, v := range []side{small, small.other()} {
		seeds, skipped := chooseSeeds(s.options, v, s.features(v))
		s.seeds[v] = s.shard.assigned(seeds, s.features(v))
		s.counts.Skipped += len(s.shard.assigned(skipped, s.features(v)))
		if v == small {
			s.filtersSeeds = len(skipped) == 0
		} else if s.follows(v) {
			// These count as empty here, and the shard that follows one takes it off again.
			s.counts.Empty += len(s.seeds[v])
			s.seeds[v] = seeds
		}
	}
}

// follows says whether a view's seeds go to the shard of their first step.
func (st *stepper) follows(v side) bool {
	return st.shard.count > 1 && st.filtersSeeds && v != st.smallerSide()
}
