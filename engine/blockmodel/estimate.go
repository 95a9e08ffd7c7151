package blockmodel

import "slices"

// Cost is a rough forecast, good to a factor of about three.
type Cost struct {
	// Seconds is processor time, which the starts share among the cores.
	Seconds float64
	// Bytes is the memory for the table, and BytesPerStart that for each start that is running.
	Bytes, BytesPerStart float64
}

// EstimateCost forecasts the cost of [Fit] on a table with so many levels in each
// way and so many observed cells. The options must have a K for each way; with no
// method, they stand for [Direct]. Arguments that describe no fit give the zero Cost.
func EstimateCost(levels []int, cells int, o Options) Cost {
	if o = o.withCounts(); len(levels) == 0 || len(o.K) != len(levels) || min(slices.Min(levels), slices.Min(o.K), cells, o.Starts) < 1 {
		return Cost{}
	}
	n, long := float64(cells), longest(levels)
	size, blocks, groups, weights := 1.0, 1.0, 0.0, 0.0
	for w, k := range o.K {
		size, blocks = size*float64(levels[w]), blocks*float64(k)
		groups, weights = groups+float64(k), weights+float64(levels[w])*float64(k)
	}
	ways, k := float64(len(levels)), float64(o.K[long])
	fibres, gaps := min(n, size/float64(levels[long])), min(n, size-n)
	cost := Cost{Bytes: n * (44 + 4*ways), BytesPerStart: 8 * (fibres*k*(k+2) + 4*weights)}

	// These are nanoseconds on one core of an AMD Zen 3.
	round := n*(1+k/3) + gaps*2*k*k + weights*60 + fibres*(6*k*k*(1+groups/8)+8*blocks)
	start := round * min(float64(shortRun.rounds), float64(shortRun.rounds)*sampleCells/n+float64(extendedRun.rounds))
	switch o.Method {
	case VEM:
		start += 150 * (n*(6*groups+ways*blocks/2) + weights*100)
		cost.BytesPerStart += 8 * n * (groups - float64(slices.Max(o.K)))
	case Gibbs:
		start += float64(o.BurnIn+o.Draws*o.Thin) * n * (45*ways + blocks)
		cost.Bytes += 8 * blocks * float64(o.Draws) * float64(o.Starts)
		cost.BytesPerStart += 4 * n
	default:
		start += 100 * round / float64(o.Starts)
	}
	cost.Seconds = (n*150 + start*float64(o.Starts)) / 1e9
	return cost
}

// EstimateCorrelationCost is [EstimateCost] for making and fitting a [CorrelationTable] of so many samples.
func EstimateCorrelationCost(levels []int, samples int, o Options) Cost {
	cells := 1.0
	for _, n := range levels {
		cells *= float64(n)
	}
	cost := EstimateCost(levels, int(min(cells, 1<<60)), o)
	if len(levels) < 2 || cost == (Cost{}) {
		return Cost{}
	}
	// In nanoseconds for each cell, correlate works it out, and use is what a round of one start does with it.
	strata := cells / float64(levels[0]) / float64(levels[1])
	correlate, use := 1+0.04*float64(samples)/strata, float64(o.K[longest(levels)])/10
	if !fitsInBands(levels, cells, o) {
		cost.Seconds += cells * correlate / 1e9
		return cost
	}
	const usualRounds, passesToSummarise = 50, 3
	starts, across := float64(o.withCounts().Starts), cells/float64(slices.Max(levels))
	perPass, held := correlate, float64(min(levels[0], levels[1]))*float64(samples)
	if isHeld(levels, samples) {
		perPass, held = 1, cells
	}
	passes, rounds := float64(usualRounds+extendedRun.rounds+passesToSummarise), usualRounds+starts*float64(extendedRun.rounds)
	return Cost{
		Seconds: cells * (correlate + passes*perPass + rounds*use) / 1e9,
		// The starts take each round together, and begin on a tensor that is a sample of the table.
		Bytes: 8*held + starts*cost.BytesPerStart + 60*fewestLevels*across,
	}
}
