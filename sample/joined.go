package sample

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"biview/engine"
)

// JoinedOptions describe the simulation of [Joined].
type JoinedOptions struct {
	Samples, XFeatures, YFeatures int
	// Modules is the number of hidden factors, and Correlation that between any two of them.
	Modules     int
	Correlation float64
	// Loadings is the range of a member's correlation with its factor, whose sign
	// is random. Zero means 0.6 to 0.85.
	Loadings [2]float64
	// SizeRatio is the size of the largest module over that of the smallest. Zero means 1.
	SizeRatio float64
	// Shared is the share of each module's features that follow the next module's
	// factor as well, and so belong to both.
	Shared float64
	// Zeros is the share of each feature's values that fall below a limit of detection.
	// The others are then skewed, as abundances are.
	Zeros float64
	Seed  uint64
}

// Joined simulates modules whose hidden factors are correlated, so that with enough
// samples they join into one bimodule. Two thirds of each view's features follow
// a factor, and the others are noise.
func Joined(ctx context.Context, options JoinedOptions) (*Study, error) {
	if options.Loadings == [2]float64{} {
		options.Loadings = [2]float64{0.6, 0.85}
	}
	if options.SizeRatio == 0 {
		options.SizeRatio = 1
	}
	if err := options.check(); err != nil {
		return nil, err
	}
	samples := serialNames("s", options.Samples)
	study := &Study{
		X:       featureTable("simulated X", serialNames("x", options.XFeatures), samples),
		Y:       featureTable("simulated Y", serialNames("y", options.YFeatures), samples),
		Targets: make([]Target, options.Modules),
	}
	factors := options.factors()
	x := options.fill(ctx, study.X, factors, substream(options.Seed, xNoiseStream, 0))
	y := options.fill(ctx, study.Y, factors, substream(options.Seed, yNoiseStream, 0))
	for k := range study.Targets {
		study.Targets[k] = Target{X: x[k].features, Y: y[k].features, Strength: math.Sqrt(x[k].meanSquare() * y[k].meanSquare())}
	}
	return study, ctx.Err()
}

func (o JoinedOptions) check() error {
	if err := (BimoduleOptions{Samples: o.Samples, XFeatures: o.XFeatures, YFeatures: o.YFeatures}).check(); err != nil {
		return err
	}
	fraction := func(v float64) bool { return v >= 0 && v < 1 }
	switch smaller := min(o.XFeatures, o.YFeatures); {
	case o.Modules < 1 || o.Modules > 2*smaller/3:
		return fmt.Errorf("cannot plant %d modules: they fill two thirds of each view, so %d features allow from 1 to %d", o.Modules, smaller, 2*smaller/3)
	case !fraction(o.Correlation) || !fraction(o.Shared) || !fraction(o.Zeros):
		return fmt.Errorf("the correlation (%g) and the shares of shared features (%g) and of zeros (%g) must each be at least 0 and below 1", o.Correlation, o.Shared, o.Zeros)
	case !(o.Loadings[0] > 0 && o.Loadings[0] <= o.Loadings[1] && o.Loadings[1] <= 1):
		return fmt.Errorf("cannot draw loadings from %g to %g: they must rise, from above 0 to at most 1", o.Loadings[0], o.Loadings[1])
	case !(o.SizeRatio >= 1 && o.SizeRatio <= math.MaxInt32):
		return fmt.Errorf("the largest module cannot be %g times the smallest: the ratio must be at least 1", o.SizeRatio)
	}
	return nil
}

func (o JoinedOptions) factors() [][]float64 {
	random := substream(o.Seed, layoutStream, 0)
	common := make([]float64, o.Samples)
	fillNormal(common, 1, random)
	factors := make([][]float64, o.Modules)
	for k := range factors {
		factors[k] = make([]float64, o.Samples)
		fillNormal(factors[k], math.Sqrt(1-o.Correlation), random)
		addScaled(factors[k], math.Sqrt(o.Correlation), common)
	}
	return factors
}

// cuts returns the bounds of the modules, whose sizes rise in equal steps. None is empty.
func (o JoinedOptions) cuts(features int) []int {
	spare, step := float64(2*features/3-o.Modules), (o.SizeRatio-1)/float64(max(1, o.Modules-1))
	upTo := func(k int) float64 { return float64(k) + float64(step*float64(k*(k-1)/2)) }
	cuts := make([]int, o.Modules+1)
	for k := range cuts {
		cuts[k] = k + int(math.Round(spare*upTo(k)/upTo(o.Modules)))
	}
	return cuts
}

// followers are the features of one view that follow a factor, with the sum of their squared loadings.
type followers struct {
	features []int32
	squares  float64
}

func (f followers) meanSquare() float64 { return f.squares / float64(len(f.features)) }

// fill draws one view, and returns the followers of each factor.
func (o JoinedOptions) fill(ctx context.Context, table *engine.Table, factors [][]float64, random *rand.Rand) []followers {
	modules, cuts := make([]followers, o.Modules), o.cuts(len(table.Rows))
	for k := range modules {
		shared := int(o.Shared * float64(cuts[k+1]-cuts[k]))
		for i := cuts[k]; i < cuts[k+1] && ctx.Err() == nil; i++ {
			own, scale := []int{k}, 1.0
			if i-cuts[k] < shared && o.Modules > 1 {
				own, scale = append(own, (k+1)%o.Modules), 1/math.Sqrt(2*(1+o.Correlation))
			}
			loading := o.Loadings[0] + float64(random.Float64()*(o.Loadings[1]-o.Loadings[0]))
			square, signed := float64(loading*loading), loading*float64(1-2*random.IntN(2))
			row := featureRow(table, int32(i))
			fillNormal(row, math.Sqrt(1-square), random)
			for _, m := range own {
				addScaled(row, signed*scale, factors[m])
				modules[m].features = append(modules[m].features, int32(i))
				modules[m].squares += square / float64(len(own)) * (1 + float64(o.Correlation*float64(len(own)-1)))
			}
		}
	}
	fillNormal(table.Values[cuts[o.Modules]*o.Samples:], 1, random)
	if o.Zeros > 0 {
		censor(table.Values, o.Zeros)
	}
	return modules
}

// censor turns a share of standard normal values into zeros, and the others into the square of their excess.
func censor(values []float64, share float64) {
	limit := float64(float32(math.Sqrt2 * math.Erfinv(2*share-1)))
	for i, v := range values {
		excess := max(0, v-limit)
		values[i] = excess * excess
	}
}
