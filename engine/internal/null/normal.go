package null

// Traces is all that normal theory needs to know of a set of features: the traces
// of the first three powers of its Gram matrix. The first is the set's size.
type Traces struct{ Size, Square, Cube float64 }

// OneFeature is the Traces of any single feature.
var OneFeature = Traces{1, 1, 1}

// central returns the central moments of the Gram matrix's eigenvalues over f dimensions,
//
//	u2 = tr G² − a²/f        u3 = tr G³ − 3a·tr G²/f + 2a³/f²
func (g Traces) central(f float64) (u2, u3 float64) {
	a := g.Size
	if u2 = g.Square - a*a/f; u2 < 1e-10*g.Square {
		// The set points equally in all directions, and what is left is rounding error.
		return 0, 0
	}
	return u2, g.Cube - 3*a*g.Square/f + 2*a*a*a/(f*f)
}

// Normal is the distribution of T for normal features with so many degrees of freedom.
func Normal(a, b Traces, freedom int) ChiSquare {
	return normalMoments(a, b, float64(freedom)).fit()
}

func normalMoments(a, b Traces, f float64) moments {
	u2, u3 := a.central(f)
	v2, v3 := b.central(f)
	return momentsOf(a.Size*b.Size, u2, v2, u3, v3, f)
}

// momentsOf takes the product of two sets' sizes, and the central moments of their eigenvalues.
func momentsOf(pairs, u2, v2, u3, v3, f float64) moments {
	return moments{
		mean:     pairs / f,
		variance: 2 * u2 * v2 / ((f - 1) * (f + 2)),
		third:    8 * f * u3 * v3 / ((f - 1) * (f - 2) * (f + 2) * (f + 4)),
	}
}
