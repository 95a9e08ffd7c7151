package parts

import (
	"math"

	"biview/engine/internal/kernel"
)

// How many standard deviations above the mean of chance a singular value must lie. Flips
// keep part of a true signal, and only judge what shuffles have passed, so they ask for less.
const (
	shuffleDeviations = 4
	flipDeviations    = 3
)

// batch is how many scramblings of the samples are tried at a time.
const batch = 20

// chanceBounds spares most scrambling: low does not beat the shuffles, and high
// beats the flips too. They take a shuffle for a Gaussian matrix G of variance 1/f.
// The mean of ‖A·G·B‖ is at most (‖A‖·‖B‖_F + ‖A‖_F·‖B‖)/√f (Chevet's inequality) and
// at least about the larger of those two terms; its standard deviation is at most
// ‖A‖·‖B‖/√f. Skewed data are not so tame, so high also has room for two extreme samples.
func (r *remainder) chanceBounds(f int) (low, high float64) {
	spectralX, frobeniusX := r[0].norms()
	spectralY, frobeniusY := r[1].norms()
	first, second, spread := float64(spectralX*frobeniusY), float64(frobeniusX*spectralY), float64(spectralX*spectralY)
	root := math.Sqrt(float64(f))
	return max(first, second) / root, (first+second+shuffleDeviations*spread)/root + float64(2*r[0].longestSample()*r[1].longestSample())
}

// scrambling puts a score through the run'th scrambling of the samples, or back.
type scrambling func(run int, dst, score []float64, back bool)

func (rule Rule) shuffle(run int, dst, score []float64, back bool) {
	for to, from := range rule.Shuffles[run] {
		if back {
			to, from = from, to
		}
		dst[to] = score[from]
	}
}

// flip leaves each sample its size and its partner, as the wild bootstrap does.
func (rule Rule) flip(run int, dst, score []float64, _ bool) {
	for s, sign := range rule.Flips[run] {
		dst[s] = sign * score[s]
	}
}

func (r *remainder) beatsShuffles(value float64, rule Rule) bool {
	// Residuals share f dimensions, but shuffled ones spread over n − 1.
	crowding := math.Sqrt(float64(len(r[0].columns)-1) / float64(rule.DegreesOfFreedom))
	return r.beats(value/crowding, shuffleDeviations, len(rule.Shuffles), rule.shuffle)
}

// beats reports whether a value lies so many deviations above the leading singular value
// under some scramblings. It tries more of them while the call is within three standard
// errors, so that the seed seldom decides.
func (r *remainder) beats(value, deviations float64, runs int, scramble scrambling) bool {
	var sum, squares, excess float64
	for done := 0; done < runs; {
		for _, top := range r.scrambledTops(done, min(batch, runs-done), scramble) {
			sum, squares, done = sum+top, squares+float64(top*top), done+1
		}
		count := float64(done)
		deviation := math.Sqrt(max(0, squares-sum*sum/count) / (count - 1))
		excess = value - sum/count - float64(deviations*deviation)
		if math.Abs(excess) > 3*deviation*math.Sqrt((1+deviations*deviations/2)/count) {
			break
		}
	}
	return excess > 0
}

// scrambledTops returns the leading singular value under count scramblings of X's samples, from the first given.
func (r *remainder) scrambledTops(first, count int, scramble scrambling) []float64 {
	x, y := r[0], r[1]
	scrambled := kernel.NewVectors(count, len(x.columns))
	through := func(scores kernel.Vectors, back bool) kernel.Vectors {
		for i, score := range scores {
			scramble(first+i, scrambled[i], score, back)
		}
		return scrambled
	}
	// Scrambling X is scrambling Y back, so the work can start from the shorter side.
	fromY := len(y.rows) < len(x.rows)
	if fromY {
		x, y = y, x
	}
	// These are reused in every step: touching fresh memory costs as much as the products.
	scores, weights := make([]float64, count*len(x.columns)), make([]float64, count*len(y.rows))
	runs := leading(count, len(x.rows), roughly, func(u kernel.Vectors) kernel.Vectors {
		onY := productsIn(weights, through(productsIn(scores, u, x.columns), fromY), y.rows)
		return x.weights(through(productsIn(scores, onY, y.columns), !fromY))
	})
	tops := make([]float64, count)
	for i := range runs {
		tops[i] = math.Sqrt(runs[i].value)
	}
	return tops
}
