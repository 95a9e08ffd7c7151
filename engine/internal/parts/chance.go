package parts

import (
	"math"

	"biview/engine/internal/kernel"
	"biview/engine/internal/lanczos"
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
	spectralX, frobeniusX, longestX := r.left[0].norms()
	spectralY, frobeniusY, longestY := r.left[1].norms()
	first, second, spread := float64(spectralX*frobeniusY), float64(frobeniusX*spectralY), float64(spectralX*spectralY)
	root := math.Sqrt(float64(f))
	return max(first, second) / root, (first+second+shuffleDeviations*spread)/root + float64(2*longestX*longestY)
}

// scrambling puts a score through the run'th scrambling of the samples, or back.
type scrambling func(run int, dst, score []float64, back bool)

func (rule Rule) shuffle(run int, dst, score []float64, back bool) {
	for to, from := range rule.Shuffle(run) {
		if back {
			dst[from] = score[to]
		} else {
			dst[to] = score[from]
		}
	}
}

// flip leaves each sample its size and its partner, as the wild bootstrap does.
func (rule Rule) flip(run int, dst, score []float64, _ bool) {
	for s, sign := range rule.Flip(run) {
		dst[s] = float64(sign) * score[s]
	}
}

func (r *remainder) beatsShuffles(value float64, rule Rule) bool {
	// Residuals share f dimensions, but shuffled ones spread over n − 1.
	crowding := math.Sqrt(float64(r.left[0].samples()-1) / float64(rule.DegreesOfFreedom))
	return r.beats(value/crowding, shuffleDeviations, rule.Scramblings, rule.shuffle)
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
	defer r.room.Mark()()
	x, y := r.left[0], r.left[1]
	scrambled := r.room.Vectors(count, x.samples())
	through := func(scores kernel.Vectors, back bool) kernel.Vectors {
		for i, score := range scores {
			scramble(first+i, scrambled[i], score, back)
		}
		return scrambled
	}
	// Scrambling X is scrambling Y back, so the work can start from the shorter side.
	fromY := y.count() < x.count()
	if fromY {
		x, y = y, x
	}
	scores, weights := r.room.Take(count*x.samples()), r.room.Take(count*y.count())
	runs := lanczos.Leading(count, x.count(), lanczos.Roughly, func(u kernel.Vectors) kernel.Vectors {
		onY := y.weights(weights, through(x.scores(scores, u), fromY))
		return x.weights(r.room.Take(count*x.count()), through(y.scores(scores, onY), !fromY))
	})
	tops := make([]float64, count)
	for i := range runs {
		tops[i] = math.Sqrt(runs[i].Value)
	}
	return tops
}
