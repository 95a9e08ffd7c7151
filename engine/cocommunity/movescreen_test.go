package cocommunity

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"biview/engine/internal/lanes"
)

func TestShortCutsOfMovesChangeNothing(t *testing.T) {
	defer func(was bool) { lanes.Screening = was }(lanes.Screening)
	for _, spread := range []float64{0, 1, 30} {
		random := rand.New(rand.NewPCG(1, 2))
		network := networkOf(120, 90, func(i, j int) float64 {
			return chance(random, 0.08+0.2*float64(1/(1+(i+j)%4))) * math.Exp(spread*random.NormFloat64())
		})
		var found [2]*Result
		for i := range found {
			f := finderOf(t, network)
			lanes.Screening = i == 1
			f.whole.unweighted = f.whole.unweighted && i == 1
			found[i] = find(t, f, Options{KX: 7, KY: 5, Restarts: 4})
		}
		if !reflect.DeepEqual(found[0], found[1]) {
			t.Errorf("weights of spread %g: co-modularity %g became %g", spread, found[0].Comodularity, found[1].Comodularity)
		}
	}
}
