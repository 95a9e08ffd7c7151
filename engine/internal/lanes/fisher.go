package lanes

import "math"

var fisher = fisherGo

// Fisher replaces each finite correlation r by atanh r, with |r| held to largest, which is under 1.
func Fisher(values []float64, largest float64) {
	whole := len(values) &^ 7
	if whole > 0 {
		fisher(values[:whole], largest)
	}
	fisherGo(values[whole:], largest)
}

func fisherGo(values []float64, largest float64) {
	for i, r := range values {
		values[i] = math.Atanh(min(max(r, -largest), largest))
	}
}
