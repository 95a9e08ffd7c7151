package parts

import (
	"context"

	"biview/engine/internal/kernel"
	"biview/engine/internal/scratch"
)

// Members are the features of a bimodule, such as [Dense].
type Members interface {
	open(ctx context.Context, room *scratch.Space) *members
	// resampled draws each sample so many times, and regresses removed out again.
	resampled(ctx context.Context, removed kernel.Vectors, counts []int, room *scratch.Space) Members
}

// features are one side's members, however they are held. Results are laid out in dst.
type features interface {
	size() (count, samples int)
	// products returns a row for each vector, of its products with the features.
	products(dst []float64, vectors kernel.Vectors) kernel.Vectors
	// sums returns the weighted sum of the features for each row of weights.
	sums(dst []float64, weights kernel.Vectors) kernel.Vectors
	// diagonal returns each sample's sum of squares.
	diagonal(dst []float64) []float64
}

// members is a bimodule ready to divide, with the room to do it in.
type members struct {
	sides [2]features
	// table, where it is worth having, holds the correlations, with a row for each member of the side byRow.
	table *dense
	byRow int
	room  *scratch.Space
}

// scores are weighted sums of one side's members. Either list may be absent, as the table makes it needless.
type scores struct{ weights, values kernel.Vectors }

// correlate returns a row for each of the other side's scores, of its products with the members of side v.
func (m *members) correlate(v int, other scores) kernel.Vectors {
	count, _ := m.sides[v].size()
	if m.table == nil {
		return m.sides[v].products(m.room.Take(len(other.values)*count), other.values)
	}
	return m.throughTable(m.room.Take(len(other.weights)*count), v, other.weights)
}

// throughTable takes weights on the other side to side v.
func (m *members) throughTable(dst []float64, v int, weights kernel.Vectors) kernel.Vectors {
	if v == m.byRow {
		return m.table.products(dst, weights)
	}
	return m.table.sums(dst, weights)
}
