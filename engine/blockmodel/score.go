package blockmodel

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/internal/stats"
)

// Score says how well the fitted means match the observed cells. It is worked
// out in the same way for every method, so that they can be compared.
type Score struct {
	// RMSE is the root mean square of the residuals.
	RMSE float64 `json:"rmse"`
	// Explained is the share of the table's variance that the fitted means account for.
	Explained float64 `json:"explained"`
	// BIC is −2·log L plus the cost of B and of the memberships; lower is better.
	BIC float64 `json:"bic"`
	// PaperBIC counts only the entries of B, as section 4.1 does.
	PaperBIC float64 `json:"paper_bic"`
}

// residual is the sum of squared errors of a fit.
func (t *table) residual(ctx context.Context, r *Result, progress engine.Progress) float64 {
	if t.source != nil {
		return t.source.residual(ctx, r, progress)
	}
	return r.residual(t.Tensor)
}

func score(t *table, r *Result, m *model, o Options, residual float64) Score {
	cells := float64(t.cells)
	sigma2 := max(residual/cells, t.noiseVariance(o, 0))
	logLikelihood := normalLogLikelihood(residual, cells, sigma2)
	if o.Response == Bernoulli {
		// Half a cell in either tail keeps one surprise from outweighing the rest of a block.
		margin := min(float64(m.blocks)/cells, 1) / 2
		logLikelihood = 0
		for c, y := range t.Values {
			logLikelihood += bernoulliLogLikelihood(y, 1, min(max(r.Predict(cellAt(t.Tensor, c)...), margin), 1-margin))
		}
	}
	s := Score{RMSE: math.Sqrt(residual / cells), Explained: 1 - residual/cells/t.variance}
	s.PaperBIC = -2*logLikelihood + float64(m.blocks)*math.Log(cells)
	s.BIC = s.PaperBIC
	for w, k := range m.k {
		s.BIC += membershipCost(m.memberships[w], newDirichlet(Prior{Known: o.Priors[w].Known}, k), 1/t.resolution(w, sigma2))
	}
	return s
}

// membershipCost is −2·log of the prior probability of memberships that are
// known to one part in grains: that of so many Dirichlet-multinomial draws. It
// charges for each group that a level uses and next to nothing for the others,
// where a plain count of parameters would charge for all alike.
func membershipCost(memberships []float64, prior dirichlet, grains float64) float64 {
	grains = max(grains, 1)
	prior.estimateFromMemberships(memberships)
	counts := floats.ScaleTo(make([]float64, len(memberships)), grains, memberships)
	logP := prior.logEvidence(counts) + float64(len(counts)/len(prior.alpha))*stats.LogGamma(grains+1)
	for _, n := range counts {
		if n > 0 {
			logP -= stats.LogGamma(n + 1)
		}
	}
	return -2 * logP
}
