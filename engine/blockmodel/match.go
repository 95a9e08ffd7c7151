package blockmodel

import (
	"math"
	"slices"
)

// Match pairs the groups of two sets of memberships, which must have the same
// levels and number of groups. Group g of a goes with group match[g] of b, so that
// the squared difference between the memberships is least. It returns nil if there are no
// levels, if the two differ in shape, or if a weight is not a number of modest size.
func Match(a, b [][]float64) (match []int) {
	if len(a) == 0 || len(a) != len(b) {
		return nil
	}
	k := len(a[0])
	unfit := func(weights []float64) bool {
		return len(weights) != k || slices.ContainsFunc(weights, func(w float64) bool { return !(math.Abs(w) <= largestValue) })
	}
	if slices.ContainsFunc(a, unfit) || slices.ContainsFunc(b, unfit) {
		return nil
	}
	cost := make([]float64, k*k)
	for level, weights := range a {
		for g, weight := range weights {
			addScaled(row(cost, g, k), -weight, b[level])
		}
	}
	return cheapestAssignment(cost, k)
}

// cheapestAssignment gives each row of a k × k matrix its own column at the least
// total cost, by the Hungarian method with shortest augmenting paths.
func cheapestAssignment(cost []float64, k int) []int {
	// Column k is imaginary, and holds the row being placed.
	rowOf := slices.Repeat([]int{-1}, k+1)
	rowPrice, columnPrice, cameFrom := make([]float64, k), make([]float64, k+1), make([]int, k)
	for placed := range k {
		rowOf[k] = placed
		slack, visited := slices.Repeat([]float64{math.Inf(1)}, k), make([]bool, k+1)
		column := k
		for rowOf[column] >= 0 {
			visited[column] = true
			r, next := rowOf[column], -1
			for c := range k {
				if visited[c] {
					continue
				}
				if reduced := cost[r*k+c] - rowPrice[r] - columnPrice[c]; reduced < slack[c] {
					slack[c], cameFrom[c] = reduced, column
				}
				if next < 0 || slack[c] < slack[next] {
					next = c
				}
			}
			step := slack[next]
			for c, seen := range visited {
				if seen {
					rowPrice[rowOf[c]] += step
					columnPrice[c] -= step
				} else {
					slack[c] -= step
				}
			}
			column = next
		}
		for ; column != k; column = cameFrom[column] {
			rowOf[column] = rowOf[cameFrom[column]]
		}
	}
	columnOf := make([]int, k)
	for c, r := range rowOf[:k] {
		columnOf[r] = c
	}
	return columnOf
}
