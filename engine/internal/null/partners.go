package null

// Partners gives the guard between one set and any single feature, in a few
// operations, since the excess is linear in the feature's three sums.
type Partners struct {
	baseline
	constant, perD2, perD3, perSkew excess
	// own is set if the set is one feature too.
	own *Feature
	p   *Permutations
}

// Partners prepares to test a set against single features.
func (p *Permutations) Partners(of Set) Partners {
	at := func(f Feature) excess { return p.excess(of, f.Set(int(p.n))) }
	constant := at(Feature{})
	slope := func(f Feature) excess {
		e := at(f)
		return excess{e.variance - constant.variance, e.third - constant.third}
	}
	return Partners{p.baseline(of.Traces, OneFeature), constant, slope(Feature{d2: 1}), slope(Feature{d3: 1}), slope(Feature{skew: 1}), nil, p}
}

// PairPartners prepares to test one feature against others.
func (p *Permutations) PairPartners(of Feature) Partners {
	partners := p.Partners(of.Set(int(p.n)))
	partners.own = &of
	return partners
}

// Guard returns that for a feature.
func (p *Partners) Guard(f Feature) Guard {
	g := p.guard(excess{
		p.constant.variance + float64(p.perD2.variance*f.d2),
		p.constant.third + float64(p.perD2.third*f.d2) + float64(p.perD3.third*f.d3) + float64(p.perSkew.third*f.skew),
	})
	if p.own != nil {
		g.pair = p.p.sparsePair(*p.own, f, g.active)
	}
	return g
}
