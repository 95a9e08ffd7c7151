package papertables

import (
	"fmt"
	"slices"

	"biview/engine/blockmodel"
	model "biview/internal/method/blockmodel"
	"biview/sample"
)

// The accuracies printed in tables 1 and 2 of Airoldi, Wang and Lin (2013), for vEM
// and then MCMC. A line is one size and α; its pairs are the rows and columns for each k.
var (
	paperFirst = [2][36]float64{{
		0.970, 0.667, 0.620, 0.587, 0.470, 0.520,
		0.980, 0.967, 0.870, 0.807, 0.780, 0.567,
		0.784, 0.751, 0.680, 0.471, 0.426, 0.416,
		0.980, 0.849, 0.620, 0.575, 0.634, 0.483,
		0.960, 0.823, 0.601, 0.670, 0.485, 0.357,
		0.946, 0.743, 0.769, 0.707, 0.553, 0.479,
	}, {
		0.922, 0.730, 0.678, 0.665, 0.669, 0.521,
		0.841, 0.901, 1.000, 0.878, 0.884, 0.825,
		0.871, 0.671, 0.711, 0.659, 0.682, 0.562,
		0.994, 0.676, 0.775, 0.753, 0.824, 0.839,
		0.971, 0.653, 0.682, 0.633, 0.735, 0.614,
		0.830, 0.773, 0.810, 0.772, 0.780, 0.750,
	}}
	paperSecond = [2][36]float64{{
		0.970, 0.522, 0.233, 0.179, 0.210, 0.060,
		0.980, 0.533, 0.233, 0.190, 0.317, 0.133,
		0.784, 0.694, 0.304, 0.175, 0.194, 0.136,
		0.980, 0.662, 0.239, 0.216, 0.210, 0.149,
		0.960, 0.612, 0.261, 0.237, 0.194, 0.137,
		0.946, 0.520, 0.361, 0.236, 0.217, 0.135,
	}, {
		0.922, 0.504, 0.306, 0.204, 0.207, 0.157,
		0.841, 0.409, 0.520, 0.413, 0.227, 0.161,
		0.871, 0.437, 0.380, 0.300, 0.301, 0.231,
		0.994, 0.452, 0.383, 0.319, 0.357, 0.365,
		0.968, 0.420, 0.332, 0.255, 0.310, 0.235,
		0.829, 0.463, 0.354, 0.277, 0.285, 0.249,
	}}
	paperMissing = [2][36]float64{{
		0.780, 0.600, 0.610, 0.507, 0.520, 0.547,
		0.900, 0.853, 0.730, 0.547, 0.700, 0.613,
		0.664, 0.615, 0.452, 0.383, 0.366, 0.335,
		0.930, 0.843, 0.570, 0.564, 0.504, 0.444,
		0.786, 0.672, 0.472, 0.362, 0.313, 0.326,
		0.751, 0.749, 0.656, 0.503, 0.397, 0.373,
	}, {
		0.703, 0.617, 0.480, 0.460, 0.406, 0.368,
		0.770, 0.726, 0.540, 0.446, 0.454, 0.456,
		0.788, 0.645, 0.544, 0.443, 0.357, 0.343,
		0.809, 0.647, 0.606, 0.567, 0.473, 0.479,
		0.813, 0.576, 0.575, 0.492, 0.411, 0.395,
		0.867, 0.834, 0.639, 0.524, 0.514, 0.497,
	}}
)

var (
	studySizes  = [][]int{{10, 15}, {50, 75}, {100, 150}}
	studyAlphas = []float64{0.2, 0.05}
	// paperB is the B of section 3.4.
	paperB = []float64{-0.5009, 0.0687, 1.5887, 0.4148, -0.8086, -1.3112}
)

func studyPlans() []studyPlan {
	sides, errorAndSides := []string{"rows", "columns"}, []string{"error in B", "rows", "columns"}
	first, second := func(t trial) []float64 { return t.score.First }, func(t trial) []float64 { return t.score.Second }
	bError := func(t trial) []float64 { return []float64{t.score.BError} }
	both := func(t trial) []float64 { return slices.Concat(bError(t), first(t)) }
	// The paper does not say what tables 4 to 6 were simulated from, beyond k.
	middling := sample.BlockOptions{Levels: studySizes[1], K: []int{2, 3}, Alpha: [][]float64{{0.2}}, B: paperB, Seed: 100}
	uneven := middling
	uneven.Alpha = [][]float64{{0.3, 0.7}, {0.6, 0.3, 0.1}}
	heading := func(number int, title string, measures ...string) Table {
		return Table{Number: number, Title: title, Measures: measures}
	}
	return []studyPlan{
		{heading(1, "accuracy of the first membership", sides...), grid(paperFirst, false), first, true},
		{heading(1, "accuracy of the second membership", sides...), grid(paperSecond, false), second, true},
		{heading(2, "accuracy of the first membership with 2/9 of the cells missing", sides...), grid(paperMissing, true), first, true},
		{heading(3, "error in B at k 2x3", "1-norm"), knownB(), bError, true},
		{heading(4, "sensitivity to the start", errorAndSides...), []design{
			{name: "random start", table: middling, start: blockmodel.RandomStart, vem: []float64{0.200, 0.916, 0.907}, mcmc: []float64{0.171, 0.872, 0.818}},
			{name: "uniform start", table: middling, start: blockmodel.PaperStart, vem: []float64{0.205, 0.916, 0.880}, mcmc: []float64{0.115, 0.957, 0.820}},
		}, both, false},
		{heading(5, "sensitivity to the priors", errorAndSides...), []design{
			{name: "noninformative", table: uneven, fitAlpha: [][]float64{{0.05}}, vem: []float64{0.385, 0.868, 0.827}},
			{name: "informative", table: uneven, fitAlpha: uneven.Alpha, vem: []float64{0.203, 0.788, 0.870}},
		}, both, false},
		{heading(6, "the effect of censoring", "error", "recall", "precision"), []design{
			{name: "raw, normal", table: middling, vem: []float64{0.054, 0.841, 0.881}},
			{name: "median, bernoulli", table: middling, threshold: model.MedianThreshold, vem: []float64{0.175, 0.518, 0.722}},
			{name: "mean, bernoulli", table: middling, threshold: model.MeanThreshold, vem: []float64{0.182, 0.528, 0.773}},
			{name: "0.5, bernoulli", table: middling, threshold: "0.5", vem: []float64{0.158, 0.528, 0.835}},
		}, censoringErrors, false},
	}
}

// grid is the designs of tables 1 and 2.
func grid(paper [2][36]float64, missing bool) (designs []design) {
	for _, size := range studySizes {
		for _, alpha := range studyAlphas {
			for _, k := range [][]int{{2, 3}, {4, 6}, {6, 9}} {
				i := len(designs)
				designs = append(designs, design{
					name:  fmt.Sprintf("%s, α %g, k %s", model.NewGroups(size...), alpha, model.NewGroups(k...)),
					table: sample.BlockOptions{Levels: size, K: k, Alpha: [][]float64{{alpha}}, Missing: missing, Seed: uint64(i)},
					vem:   paper[0][2*i : 2*i+2], mcmc: paper[1][2*i : 2*i+2],
				})
			}
		}
	}
	return designs
}

// knownB is the designs of table 3.
func knownB() (designs []design) {
	vem, mcmc := []float64{0.022, 0.152, 0.061, 0.048, 0.002, 0.053}, []float64{0.027, 0.019, 0.045, 0.110, 0.105, 0.134}
	for _, size := range studySizes {
		for _, alpha := range studyAlphas {
			i := len(designs)
			designs = append(designs, design{
				name:  fmt.Sprintf("%s, α %g", model.NewGroups(size...), alpha),
				table: sample.BlockOptions{Levels: size, K: []int{2, 3}, Alpha: [][]float64{{alpha}}, B: paperB, Seed: uint64(50 + i)},
				vem:   vem[i : i+1], mcmc: mcmc[i : i+1],
			})
		}
	}
	return designs
}
