package parts

import "math"

// dropBridges takes out of its part each member that follows another part too, once
// its own is allowed for, and follows its own less closely than any member that does not.
// Such a member is what joined the two into one bimodule, and belongs to neither.
func (d Division) dropBridges(m *members, scores [2]scores, leastSquare float64) {
	for v, of := range d.Of {
		r, between := m.room.Transposed(m.correlate(v, scores[1-v])), m.room.Products(scores[1-v].values, scores[1-v].values)
		weakest := make([]float64, d.Signals) // of each part's members that follow it alone, or 0
		for i, own := range of {
			if own != None && !followsAnother(r[i], own, between[own], leastSquare) {
				if weight := math.Abs(r[i][own]); weakest[own] == 0 || weight < weakest[own] {
					weakest[own] = weight
				}
			}
		}
		for i, own := range of {
			if own != None && math.Abs(r[i][own]) < weakest[own] {
				of[i] = None
			}
		}
	}
}

// followsAnother tests partial correlations, given the correlations with every
// part's score of a member and of its own part's score.
func followsAnother(member []float64, own int, part []float64, leastSquare float64) bool {
	unexplained := 1 - float64(member[own]*member[own])
	for other, r := range member {
		partial := r - float64(member[own]*part[other])
		if other != own && partial*partial > leastSquare*unexplained*(1-float64(part[other]*part[other])) {
			return true
		}
	}
	return false
}
