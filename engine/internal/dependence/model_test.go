package dependence

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"biview/engine/internal/kernel"
)

func normals(random *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}

func dense(v kernel.Vectors) *mat.Dense { return mat.NewDense(len(v), len(v[0]), slices.Concat(v...)) }

// randomBasis is orthonormal, and starts with the intercept.
func randomBasis(random *rand.Rand, rank, n int) kernel.Vectors {
	basis := kernel.Vectors{slices.Repeat([]float64{1 / math.Sqrt(float64(n))}, n)}
	for len(basis) < rank {
		v := normals(random, n)
		for _, u := range basis {
			floats.AddScaled(v, -floats.Dot(u, v), u)
		}
		floats.Scale(1/floats.Norm(v, 2), v)
		basis = append(basis, v)
	}
	return basis
}

func randomKernel(random *rand.Rand, n, rank int) *mat.SymDense {
	var k mat.SymDense
	k.SymOuterK(1, mat.NewDense(n, rank, normals(random, n*rank)))
	k.ScaleSym(float64(n)/k.Trace(), &k)
	return &k
}

// textbook is a family at one point, with its covariance written out.
type textbook struct {
	name   string
	family family
	at     point
	entry  func(fit Fit, i, j int) float64
}

func textbookCases(t *testing.T, random *rand.Rand, n int) []textbook {
	subjects, times, even := make([]int, n), normals(random, n), make([]float64, n)
	for s := range n {
		subjects[s], even[s] = s*s%7%5, float64(s*5%n)
	}
	subjects[0] = 3
	is := func(same bool) float64 { return map[bool]float64{true: 1}[same] }
	series := func(name string, d *Design, at point) textbook {
		return textbook{name, newSeriesFamily(d), at, func(fit Fit, i, j int) float64 {
			within := is(i == j)
			if d.Time != nil && i != j {
				within = (1 - fit.Nugget) * math.Pow(fit.Rho, math.Abs(d.Time[i]-d.Time[j])/d.TypicalGap())
			}
			if fit.Slope > 0 {
				mean, variance := stat.MeanVariance(d.Time, nil)
				within += fit.Slope * (d.Time[i] - mean) * (d.Time[j] - mean) / variance
			}
			return is(d.Subject == nil || d.Subject[i] == d.Subject[j]) * (fit.Subject + (1-fit.Subject)*within)
		}}
	}
	kinship := func(k *mat.SymDense) *Kinship {
		decomposed, err := NewKinship(t.Context(), k.SymmetricDim(), k.At)
		if err != nil {
			t.Fatal(err)
		}
		return decomposed
	}
	ofSamples, ofSubjects, pairs := randomKernel(random, n, 10), randomKernel(random, 4, 6), make([]int, n)
	for s := range pairs {
		pairs[s] = s % 4
	}
	size := float64(n / 4)
	return []textbook{
		series("subjects", &Design{Samples: n, Subject: subjects}, point{70}),
		series("time", &Design{Samples: n, Time: times}, point{0, 12, 0}),
		series("negative rho", &Design{Samples: n, Time: even}, point{0, -7, 3}),
		series("both, with a nugget", &Design{Samples: n, Subject: subjects, Time: times}, point{30, 15, 6}),
		series("with slopes", &Design{Samples: n, Subject: subjects, Time: times}, point{30, 6, 2, 10}),
		{"kinship", newKinshipFamily(&Design{Samples: n, Kinship: kinship(ofSamples)}), point{65}, func(fit Fit, i, j int) float64 {
			return fit.Kinship*ofSamples.At(i, j) + (1-fit.Kinship)*is(i == j)
		}},
		{"kinship of subjects", newKinshipFamily(&Design{Samples: n, Subject: pairs, Kinship: kinship(ofSubjects), OfSubjects: true}), point{65}, func(fit Fit, i, j int) float64 {
			return is(i == j) + fit.Kinship*(ofSubjects.At(pairs[i], pairs[j])-is(pairs[i] == pairs[j]))/size
		}},
		{"depth", newDepthFamily(times), point{-10}, func(_ Fit, i, j int) float64 { return is(i == j) * math.Exp(-times[i]) }},
	}
}

func (c textbook) covariance(n int) *mat.Dense {
	var fit Fit
	c.family.describe(c.at, &fit)
	v := mat.NewDense(n, n, nil)
	v.Apply(func(i, j int, _ float64) float64 { return c.entry(fit, i, j) }, v)
	return v
}

// denseDeviance is Harville's restricted likelihood, by inverting V.
func denseDeviance(v, basis *mat.Dense, y *mat.VecDense) float64 {
	var precision, information, inverse, fitted mat.Dense
	_ = precision.Inverse(v)
	information.Product(basis, &precision, basis.T())
	_ = inverse.Inverse(&information)
	fitted.Product(&precision, basis.T(), &inverse, basis, &precision)
	rank, n := basis.Dims()
	logDet, _ := mat.LogDet(v)
	return float64(n-rank)*math.Log(mat.Inner(y, &precision, y)-mat.Inner(y, &fitted, y)) + logDet + math.Log(mat.Det(&information))
}

func TestDevianceIsThatOfTheDenseCovariance(t *testing.T) {
	const n = 24
	random := rand.New(rand.NewPCG(1, 2))
	basis, y := randomBasis(random, 3, n), normals(random, n)
	for _, c := range textbookCases(t, random, n) {
		s := newStage(c.family, basis)
		solver, w := s.solver(c.at)
		entered := s.enter(kernel.Vectors{y})[0]
		got, want := solver.deviance(w, entered, make([]float64, len(entered)), s.freedom), denseDeviance(c.covariance(n), dense(basis), mat.NewVecDense(n, y))
		if !(math.Abs(got-want) < 1e-8) {
			t.Errorf("%s: got %v, want %v", c.name, got, want)
		}
	}
}

// For the whitening matrix A, A·V·Aᵀ must be a multiple of the projection away from the basis.
func TestWhitenedResidualsAreWhiteInOneSpace(t *testing.T) {
	const n, rank = 24, 3
	random := rand.New(rand.NewPCG(3, 4))
	basis := randomBasis(random, rank, n)
	for _, c := range textbookCases(t, random, n) {
		columns, s := kernel.NewVectors(n, n), newStage(c.family, basis)
		for i := range n {
			columns[i][i] = 1
		}
		var got, want mat.Dense
		want.Mul(dense(basis).T(), dense(basis))
		want.Sub(dense(columns), &want)
		s.transform(columns, func(entered kernel.Vectors, work []float64) { s.whiten(c.at, entered, work) })
		got.Product(dense(columns).T(), c.covariance(n), dense(columns))
		if got.Scale((n-rank)/got.Trace(), &got); !mat.EqualApprox(&got, &want, 1e-9) {
			t.Errorf("%s: the residuals are not white", c.name)
		}
	}
}

func TestEigenAgreesWithGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	sibs := mat.NewSymDense(40, slices.Repeat([]float64{0.5}, 1600))
	for i := range 40 {
		sibs.SetSym(i, i, 1)
	}
	for _, k := range []*mat.SymDense{randomKernel(random, 1, 1), randomKernel(random, 2, 2), randomKernel(random, 3, 1), randomKernel(random, 70, 5), randomKernel(random, 99, 200), sibs} {
		n := k.SymmetricDim()
		values, vectors, err := eigen(t.Context(), kernel.Split(mat.DenseCopyOf(k).RawMatrix().Data, n))
		var reference mat.EigenSym
		if err != nil || !reference.Factorize(k, false) {
			t.Fatal(err)
		}
		var rebuilt mat.Dense
		rebuilt.Product(dense(vectors).T(), mat.NewDiagDense(n, values), dense(vectors))
		if !mat.EqualApprox(&rebuilt, k, 1e-11) || !floats.EqualApprox(slices.Sorted(slices.Values(values)), reference.Values(nil), 1e-11) {
			t.Errorf("size %d: wrong decomposition", n)
		}
	}
}

func BenchmarkKinshipOf2000(b *testing.B) {
	k := randomKernel(rand.New(rand.NewPCG(1, 1)), 2000, 2500)
	for b.Loop() {
		if _, err := NewKinship(b.Context(), 2000, k.At); err != nil {
			b.Fatal(err)
		}
	}
}
