// Package lanes has the inner loops of grouping: the exponentials of the blockmodel's
// fits, sums of rows, and the screens of k-means and of node moves.
//
// Each routine has a plain Go twin and, on amd64, AVX2 or AVX-512 assembly chosen at run
// time. Both do the same arithmetic in the same order, so they agree to the last
// bit. The conversions in the twins forbid fused multiply-adds to that end.
package lanes

import "math"

// Width is how many cells a [Row] holds.
const Width = 64

// Row holds one number for each cell of a batch.
type Row [Width]float64

// Eight holds one number for each of eight blocks.
type Eight [8]float32

// Gaussians are eight curves Height·2^(−Sharpness·(y − Mean)²).
type Gaussians struct {
	Mean, Sharpness, Height Eight
}

const (
	// LeastLog is the floor that [Softmax] puts under a score less the best one.
	LeastLog = -60
	// LeastPower is the floor that [Weigh] puts under an exponent.
	LeastPower = -60
	// Adding these rounds a number to an integer, which is then its low bits.
	rounder64, rounder32 = 0x1.8p52, 0x1.8p23
)

// The Taylor series of eˣ and 2ˣ, highest power first. After range reduction
// their relative errors are under 1e-8 and 4e-6.
var (
	expSeries  = [8]float64{1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1, 1}
	exp2Series = [6]float32{0.0013333558146428441, 0.009618129107628477, 0.055504108664821576, 0.2402265069591007, math.Ln2, 1}
)

func combineGo(sum *Row, weights []float64, rows []Row) {
	for c := range rows {
		weight, row := weights[c], &rows[c]
		for i := range sum {
			sum[i] += float64(weight * row[i])
		}
	}
}

func multiplyGo(products, rows []Row, by *Row) {
	for c := range rows {
		product, row := &products[c], &rows[c]
		for i := range product {
			product[i] = row[i] * by[i]
		}
	}
}

func softmaxGo(scores []Row, totals, means *Row) {
	for i := range Width {
		best := scores[0][i]
		for g := range scores {
			best = max(best, scores[g][i])
		}
		var total, sum float64
		for g := range scores {
			x := max(scores[g][i]-best, LeastLog)
			p := exp(x)
			scores[g][i], total, sum = p, total+p, sum+float64(p*x)
		}
		scale := 1 / total
		for g := range scores {
			scores[g][i] *= scale
		}
		totals[i], means[i] = total, sum*scale
	}
}

func exp(x float64) float64 {
	rounded := float64(x*math.Log2E) + rounder64
	x -= float64((rounded - rounder64) * math.Ln2)
	p := expSeries[0]
	for _, c := range expSeries[1:] {
		p = float64(p*x) + c
	}
	return math.Float64frombits(math.Float64bits(p) + math.Float64bits(rounded)<<52)
}

func weighGo(running []Eight, gaussians []Gaussians, weights []float32, y float32) {
	var sum Eight
	for i := range gaussians {
		b := &gaussians[i]
		for l := range sum {
			if b.Height[l] != 0 {
				d := y - b.Mean[l]
				sum[l] += float32(float32(weights[i]*b.Height[l]) * halvings(float32(float32(d*d)*b.Sharpness[l])))
			}
		}
		running[i] = sum
	}
}

// halvings is 2⁻ᵗ.
func halvings(t float32) float32 {
	t = min(t, -LeastPower)
	rounded := t + rounder32
	x := rounded - rounder32 - t
	p := exp2Series[0]
	for _, c := range exp2Series[1:] {
		p = float32(p*x) + c
	}
	return math.Float32frombits(math.Float32bits(p) - math.Float32bits(rounded)<<23)
}
