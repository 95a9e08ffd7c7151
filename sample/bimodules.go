package sample

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"biview/engine"
	"biview/internal/base/parallel"
)

// BimoduleOptions size the simulation of [Bimodules]. The paper's study has 200
// samples, 100,000 and 20,000 features, and 500 targets.
type BimoduleOptions struct {
	Samples, XFeatures, YFeatures int
	// Targets is the number of bimodules to plant. It may be 0, for pure noise.
	Targets int
	Seed    uint64
}

// The kinds of substream that the bimodule simulation draws from.
const (
	layoutStream = iota
	targetStream
	xNoiseStream
	yNoiseStream
)

const (
	// bridgeRate over the number of targets is the chance that a pair of them is bridged.
	bridgeRate = 1.5
	// noiseChunk is the number of noise features that share a substream.
	noiseChunk = 256
)

// Bimodules simulates appendix B of Dewaskar et al. (2023). The first half of
// each view is cut at random into the targets, within which Y is a regression
// on X. The second half is noise, but for the features of Y that bridge two
// targets. It needs little more memory than the two tables.
func Bimodules(ctx context.Context, options BimoduleOptions, progress engine.Progress) (*Study, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	samples := serialNames("s", options.Samples)
	study := &Study{
		X:       featureTable("simulated X", serialNames("x", options.XFeatures), samples),
		Y:       featureTable("simulated Y", serialNames("y", options.YFeatures), samples),
		Targets: make([]Target, options.Targets),
	}
	layout := substream(options.Seed, layoutStream, 0)
	xCuts := cutHalf(options.XFeatures, options.Targets, layout)
	yCuts := cutHalf(options.YFeatures, options.Targets, layout)

	edgeR := make([]float64, options.Targets)
	var tasks []func()
	for k := range study.Targets {
		tasks = append(tasks, func() {
			target := &study.Targets[k]
			target.X, target.Y = indexRange(xCuts[k], xCuts[k+1]), indexRange(yCuts[k], yCuts[k+1])
			random := substream(options.Seed, targetStream, k)
			model := drawRegression(len(target.X), len(target.Y), random)
			model.generate(study, *target, random)
			target.Strength, edgeR[k] = model.strength(), model.eta
		})
	}
	tasks = append(tasks, noiseTasks(study.X, xCuts[options.Targets], options.Seed, xNoiseStream)...)
	tasks = append(tasks, noiseTasks(study.Y, yCuts[options.Targets], options.Seed, yNoiseStream)...)
	done := parallel.Counter(len(tasks), progress)
	if err := parallel.For(ctx, len(tasks), func(i int) { tasks[i](); done() }); err != nil {
		return nil, err
	}
	study.addBridges(indexRange(yCuts[options.Targets], options.YFeatures), edgeR, layout)
	return study, ctx.Err()
}

func (o BimoduleOptions) check() error {
	const maxCells = 1 << 33
	smaller, larger := min(o.XFeatures, o.YFeatures), max(o.XFeatures, o.YFeatures)
	switch {
	case o.Samples < 1 || smaller < 1:
		return fmt.Errorf("cannot simulate %d samples of %d and %d features: each count must be at least 1",
			o.Samples, o.XFeatures, o.YFeatures)
	case larger > math.MaxInt32 || float64(larger)*float64(o.Samples) > maxCells:
		return fmt.Errorf("cannot simulate %d samples of %d features: a view is limited to 2³¹ features and 2³³ cells",
			o.Samples, larger)
	case o.Targets < 0 || o.Targets > (smaller+1)/2:
		return fmt.Errorf("cannot plant %d targets: they fill half of each view, so %d features allow from 0 to %d",
			o.Targets, smaller, (smaller+1)/2)
	}
	return checkRoom(o.bytes())
}

// cutHalf returns the parts+1 bounds that cut the first half of a view into
// parts, none empty. Uniform cuts give the paper's flat Dirichlet sizes.
func cutHalf(features, parts int, random *rand.Rand) []int {
	if parts == 0 {
		return []int{0}
	}
	half := (features + 1) / 2
	cuts := []int{0, half}
	for _, cut := range drawDistinct(indexRange(1, half), parts-1, random) {
		cuts = append(cuts, int(cut))
	}
	slices.Sort(cuts)
	return cuts
}

// drawDistinct moves n random members of pool to its front and returns them.
func drawDistinct(pool []int32, n int, random *rand.Rand) []int32 {
	for i := range n {
		j := i + random.IntN(len(pool)-i)
		pool[i], pool[j] = pool[j], pool[i]
	}
	return pool[:n]
}

// noiseTasks returns the work of filling the features from first on with noise.
func noiseTasks(table *engine.Table, first int, seed uint64, kind int) []func() {
	n := len(table.Columns)
	var tasks []func()
	for chunk := range slices.Chunk(table.Values[first*n:], noiseChunk*n) {
		index := len(tasks)
		tasks = append(tasks, func() { fillNormal(chunk, 1, substream(seed, kind, index)) })
	}
	return tasks
}

// addBridges turns unused noise features of Y into bridges (equation 9), for as
// long as they last. edgeR holds the largest correlation within each target.
func (s *Study) addBridges(unused []int32, edgeR []float64, random *rand.Rand) {
	chance := bridgeRate / float64(len(s.Targets))
	for k, first := range s.Targets {
		for l := k + 1; l < len(s.Targets) && len(unused) > 0; l++ {
			if random.Float64() >= chance {
				continue
			}
			y := drawDistinct(unused, 1, random)[0]
			unused = unused[1:]
			// A sum of two independent features cannot correlate with both by more than 1/√2.
			r := min((edgeR[k]+edgeR[l])/2, 1/math.Sqrt2)
			fillNormal(featureRow(s.Y, y), math.Sqrt(max(0, 1/(r*r)-2)), random)
			for _, members := range [][]int32{first.X, s.Targets[l].X} {
				x := members[random.IntN(len(members))]
				addScaled(featureRow(s.Y, y), 1, featureRow(s.X, x))
				s.Bridges = append(s.Bridges, engine.Edge{X: x, Y: y, Weight: r})
			}
		}
	}
}
