package bimodule

import (
	"math"
	"math/rand/v2"
	"slices"

	"biview/engine/internal/kernel"
)

// Each kind of random choice has its own stream.
const (
	seedStream = iota
	shuffleStream
	halfStream
	partShuffleStream
	partResampleStream
)

func newRandom(seed uint64, stream, run int) *rand.Rand {
	return rand.New(rand.NewPCG(mix(seed), mix(uint64(stream)<<32|uint64(run))))
}

// chooseSeeds returns a view's seeds in order, and the features that the seed fraction leaves out.
func chooseSeeds(o Options, v side, features int) (seeds, skipped []int32) {
	fraction := [2]float64{o.SeedFractionX, o.SeedFractionY}[v]
	if fraction == 0 || fraction == 1 {
		return kernel.Sequence(features), nil
	}
	order := make([]int32, features)
	for i, f := range newRandom(o.Seed, seedStream, int(v)).Perm(features) {
		order[i] = int32(f)
	}
	kept := int(math.Ceil(fraction * float64(features)))
	slices.Sort(order[:kept])
	return order[:kept], order[kept:]
}
