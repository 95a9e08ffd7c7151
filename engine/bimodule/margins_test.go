package bimodule_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"biview/engine"
)

// margin draws one feature's distribution, as a function of a standard normal value.
type margin func(rng *rand.Rand) func(z float64) float64

func fixed(of func(z float64) float64) margin {
	return func(*rand.Rand) func(float64) float64 { return of }
}

func logNormal(sigma float64) margin {
	return fixed(func(z float64) float64 { return math.Exp(sigma * z) })
}

// sparse has a share of zeros, and above them a skewed abundance.
func sparse(zeros float64) margin {
	cut := distuv.UnitNormal.Quantile(zeros)
	return fixed(func(z float64) float64 { return math.Expm1(2 * max(0, z-cut)) })
}

func presence(zeros float64) margin {
	cut := distuv.UnitNormal.Quantile(zeros)
	return fixed(func(z float64) float64 { return above(z, cut) })
}

func above(z, cut float64) float64 {
	if z > cut {
		return 1
	}
	return 0
}

var (
	normal = fixed(func(z float64) float64 { return z })
	// heavyTails is Student's t with 2 degrees of freedom.
	heavyTails = fixed(func(z float64) float64 {
		u := distuv.UnitNormal.CDF(z)
		return (2*u - 1) / math.Sqrt(2*u*(1-u))
	})
	// gainsAndLosses is ±1 in 5% of samples.
	gainsAndLosses = fixed(func(z float64) float64 { return above(z, 1.96) - above(-z, 1.96) })
)

// rareVariants are genotypes with allele frequencies from 0.5% to 5%.
func rareVariants(rng *rand.Rand) func(float64) float64 {
	frequency := 0.005 * math.Pow(10, rng.Float64())
	one, two := distuv.UnitNormal.Quantile((1-frequency)*(1-frequency)), distuv.UnitNormal.Quantile(1-frequency*frequency)
	return func(z float64) float64 { return above(z, one) + above(z, two) }
}

// anySparsity gives each feature its own share of zeros, from 50% to 99%.
func anySparsity(rng *rand.Rand) func(float64) float64 {
	return sparse(1 - 0.01*math.Pow(50, rng.Float64()))(rng)
}

// scenario is a kind of simulated data.
type scenario struct {
	name string
	x, y margin
	// covariates act on every feature of both views, and are adjusted for.
	covariates int
}

var scenarios = []scenario{
	{name: "normal", x: normal, y: normal},
	{name: "log-normal", x: logNormal(1), y: logNormal(1)},
	{name: "log-normal-2", x: logNormal(2), y: logNormal(2)},
	{name: "heavy-tails", x: heavyTails, y: heavyTails},
	{name: "zeros-50", x: sparse(0.5), y: sparse(0.5)},
	{name: "zeros-80", x: sparse(0.8), y: sparse(0.8)},
	{name: "zeros-95", x: sparse(0.95), y: sparse(0.95)},
	{name: "zeros-99", x: sparse(0.99), y: sparse(0.99)},
	{name: "zeros-mixed", x: anySparsity, y: anySparsity},
	{name: "presence-90", x: presence(0.9), y: presence(0.9)},
	{name: "presence-97", x: presence(0.97), y: presence(0.97)},
	{name: "gains-and-losses", x: gainsAndLosses, y: gainsAndLosses},
	{name: "rare-variants", x: rareVariants, y: logNormal(1)},
	{name: "rare-variants-zeros", x: rareVariants, y: anySparsity},
	{name: "covariates", x: anySparsity, y: logNormal(1), covariates: 5},
}

// size is that of a simulated study. Its first planted features of each view come in
// modules of moduleSize, whose normal values share a factor and correlate at r.
type size struct {
	samples, features, planted int
	r                          float64
}

const moduleSize = 10

func normals(rng *rand.Rand, count, n int) [][]float64 {
	values := make([][]float64, count)
	for k := range values {
		for range n {
			values[k] = append(values[k], rng.NormFloat64())
		}
	}
	return values
}

func (s scenario) dataset(t testing.TB, size size, transform engine.Transform, seed int) *engine.Dataset {
	rng := rand.New(rand.NewPCG(uint64(seed), 13))
	ids := make([]string, size.samples)
	for i := range ids {
		ids[i] = fmt.Sprint("s", i)
	}
	factors, covariates := normals(rng, size.planted/moduleSize, size.samples), normals(rng, s.covariates, size.samples)
	view := func(name string, draw margin) *engine.Table {
		table := &engine.Table{Source: name, Columns: ids, SamplesIn: engine.InColumns}
		for f, latent := range normals(rng, size.features, size.samples) {
			of, effects := draw(rng), normals(rng, 1, s.covariates)[0]
			for i, z := range latent {
				if f < size.planted {
					z = math.Sqrt(size.r)*factors[f/moduleSize][i] + math.Sqrt(1-size.r)*z
				}
				value := of(z)
				for c, effect := range effects {
					value += 0.3 * effect * covariates[c][i]
				}
				table.Values = append(table.Values, value)
			}
			table.Rows = append(table.Rows, fmt.Sprint(name, f))
		}
		return table
	}
	options := engine.PrepareOptions{TransformX: transform, TransformY: transform, ReuseTables: true}
	if s.covariates > 0 {
		options.Covariates = annotate(ids, covariates)
	}
	d, _, err := engine.Prepare(t.Context(), view("x", s.x), view("y", s.y), options, nil)
	check(t, err)
	return d
}

func annotate(ids []string, columns [][]float64) *engine.Annotations {
	a := &engine.Annotations{IDs: ids}
	for c, column := range columns {
		field := engine.Field{Name: fmt.Sprint("c", c)}
		for _, value := range column {
			field.Values = append(field.Values, fmt.Sprint(value))
		}
		a.Fields = append(a.Fields, field)
	}
	return a
}

// module lists the features of a planted module, less any that were dropped as constant.
func module(v engine.View, first int) (members []int32) {
	for i, name := range v.Features {
		if f, _ := strconv.Atoi(name[1:]); f >= first && f < first+moduleSize {
			members = append(members, int32(i))
		}
	}
	return members
}
