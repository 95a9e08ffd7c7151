package lanes

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512VNNI {
		addRows, topTwo, surpass, contests = addRowsAVX512, topTwoVNNI, surpassVNNI, contestsAVX512
		fuseRows, fisher, Screening = fuseRowsAVX512, fisherAVX512, true
	}
}

//go:noescape
func addRowsAVX512(dst []float64, rows [][]float64, from int, indices []int32, weights []float64)

//go:noescape
func topTwoVNNI(dst *Ranking, tile []PointPairs, centres []CentrePairs, biases []Biases)

//go:noescape
func surpassVNNI(above *[GroupCentres]uint32, excess *Excess, tile []PointPairs, group []CentrePairs, biases *Biases, floors *PerPoint)

//go:noescape
func contestsAVX512(t *ScoreTable, neighbours []int32, weights []float64, current int, slack float32) int

//go:noescape
func fuseRowsAVX512(dst []float64, rows [][]float64, from int, indices []int32, weights []float64)

//go:noescape
func fisherAVX512(values []float64, largest float64)
