package stats

import "math"

const (
	convergence = 1e-15
	// maxTerms bounds the series, which need about √shape terms.
	maxTerms = 100_000
)

// LogChiSquareTail is log P(χ²_df ≥ x), for df > 0.
func LogChiSquareTail(x, df float64) float64 {
	a, x := df/2, x/2
	if x <= 0 {
		return 0
	}
	if math.IsInf(x, 1) {
		return math.Inf(-1)
	}
	logFront := logGammaFront(x, a)
	if x < a+1 {
		// The lower tail's series, DLMF 8.7.1.
		term := 1 / a
		sum := term
		for k := 1.0; k < maxTerms && term > sum*convergence; k++ {
			term *= x / (a + k)
			sum += term
		}
		return math.Log1p(-min(1, math.Exp(logFront)*sum))
	}
	// Legendre's continued fraction, DLMF 8.9.2.
	return logFront - math.Log(continuedFraction(x+1-a, func(k float64) (float64, float64) {
		return k * (a - k), x + 1 - a + 2*k
	}))
}

// LogNormalTail is log P(Z ≥ z) for a standard normal Z.
func LogNormalTail(z float64) float64 {
	if z < 30 {
		return math.Log(math.Erfc(z/math.Sqrt2) / 2)
	}
	return LogChiSquareTail(z*z, 1) - math.Ln2
}

// LogBetaTail is log P(B ≥ x) for B ~ Beta(a, b).
func LogBetaTail(x, a, b float64) float64 {
	switch {
	case x <= 0:
		return 0
	case x >= 1:
		return math.Inf(-1)
	}
	logFront := logBetaFront(x, a, b)
	if x < (a+1)/(a+b+2) {
		return math.Log1p(-min(1, math.Exp(logFront)/(a*betaFraction(x, a, b))))
	}
	return logFront - math.Log(b*betaFraction(1-x, b, a))
}

// GreatestSquare stands for the r² of a perfect correlation, since rounding cannot
// tell them apart and its p-value must stay finite.
const GreatestSquare = 1 - 0x1p-52

// LogCorrelationTail is the two-sided log p-value of a squared correlation with
// f degrees of freedom (samples less what was regressed out), from the exact distribution
// r² ~ Beta(1/2, (f−1)/2).
func LogCorrelationTail(r2 float64, f int) float64 {
	return LogBetaTail(min(r2, GreatestSquare), 0.5, float64(f-1)/2)
}

// betaFraction is the continued fraction of the incomplete beta function, DLMF 8.17.22.
func betaFraction(x, a, b float64) float64 {
	return continuedFraction(1, func(k float64) (float64, float64) {
		m := math.Floor(k / 2)
		if k == 2*m {
			return m * (b - m) * x / ((a + k - 1) * (a + k)), 1
		}
		return -(a + m) * (a + b + m) * x / ((a + k - 1) * (a + k)), 1
	})
}

// continuedFraction evaluates b₀ + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method.
func continuedFraction(b0 float64, term func(k float64) (a, b float64)) float64 {
	value := awayFromZero(b0)
	c, d := value, 0.0
	for k := 1.0; k < maxTerms; k++ {
		a, b := term(k)
		d = 1 / awayFromZero(b+a*d)
		c = awayFromZero(b + a/c)
		value *= c * d
		if math.Abs(c*d-1) < convergence {
			break
		}
	}
	return value
}

func awayFromZero(x float64) float64 {
	const tiny = 1e-300
	if math.Abs(x) < tiny {
		return tiny
	}
	return x
}

// logGammaFront is the log of x times the density of Gamma(a) at x.
func logGammaFront(x, a float64) float64 { return a*math.Log(x) - x - LogGamma(a) }

// logBetaFront is the log of x(1−x) times the density of Beta(a, b) at x.
func logBetaFront(x, a, b float64) float64 {
	return a*math.Log(x) + b*math.Log1p(-x) + LogGamma(a+b) - LogGamma(a) - LogGamma(b)
}

// LogGamma is log |Γ(x)|.
func LogGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}
