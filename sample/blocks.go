package sample

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"biview/engine"
	"biview/engine/blockmodel"
)

// Limits that keep a slip of the keyboard from filling the memory.
const (
	mostSimulatedCells  = 200_000_000
	mostSimulatedBlocks = 1 << 20
)

// The kinds of substream.
const (
	blockValuesStream = iota
	blockGapsStream
)

// BlockOptions describe the simulation of [Blocks].
type BlockOptions struct {
	// Levels and K are the number of levels and of groups in each of two or more ways.
	Levels, K []int
	// Alpha is the Dirichlet parameter of each way: one value, or one for each
	// group. A single entry serves every way. The paper uses 0.05 and 0.2.
	Alpha [][]float64
	// Sigma2 is the variance of the noise. The paper uses 0.01.
	Sigma2 float64
	// B fixes the means of the blocks. When nil they are standard Normal.
	B []float64
	// Missing leaves out half the cells where a random two thirds of the first
	// way meet two thirds of the second, which is 2/9 of the table (section 3.3).
	Missing bool
	Seed    uint64
}

// BlockStudy is a simulated table, and the model that made it.
type BlockStudy struct {
	Table *engine.Tensor
	// Truth has its K, B and Memberships set.
	Truth *blockmodel.Result
}

// Blocks simulates section 3.1 of Airoldi, Wang and Lin (2013): memberships
// from a Dirichlet, and each cell Normal about π′·B·p.
func Blocks(o BlockOptions) (*BlockStudy, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	random := substream(o.Seed, blockValuesStream, 0)
	truth := &blockmodel.Result{K: slices.Clone(o.K), B: slices.Clone(o.B)}
	for len(truth.B) < int(product(o.K)) {
		truth.B = append(truth.B, random.NormFloat64())
	}
	table := &engine.Tensor{}
	for w, levels := range o.Levels {
		name := fmt.Sprintf("way%d", w+1)
		if w < 3 {
			name = []string{"row", "column", "layer"}[w]
		}
		table.Ways = append(table.Ways, engine.Way{Name: name, Levels: serialNames(name+"_", levels)})
		memberships := make([][]float64, levels)
		for level := range memberships {
			memberships[level] = drawDirichlet(o.Alpha[w%len(o.Alpha)], o.K[w], random)
		}
		truth.Memberships = append(truth.Memberships, memberships)
	}
	o.fill(table, truth, random)
	return &BlockStudy{Table: table, Truth: truth}, nil
}

func (o BlockOptions) check() error {
	switch {
	case len(o.Levels) < 2 || len(o.K) != len(o.Levels):
		return errors.New("give a size and a number of groups for each of two or more ways")
	case slices.Min(o.Levels) < 1 || slices.Min(o.K) < 1:
		return errors.New("every way needs at least one level and one group")
	case product(o.Levels) > mostSimulatedCells:
		return fmt.Errorf("the table would have more than %d cells", mostSimulatedCells)
	case product(o.K) > mostSimulatedBlocks || slices.Max(o.K) > blockmodel.MaxGroups:
		return fmt.Errorf("a way can have at most %d groups, and the table %d blocks", blockmodel.MaxGroups, mostSimulatedBlocks)
	case o.B != nil && len(o.B) != int(product(o.K)):
		return fmt.Errorf("there are %d means for %g blocks", len(o.B), product(o.K))
	case !(o.Sigma2 >= 0) || math.IsInf(o.Sigma2, 0):
		return errors.New("the variance of the noise must be a number from 0 up")
	case len(o.Alpha) != 1 && len(o.Alpha) != len(o.K):
		return errors.New("give Dirichlet parameters for all ways at once, or for each")
	}
	for w, k := range o.K {
		alpha := o.Alpha[w%len(o.Alpha)]
		if len(alpha) != 1 && len(alpha) != k || slices.ContainsFunc(alpha, func(a float64) bool { return !(a >= 1e-6 && a <= 1e6) }) {
			return fmt.Errorf("way %d needs one Dirichlet parameter, or %d, between 1e-6 and 1e6", w+1, k)
		}
	}
	return checkRoom(o.bytes())
}

// product is a float, so that it cannot overflow.
func product(factors []int) float64 {
	p := 1.0
	for _, f := range factors {
		p *= float64(f)
	}
	return p
}

// drawDirichlet works in logs, using Gamma(a) = Gamma(a + 1)·U^(1/a), since a
// small parameter can make every draw underflow.
func drawDirichlet(alpha []float64, k int, random *rand.Rand) []float64 {
	weights := make([]float64, k)
	for g := range weights {
		a := alpha[g%len(alpha)]
		weights[g] = math.Log(distuv.Gamma{Alpha: a + 1, Beta: 1, Src: random}.Rand()) - random.ExpFloat64()/a
	}
	total := floats.LogSumExp(weights)
	for g := range weights {
		weights[g] = math.Exp(weights[g] - total)
	}
	return weights
}

// fill draws the cells. The same seed gives the same values with and without gaps.
func (o BlockOptions) fill(table *engine.Tensor, truth *blockmodel.Result, random *rand.Rand) {
	gaps := substream(o.Seed, blockGapsStream, 0)
	rows, columns := gaps.Perm(o.Levels[0]), gaps.Perm(o.Levels[1])
	cells, cell := int(product(o.Levels)), make([]int32, len(o.Levels))
	table.Index, table.Values = make([]int32, 0, cells*len(cell)), make([]float64, 0, cells)
	for c := range cells {
		for w, rest := len(cell)-1, c; w >= 0; w-- {
			cell[w], rest = int32(rest%o.Levels[w]), rest/o.Levels[w]
		}
		y := truth.Predict(cell...) + math.Sqrt(o.Sigma2)*random.NormFloat64()
		if o.Missing && 3*rows[cell[0]] >= len(rows) && 3*columns[cell[1]] >= len(columns) && gaps.IntN(2) == 0 {
			continue
		}
		table.Index, table.Values = append(table.Index, cell...), append(table.Values, y)
	}
}
