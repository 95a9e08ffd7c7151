package sample

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"biview/engine"
	"biview/internal/base/parallel"
)

// NetworkOptions describe the simulation of [Network]. The paper's study has
// groups of 150 nodes, from 8×6 to 80×60 of them, and densities of 0.039, 0.15,
// 0.34 or 0.6 inside the co-communities against 0.0013 outside.
type NetworkOptions struct {
	KX, KY, GroupSize int
	// Inside and Outside are the expected shares of pairs that have an edge.
	// Making them equal gives uneven degrees and no structure.
	Inside, Outside float64
	// Blocks is the number of co-communities, placed at random. Zero means the
	// paper's √(KX·KY).
	Blocks int
	// Distinct replaces that placing with one in which every group has a
	// co-community and no two have the same ones, so that all can be told apart.
	Distinct bool
	Seed     uint64
}

// PlantedNetwork is a simulated network with its truth.
type PlantedNetwork struct {
	Network *engine.Network
	// XGroup and YGroup give each node's planted group, counted from 1.
	XGroup, YGroup []int32
	// XPattern and YPattern are the same, but with groups merged when they share
	// all their co-communities, since no method could part them. Score against these.
	XPattern, YPattern []int32
	// Blocks are the co-communities, each as its X group and its Y group.
	Blocks [][2]int
}

const (
	// A node's propensity follows a Pareto distribution of this shape, bounded to 1 to paretoRange.
	paretoShape = 2
	paretoRange = 10
	// calibrationPairs is how many pairs of nodes set the level of each density.
	calibrationPairs = 20_000
	// The simulation visits every pair of nodes and keeps every edge.
	maxNetworkPairs = 1e10
	maxNetworkEdges = 1e8
)

// Network simulates section 4.1 of Bartlett's "Co-modularity and Detection of
// Co-communities": logit pᵢⱼ = αᵢ + αⱼ + θ, where each α is the logarithm of a
// bounded Pareto variable and θ takes one value inside the co-communities and
// another outside. The paper's values of θ cannot be logits, so θ is set to
// give the densities asked for.
func Network(ctx context.Context, options NetworkOptions) (*PlantedNetwork, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	layout := substream(options.Seed, 0, 0)
	planted := options.plant(layout)
	xGroup, xOdds := drawNodes(options.KX, options.GroupSize, layout)
	yGroup, yOdds := drawNodes(options.KY, options.GroupSize, layout)
	levels := map[bool]float64{true: calibrate(options.Inside, xOdds, yOdds, layout)}
	if levels[false] = levels[true]; options.Outside != options.Inside {
		levels[false] = calibrate(options.Outside, xOdds, yOdds, layout)
	}
	rows := make([][]engine.Edge, len(xGroup))
	err := parallel.For(ctx, len(rows), func(i int) {
		random, level := substream(options.Seed, 1, i), make([]float64, options.KY+1)
		for y, inside := range planted[xGroup[i]-1] {
			level[y+1] = levels[inside] * xOdds[i]
		}
		for j, group := range yGroup {
			if odds := level[group] * yOdds[j]; random.Float64() < odds/(1+odds) {
				rows[i] = append(rows[i], engine.Edge{X: int32(i), Y: int32(j), Weight: 1})
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return &PlantedNetwork{
		Network: &engine.Network{X: serialNames("x", len(xGroup)), Y: serialNames("y", len(yGroup)), Edges: slices.Concat(rows...)},
		XGroup:  xGroup, XPattern: planted.mergeAlike(xGroup),
		YGroup: yGroup, YPattern: planted.transposed().mergeAlike(yGroup),
		Blocks: planted.blocks(),
	}, nil
}

// Found counts the co-communities that have most of their edges among those that a method called significant.
func (p *PlantedNetwork) Found(significant func(engine.Edge) bool) int {
	lead := map[[2]int]int{}
	for _, e := range p.Network.Edges {
		if block := [2]int{int(p.XGroup[e.X]), int(p.YGroup[e.Y])}; significant(e) {
			lead[block]++
		} else {
			lead[block]--
		}
	}
	found := 0
	for _, block := range p.Blocks {
		if lead[block] > 0 {
			found++
		}
	}
	return found
}

func (o NetworkOptions) check() error {
	blocks, area := float64(o.KX)*float64(o.KY), float64(o.GroupSize)*float64(o.GroupSize)
	few, many := min(o.KX, o.KY), max(o.KX, o.KY)
	switch {
	case few < 1 || o.GroupSize < 1:
		return errors.New("each side needs at least one group of at least one node")
	case !(o.Outside >= 0 && o.Outside <= o.Inside && o.Inside <= 1):
		return fmt.Errorf("the densities must rise from outside to inside, between 0 and 1, but are %g and %g", o.Outside, o.Inside)
	case o.Blocks < 0 || float64(o.Blocks) > blocks:
		return fmt.Errorf("%d×%d groups cannot hold %d co-communities", o.KX, o.KY, o.Blocks)
	case o.Distinct && o.Blocks != 0:
		return errors.New("distinct patterns fix the number of co-communities, so do not give one")
	case o.Distinct && many > few*(few+1)/2:
		return fmt.Errorf("%d groups on one side give distinct patterns to at most %d on the other, not %d", few, few*(few+1)/2, many)
	case blocks*area > maxNetworkPairs || o.edges() > maxNetworkEdges:
		return fmt.Errorf("the network would have over %g pairs of nodes or %g edges; ask for fewer or smaller groups", maxNetworkPairs, maxNetworkEdges)
	}
	return checkRoom(o.bytes())
}

// drawNodes deals nodes into groups at random, and gives each its factor e^α in the odds.
func drawNodes(k, size int, random *rand.Rand) (groups []int32, odds []float64) {
	for _, place := range random.Perm(k * size) {
		groups = append(groups, int32(place/size+1))
		tail := 1 - random.Float64()*(1-math.Pow(paretoRange, -paretoShape))
		odds = append(odds, math.Pow(tail, -1.0/paretoShape))
	}
	return groups, odds
}

// calibrate finds, by bisection, the e^θ at which pairs have an edge with the given mean probability.
func calibrate(density float64, xOdds, yOdds []float64, random *rand.Rand) float64 {
	pairs := make([]float64, calibrationPairs)
	for i := range pairs {
		pairs[i] = xOdds[random.IntN(len(xOdds))] * yOdds[random.IntN(len(yOdds))]
	}
	low, high := -50.0, 50.0
	for high-low > 1e-4 {
		theta, sum := (low+high)/2, 0.0
		against := math.Exp(-theta)
		for _, odds := range pairs {
			sum += odds / (against + odds)
		}
		if sum < density*calibrationPairs {
			low = theta
		} else {
			high = theta
		}
	}
	return math.Exp(high)
}
