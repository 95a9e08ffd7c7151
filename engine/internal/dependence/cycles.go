package dependence

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"biview/engine/internal/kernel"
)

const (
	// leastCycles is how often a cycle must come round to be told from a trend.
	leastCycles = 2.5
	// A cycle stands prominence times above the frequencies within neighbourhood
	// cycles of it, in both views. The periodogram of noise is exponential, so its
	// largest value among a thousand is about ten times its median.
	prominence, neighbourhood = 12, 12
	longestTransform          = 1 << 18
)

// Cycle returns the period of the strongest cycle, such as the seasons, that
// features of both views follow, or 0 if there is none. Whitening would leave
// some of it, and two views that follow one cycle correlate whatever else they do.
func Cycle(times []float64, views [2]kernel.Vectors) (period float64) {
	distinct := slices.Compact(slices.Sorted(slices.Values(times)))
	if len(distinct) < 2*neighbourhood || len(views[0]) == 0 || len(views[1]) == 0 {
		return 0
	}
	// The times are rounded to a grid twice as fine as their mean gap, and padded fourfold.
	span := distinct[len(distinct)-1] - distinct[0]
	step := span / float64(2*(len(distinct)-1))
	size := 1 << bits.Len(uint(8*len(distinct)))
	if size > longestTransform {
		return 0
	}
	places := make([]int, len(times))
	for s, time := range times {
		places[s] = int(math.Round((time - distinct[0]) / step))
	}
	x, y := periodogram(views[0], places, size), periodogram(views[1], places, size)
	binsPerCycle := float64(size) * step / span
	best, reach := 0, int(neighbourhood*binsPerCycle)
	for bin := int(leastCycles * binsPerCycle); bin <= size/4; bin++ {
		isPeak := x[bin]*y[bin] >= max(x[bin-1]*y[bin-1], x[bin+1]*y[bin+1], x[best]*y[best])
		if isPeak && isProminent(x, bin, reach) && isProminent(y, bin, reach) {
			best = bin
		}
	}
	if best == 0 {
		return 0
	}
	bin := 1 / (float64(size) * step)
	return 1 / refineFrequency(times, slices.Concat(views[0], views[1]), float64(best)*bin, bin)
}

func periodogram(features kernel.Vectors, places []int, size int) []float64 {
	transform, padded := fourier.NewFFT(size), make([]float64, size)
	power, coefficients := make([]float64, size/2+1), make([]complex128, size/2+1)
	for _, feature := range features {
		clear(padded)
		for s, place := range places {
			padded[place] += feature[s]
		}
		for bin, c := range transform.Coefficients(coefficients, padded)[1:] {
			power[bin+1] += float64(real(c)*real(c)) + float64(imag(c)*imag(c))
		}
	}
	return power
}

// isProminent compares a bin with each side alone, so that the slope of a drifting series is not taken for a peak.
func isProminent(power []float64, bin, reach int) bool {
	below, above := slices.Clone(power[max(1, bin-reach):bin]), slices.Clone(power[bin+1:min(len(power), bin+reach)])
	return power[bin] > prominence*max(median(below), median(above))
}

// refineFrequency climbs to the frequency whose waves explain most of the features.
func refineFrequency(times []float64, features kernel.Vectors, frequency, step float64) float64 {
	explained := func(frequency float64) (sum float64) {
		waves := Waves(times, 1/frequency)
		for i, wave := range waves {
			floats.AddConst(-floats.Sum(wave)/float64(len(wave)), wave)
			if i > 0 {
				floats.AddScaled(wave, -floats.Dot(wave, waves[0]), waves[0])
			}
			floats.Scale(1/max(floats.Norm(wave, 2), 1e-6), wave)
		}
		dots := products(waves, features)
		return floats.Dot(dots, dots)
	}
	most := explained(frequency)
	for range 12 {
		centre := frequency
		for _, near := range []float64{centre - step, centre + step} {
			if sum := explained(near); sum > most {
				frequency, most = near, sum
			}
		}
		step /= 2
	}
	return frequency
}

// Waves returns the cosine and the sine of a period at each time.
func Waves(times []float64, period float64) kernel.Vectors {
	waves, first := kernel.NewVectors(2, len(times)), slices.Min(times)
	for s, time := range times {
		waves[1][s], waves[0][s] = math.Sincos(2 * math.Pi * (time - first) / period)
	}
	return waves
}
