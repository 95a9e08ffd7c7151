package kernel

// Every arm64 processor has NEON.
func assemblyRoutines() []routines {
	return []routines{{"neon", squaresNEON, nil, accumulateNEON, dotsNEON, nil, powersGo, addFourGo, nil}}
}

//go:noescape
func squaresNEON(dst *[groupRows]Row, left, right *int16, pairs int, factor float32)

//go:noescape
func accumulateNEON(sum, from *Row, rows []Row, plus, minus []int32, cut int32) uint64

//go:noescape
func dotsNEON(dst *[dotRows][dotColumns]float64, a *[dotRows][]float64, b *[dotColumns][]float64, quads int)
