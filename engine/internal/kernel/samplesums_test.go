package kernel

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func (s SampleSums) near(other SampleSums) bool {
	list := func(s SampleSums) []float64 { return []float64{s.D2, s.D3, s.Widest, s.Cubes, s.Squares, s.Products} }
	return s.Complete == other.Complete && floats.EqualApprox(list(s), list(other), 1e-9)
}

func naiveSampleSums(v Vectors) SampleSums {
	n := len(v[0])
	m, d := Split(make([]float64, n*n), n), make([]float64, n)
	for i := range m {
		for _, vector := range v {
			floats.AddScaled(m[i], vector[i], vector)
		}
		d[i] = m[i][i]
	}
	floats.AddConst(-stat.Mean(d, nil), d)
	s := SampleSums{Complete: true}
	for i, row := range m {
		s.D2, s.D3, s.Widest = s.D2+d[i]*d[i], s.D3+d[i]*d[i]*d[i], max(s.Widest, d[i], -d[i])
		for j, x := range row {
			s.Cubes, s.Squares, s.Products = s.Cubes+x*x*x, s.Squares+d[i]*x*x, s.Products+d[i]*x*d[j]
		}
	}
	return s
}

func TestEveryWayToTheSampleSumsAgrees(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 13))
	for _, shape := range [][2]int{{2, 5}, {3, 90}, {9, 31}, {40, 18}, {7, 530}, {42, 515}} {
		a, n := shape[0], shape[1]
		values := make([]float64, (a+1)*n)
		for i := range values {
			values[i] = rng.ExpFloat64() - 1
		}
		all := Split(values, n)
		earlier, v := all[:a], all[1:]
		want, first := naiveSampleSums(v), [3]SampleSums{}
		for k, name := range Names() {
			restore := Use(name)
			var m SampleMatrix
			var g Gram
			m.Sums(earlier)
			g.Traces(v)
			got := [3]SampleSums{m.Amend(v, all[a:], all[:1]), m.Sums(v), g.SampleSums()}
			restore()
			ofGram := want
			if a <= n {
				ofGram = SampleSums{D2: want.D2, D3: want.D3, Widest: want.Widest}
			}
			if !got[0].near(want) || !got[1].near(want) || !got[2].near(ofGram) {
				t.Errorf("%d×%d on %s: got %+v, want %+v", a, n, name, got, want)
			}
			if k == 0 {
				first = got
			} else if got != first {
				t.Errorf("%d×%d: %s gives other bits than %s", a, n, name, Names()[0])
			}
		}
	}
}
