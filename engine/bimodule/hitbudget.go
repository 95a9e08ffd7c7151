package bimodule

import "math"

// hitBudget is about how many hits a pass may have, which take 8 bytes each, two or three times over.
const hitBudget = 6 << 20

// withinHitBudget returns how many of the steps a pass can take. Each is expected to
// have the hits that chance puts above the screen's cut, or those of the last pass.
func (st *stepper) withinHitBudget(pass *screenPass, steps []*step) int {
	// Fewer would share little work.
	const leastSteps = 32
	columns, hits := float64(pass.screen.Columns()), 0.0
	if columns*float64(len(steps)) <= hitBudget {
		return len(steps)
	}
	for i, s := range steps {
		byChance := 0.0
		if s.terms > 1 {
			root := max(0, math.Sqrt(s.least)-pass.bounds.Epsilon()*math.Sqrt(float64(s.terms)))
			byChance = columns * math.Exp(s.null.LogTail(root*root))
		}
		if hits += max(byChance, float64(st.hitsPerSet[pass.from])); hits > hitBudget && i >= leastSteps {
			return i
		}
	}
	return len(steps)
}

// noteHits follows a pass of so many sets, and lets the stripes' room go if it has grown far beyond its use.
func (st *stepper) noteHits(from side, stripes []stripe, sets int) {
	hits, room := 0, 0
	for _, s := range stripes {
		for i, list := range s.hits[:cap(s.hits)] {
			if room += cap(list); i < sets {
				hits += len(list)
			}
		}
	}
	if st.hitsPerSet[from] = hits / sets; room > 3*max(hits, hitBudget) {
		for i := range stripes {
			stripes[i].hits = nil
		}
	}
}
