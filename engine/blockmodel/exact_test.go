package blockmodel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distmv"

	"biview/engine"
)

// fullTable lays the values out with the last way varying fastest. NaN is a gap.
func fullTable(levels []int, values []float64) *engine.Tensor {
	t := &engine.Tensor{}
	for w, n := range levels {
		t.Ways = append(t.Ways, engine.Way{Name: fmt.Sprint("way ", w), Levels: make([]string, n)})
	}
	for c, cell := range combin.Cartesian(levels) {
		if math.IsNaN(values[c]) {
			continue
		}
		for _, level := range cell {
			t.Index = append(t.Index, int32(level))
		}
		t.Values = append(t.Values, values[c])
	}
	return t
}

func prepared(t *testing.T, tensor *engine.Tensor, o Options) (*table, Options) {
	t.Helper()
	tab, err := newTable(t.Context(), tensor)
	if err != nil {
		t.Fatal(err)
	}
	return tab, o.withDefaults(tensor)
}

// blockEvidence is the log probability of the values in one block, with its mean integrated out.
func blockEvidence(values []float64, tab *table, o Options) float64 {
	n := len(values)
	switch {
	case n == 0:
		return 0
	case o.Response == Bernoulli:
		return mathext.Lbeta(1+floats.Sum(values), 1+float64(n)-floats.Sum(values))
	}
	covariance := mat.NewSymDense(n, slices.Repeat([]float64{priorVarianceRatio * tab.variance}, n*n))
	for i := range n {
		covariance.SetSym(i, i, covariance.At(i, i)+o.Sigma2)
	}
	normal, _ := distmv.NewNormal(slices.Repeat([]float64{tab.mean}, n), covariance, nil)
	return normal.LogProb(values)
}

// exactMarginals sums the joint probability over every labelling. It returns the
// chance of each pair of blocks for each cell and the next.
func exactMarginals(tab *table, o Options) []float64 {
	s, cells := newShape(o.K), len(tab.Values)
	marginals, total := make([]float64, cells*s.blocks*s.blocks), 0.0
	for _, blockOf := range combin.Cartesian(slices.Repeat([]int{s.blocks}, cells)) {
		members, seen, p := make([][]float64, s.blocks), map[[3]int]float64{}, 1.0
		for c, block := range blockOf {
			members[block] = append(members[block], tab.Values[c])
			for w, level := range cellAt(tab.Tensor, c) { // Pólya's urn, whose denominators are the same for all.
				key := [3]int{w, int(level), s.group(block, w)}
				p *= o.Priors[w].Alpha[key[2]] + seen[key]
				seen[key]++
			}
		}
		for _, values := range members {
			p *= math.Exp(blockEvidence(values, tab, o))
		}
		for c, block := range blockOf {
			marginals[(c*s.blocks+block)*s.blocks+blockOf[(c+1)%cells]] += p
		}
		total += p
	}
	floats.Scale(1/total, marginals)
	return marginals
}

func TestGibbsAgreesWithExactEnumeration(t *testing.T) {
	gap := math.NaN()
	two := []Prior{{Alpha: []float64{0.3, 0.9}}, {Alpha: []float64{1.1, 0.4}}}
	nine := []Prior{{Alpha: []float64{0.3, 0.9, 0.2, 0.2, 0.5, 0.1, 0.1, 0.4, 1.5}}, {Alpha: []float64{1}}}
	for name, c := range map[string]struct {
		tensor  *engine.Tensor
		o       Options
		careful bool
	}{
		"normal":      {fullTable([]int{2, 3}, []float64{1, 0.8, -1, gap, -0.7, 0.1}), Options{K: []int{2, 2}, Priors: two, Sigma2: 0.2}, false},
		"in float64":  {fullTable([]int{2, 2}, []float64{1, 0.8, -1, 0.1}), Options{K: []int{2, 2}, Priors: two, Sigma2: 0.2}, true},
		"bernoulli":   {fullTable([]int{2, 3}, []float64{1, 1, 0, 0, gap, 1}), Options{K: []int{2, 2}, Priors: two}, false},
		"nine groups": {fullTable([]int{2, 2}, []float64{1, 0.8, gap, -1}), Options{K: []int{9, 1}, Priors: nine, Sigma2: 0.2}, false},
		"three ways": {
			fullTable([]int{2, 2, 2}, []float64{1, gap, gap, 0.7, gap, -1, gap, gap}),
			Options{K: []int{2, 2, 2}, Priors: append(two, Prior{Alpha: []float64{2, 0.5}}), Sigma2: 0.3}, false,
		},
	} {
		t.Run(name, func(t *testing.T) {
			tab, o := prepared(t, c.tensor, c.o)
			want := exactMarginals(tab, o)
			s := newSampler(tab, o, newModel(tab, o), rand.NewPCG(1, 2))
			if c.careful {
				s.leastTotal = math.MaxFloat32
			}
			const sweeps = 100_000
			got := make([]float64, len(want))
			for range sweeps {
				s.sweep(t.Context())
				for c, block := range s.blockOf {
					got[(c*s.blocks+int(block))*s.blocks+int(s.blockOf[(c+1)%len(s.blockOf)])] += 1.0 / sweeps
				}
			}
			if worst := floats.Distance(got, want, math.Inf(1)); !(worst < 0.008) {
				t.Errorf("a probability is off by %.4f\n got %.3f\nwant %.3f", worst, got, want)
			}
		})
	}
}

// algorithmOne is a round of equations 2.7 to 2.11 as printed, for a full two-way table.
type algorithmOne struct {
	y, nu, xi, b [][]float64
	phi, eta     [][][]float64
}

const testAlpha, testSigma2 = 0.2, 0.3

func expectedLogs(nu []float64) (logs []float64) {
	for _, v := range nu {
		logs = append(logs, mathext.Digamma(v)-mathext.Digamma(floats.Sum(nu)))
	}
	return logs
}

func logDensity(y, mean float64) float64 {
	return -(y-mean)*(y-mean)/(2*testSigma2) - math.Log(2*math.Pi*testSigma2)/2
}

func normalised(logs []float64) (p []float64) {
	for _, l := range logs {
		p = append(p, math.Exp(l-floats.LogSumExp(logs)))
	}
	return p
}

func (a *algorithmOne) eachCell(do func(j, k int)) {
	for _, cell := range combin.Cartesian([]int{len(a.nu), len(a.xi)}) {
		do(cell[0], cell[1])
	}
}

func (a *algorithmOne) eachBlock(do func(g, h int)) {
	for _, block := range combin.Cartesian([]int{len(a.b), len(a.b[0])}) {
		do(block[0], block[1])
	}
}

func (a *algorithmOne) count() {
	for _, weights := range slices.Concat(a.nu, a.xi) {
		copy(weights, slices.Repeat([]float64{testAlpha}, len(weights)))
	}
	a.eachCell(func(j, k int) {
		floats.Add(a.nu[j], a.phi[j][k])
		floats.Add(a.xi[k], a.eta[j][k])
	})
}

func (a *algorithmOne) round() {
	a.eachCell(func(j, k int) {
		rows, columns := expectedLogs(a.nu[j]), expectedLogs(a.xi[k])
		a.eachBlock(func(g, h int) { rows[g] += a.eta[j][k][h] * logDensity(a.y[j][k], a.b[g][h]) })
		a.phi[j][k] = normalised(rows)
		a.eachBlock(func(g, h int) { columns[h] += a.phi[j][k][g] * logDensity(a.y[j][k], a.b[g][h]) })
		a.eta[j][k] = normalised(columns)
	})
	a.count()
	a.eachBlock(func(g, h int) {
		var sum, weight float64
		a.eachCell(func(j, k int) {
			sum, weight = sum+a.phi[j][k][g]*a.eta[j][k][h]*a.y[j][k], weight+a.phi[j][k][g]*a.eta[j][k][h]
		})
		a.b[g][h] = sum / weight
	})
}

// bound is equation 2.6, term by term.
func (a *algorithmOne) bound() (bound float64) {
	for _, nu := range slices.Concat(a.nu, a.xi) {
		prior := distmv.NewDirichlet(slices.Repeat([]float64{testAlpha}, len(nu)), nil)
		bound -= distmv.KullbackLeibler{}.DistDirichlet(distmv.NewDirichlet(nu, nil), prior)
	}
	a.eachCell(func(j, k int) {
		a.eachBlock(func(g, h int) {
			phi, eta := a.phi[j][k][g], a.eta[j][k][h]
			bound += phi * eta * (logDensity(a.y[j][k], a.b[g][h]) + expectedLogs(a.nu[j])[g] + expectedLogs(a.xi[k])[h] - math.Log(phi*eta))
		})
	})
	return bound
}

func TestVEMIsAlgorithmOne(t *testing.T) {
	const rows, columns = 9, 11 // More than one batch, and a part.
	random, values := rand.New(rand.NewPCG(3, 4)), make([]float64, rows*columns)
	for c := range values {
		values[c] = 2 + random.NormFloat64()
	}
	prior := Prior{Alpha: []float64{testAlpha}}
	tab, o := prepared(t, fullTable([]int{rows, columns}, values), Options{K: []int{3, 2}, Priors: []Prior{prior, prior}, Sigma2: testSigma2, Start: RandomStart})
	m := newModel(tab, o)
	scatter(m, tab, o, random)

	a := algorithmOne{y: splitRows(values, columns), b: splitRows(slices.Clone(m.b), 2)}
	a.nu, a.xi = splitRows(make([]float64, rows*3), 3), splitRows(make([]float64, columns*2), 2)
	for j := range rows {
		a.phi = append(a.phi, slices.Repeat([][]float64{m.membership(0, j)}, columns))
		a.eta = append(a.eta, splitRows(m.memberships[1], 2))
	}
	a.count()
	v := newVEM(tab, o, m)
	for round := range 6 {
		a.round()
		v.setLikelihood()
		v.sweep(t.Context())
		v.maximise()
		if !floats.EqualApprox(m.b, slices.Concat(a.b...), 1e-6) || math.Abs(v.bound()-a.bound()) > 1e-4 {
			t.Fatalf("round %d: B %.6f and bound %f, want %.6f and %f", round, m.b, v.bound(), a.b, a.bound())
		}
	}
}

func TestCheapestAssignmentIsTheBestPermutation(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for trial := range 60 {
		k := 1 + trial%6
		cost := make([]float64, k*k)
		for i := range cost {
			cost[i] = float64(random.IntN(9) - 4)
		}
		total := func(columns []int) (sum float64) {
			for r, c := range columns {
				sum += cost[r*k+c]
			}
			return sum
		}
		got := cheapestAssignment(cost, k)
		for _, columns := range combin.Permutations(k, k) {
			if total(columns) < total(got) || !slices.Equal(slices.Sorted(slices.Values(got)), identity(k)) {
				t.Fatalf("%v costs %g, but %v costs %g", got, total(got), columns, total(columns))
			}
		}
	}
}

func TestSplitRHat(t *testing.T) {
	// The halves have means 2, 5, 3, 6 (variance 10/3) and variances 1.
	got := splitRHat([][]float64{{1, 2, 3, 4, 5, 6}, {2, 3, 4, 5, 6, 7}})
	if want := math.Sqrt(2.0/3 + 10.0/3); math.Abs(got-want) > 1e-12 {
		t.Errorf("R-hat %g, want %g", got, want)
	}
	if still := splitRHat([][]float64{{0, 0, 0, 0}, {0, 0, 0, 0}}); !(still <= 1) {
		t.Errorf("chains that never move have R-hat %g", still)
	}
}
