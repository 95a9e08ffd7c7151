package dependence

import "math"

// leastInnovation keeps samples a moment apart from being weighted without bound.
const leastInnovation = 1e-6

// kalman turns a first-order autoregression under white noise into its scaled
// errors of prediction, which are white. With no noise that is
// (yᵢ − ρ^gap·yᵢ₋₁)/√(1 − ρ^(2·gap)).
type kalman struct {
	// steps is nil if there is no autocorrelation.
	steps  []kalmanStep
	logDet float64
}

// kalmanStep predicts the next sample as carry·(this one's prediction) + gain·(this one).
type kalmanStep struct{ carry, gain, scale float64 }

func newKalman(gaps []float64, rho, nugget float64) *kalman {
	if rho == 0 {
		return &kalman{}
	}
	k := &kalman{steps: make([]kalmanStep, len(gaps))}
	uncertainty := 1 - nugget
	for i := range gaps {
		innovation := max(uncertainty+nugget, leastInnovation)
		learned, decay := uncertainty/innovation, 0.0
		if i+1 < len(gaps) {
			decay = math.Copysign(math.Pow(math.Abs(rho), gaps[i+1]), rho)
		}
		k.steps[i] = kalmanStep{decay * (1 - learned), decay * learned, 1 / math.Sqrt(innovation)}
		k.logDet += math.Log(innovation)
		uncertainty = float64(decay*decay*uncertainty*(1-learned)) + float64((1-nugget)*(1-float64(decay*decay)))
	}
	return k
}

func (k *kalman) apply(v []float64) {
	v = v[:len(k.steps)]
	predicted := 0.0
	for i, step := range k.steps {
		value := v[i]
		v[i] = (value - predicted) * step.scale
		predicted = float64(step.carry*predicted) + float64(step.gain*value)
	}
}

func (k *kalman) applyTransposed(v []float64) {
	v = v[:len(k.steps)]
	later := 0.0
	for i := len(v) - 1; i >= 0; i-- {
		step := &k.steps[i]
		own := float64(v[i] * step.scale)
		v[i] = own + float64(step.gain*later)
		later = float64(step.carry*later) - own
	}
}
