package bimodules

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/base/parallel"
	"biview/internal/study"
)

// Hubs names the member of each side that follows the other side's summary
// score most closely. They give a bimodule a name to know it by.
type Hubs struct{ X, Y string }

// Hubs returns those of the most significant bimodules, in their order: as many
// as cost little beside the search.
func (r *Result) Hubs(ctx context.Context, in *study.Inputs) ([]Hubs, error) {
	const budget = 64 << 20
	count := 0
	for values := 0; count < len(r.All) && values < budget; count++ {
		values += r.Samples * (len(r.All[count].X) + len(r.All[count].Y))
	}
	hubs := make([]Hubs, count)
	err := parallel.For(ctx, count, func(i int) {
		b := &r.All[i]
		x, y := bimodule.Scores(in.Data, b.Bimodule)
		hubs[i] = Hubs{b.XNames[closest(in.Data.X, b.X, y)], b.YNames[closest(in.Data.Y, b.Y, x)]}
	})
	return hubs, err
}

// closest is the place of the member most correlated with a score, the first among near equals.
func closest(view engine.View, members []int32, score []float64) int {
	const rounding = 1e-9
	best, most := 0, 0.0
	for i, member := range members {
		if size := math.Abs(floats.Dot(view.Feature(int(member)), score)); size > most+rounding {
			best, most = i, size
		}
	}
	return best
}
