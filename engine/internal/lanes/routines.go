package lanes

// The routines in use, which init replaces where there is assembly.
var (
	combine  = combineGo
	multiply = multiplyGo
	softmax  = softmaxGo
	weigh    = weighGo
)

// Combine adds Σ weights[c]·rows[c] to sum. There must be at least one row.
func Combine(sum *Row, weights []float64, rows []Row) {
	_ = weights[len(rows)-1]
	combine(sum, weights, rows)
}

// Multiply sets products[c] to rows[c] times by, cell by cell. There must be at least one row.
func Multiply(products, rows []Row, by *Row) {
	_ = products[len(rows)-1]
	multiply(products, rows, by)
}

// Softmax replaces each cell's finite scores by probabilities in proportion to
// their exponentials. The entropy of cell i is log totals[i] − means[i], and a
// total is at most the number of rows, of which there must be at least one.
func Softmax(scores []Row, totals, means *Row) {
	_ = scores[0]
	softmax(scores, totals, means)
}

// Weigh sets running[i] to the sum over j ≤ i of weights[j] times gaussians[j] at y,
// lane by lane. There must be at least one set of gaussians, and all numbers finite.
func Weigh(running []Eight, gaussians []Gaussians, weights []float32, y float32) {
	_, _ = running[len(gaussians)-1], weights[len(gaussians)-1]
	weigh(running, gaussians, weights, y)
}
