package score

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/engine/internal/kernel"
)

// planted has one feature for each loading on a common factor.
func planted(seed uint64, x, y []float64) *engine.Dataset {
	const n = 60
	random := rand.New(rand.NewPCG(seed, 1))
	factor := make([]float64, n)
	for s := range factor {
		factor[s] = random.NormFloat64()
	}
	view := func(loadings []float64) engine.View {
		v := engine.View{Features: make([]string, len(loadings))}
		for _, loading := range loadings {
			feature := make([]float64, n)
			for s := range feature {
				feature[s] = loading*factor[s] + random.NormFloat64()
			}
			floats.AddConst(-stat.Mean(feature, nil), feature)
			normalise(feature)
			v.Values = append(v.Values, feature...)
		}
		return v
	}
	return &engine.Dataset{Samples: make([]string, n), X: view(x), Y: view(y)}
}

func rising(score []float64, views ...engine.View) (count int) {
	for _, v := range views {
		for i := range v.Features {
			if floats.Dot(score, v.Feature(i)) > 0 {
				count++
			}
		}
	}
	return count
}

func TestEachScoreRisesWithMostOfItsMembers(t *testing.T) {
	for seed := range uint64(20) {
		// The one strong member of X would outweigh the two weak ones, and all of Y runs against those.
		d := planted(seed, []float64{0.7, 0.7, -9}, []float64{-1, -1, -1, -1})
		m := Of(d, kernel.Sequence(3), kernel.Sequence(4))
		x, y, joint := rising(m.X.Score, d.X), rising(m.Y.Score, d.Y), rising(m.Joint, d.X, d.Y)
		if x != 2 || y != 4 || joint != 5 || m.R > -0.5 {
			t.Errorf("seed %d: %d of X, %d of Y and %d of all rise with their score, and r = %g", seed, x, y, joint, m.R)
		}
	}
}

func TestWeightsAreTheLeadingSingularVectors(t *testing.T) {
	d := planted(1, []float64{1, 0.5, -0.8, 1.2}, []float64{0.6, 1, -1})
	m := Of(d, kernel.Sequence(4), kernel.Sequence(3))
	var svd mat.SVD
	var u, v mat.Dense
	svd.Factorize(mat.NewDense(4, 3, d.Correlations(nil, nil)), mat.SVDThin)
	svd.UTo(&u)
	svd.VTo(&v)
	for _, c := range []struct {
		side, other Side
		view        engine.View
		want        []float64
	}{{m.X, m.Y, d.X, mat.Col(nil, 0, &u)}, {m.Y, m.X, d.Y, mat.Col(nil, 0, &v)}} {
		if cosine := floats.Dot(c.side.Weights, c.want) / floats.Norm(c.side.Weights, 2); math.Abs(cosine) < 1-1e-12 {
			t.Errorf("the weights %v are not along %v", c.side.Weights, c.want)
		}
		sum := make([]float64, len(d.Samples))
		for i, weight := range c.side.Weights {
			floats.AddScaled(sum, weight, c.view.Feature(i))
			if r := stat.Correlation(c.view.Feature(i), c.other.Score, nil); math.Abs(r-weight) > 1e-8 {
				t.Errorf("a weight is %g, and its feature's r with the other side %g", weight, r)
			}
		}
		if r, variance := stat.Correlation(sum, c.side.Score, nil), stat.Variance(c.side.Score, nil); r < 1-1e-12 || math.Abs(variance-1) > 1e-12 {
			t.Errorf("a score has variance %g, and r = %g with the weighted sum", variance, r)
		}
	}
}

func TestOneSideIsScoredByItsFirstComponent(t *testing.T) {
	d := planted(2, []float64{1}, []float64{-1, -1, 0.8})
	var components stat.PC
	var directions, projected mat.Dense
	features := mat.NewDense(3, len(d.Samples), d.Y.Values).T()
	components.PrincipalComponents(features, nil)
	components.VectorsTo(&directions)
	projected.Mul(features, &directions)
	m := Of(d, nil, kernel.Sequence(3))
	if r := stat.Correlation(m.Joint, mat.Col(nil, 0, &projected), nil); math.Abs(r) < 1-1e-12 || rising(m.Joint, d.Y) != 2 {
		t.Errorf("r with the first component is %g, and %d of 3 members rise with the score", r, rising(m.Joint, d.Y))
	}
}
