package screening

import (
	"context"
	"math"

	"biview/engine/internal/adjusted"
	"biview/engine/internal/kernel"
	"biview/engine/internal/sparse"
)

// suitsTable says that all correlations take less room, and less time, than rounding a sparse view would.
func suitsTable(x, y *View) bool {
	compactX, _ := x.source.(*adjusted.View)
	compactY, _ := y.source.(*adjusted.View)
	return sparse.Suits(compactX, compactY) && x.source.Features()*y.source.Features() <= sparse.MostTabled
}

func tabled(ctx context.Context, x, y *View) (Screens, error) {
	p, q := x.source.Features(), y.source.Features()
	rows := sparse.Correlations(ctx, make([]float64, p*q), sparse.Of(x.source, kernel.Sequence(p)), sparse.Of(y.source, kernel.Sequence(q)), nil)
	return Screens{Table: rows, New: func(from int) kernel.Screen { return &tableScreen{table: rows, fromY: from == 1} }}, ctx.Err()
}

// tableScreen reads its squares from the exact correlations.
type tableScreen struct {
	table kernel.Vectors
	fromY bool
	rows  []int32
	scale float64
}

func (s *tableScreen) Columns() int {
	if s.fromY {
		return len(s.table)
	}
	return len(s.table[0])
}

func (s *tableScreen) Bounds(maxTerms int) kernel.Bounds { return kernel.NewBounds(1e-9, maxTerms) }

func (s *tableScreen) Load(rows []int32, maxTerms int) {
	s.rows, s.scale = append(s.rows[:0], rows...), s.Bounds(maxTerms).Scale()
}

func (s *tableScreen) Squares(dst []kernel.Row, tile int) {
	for i, feature := range s.rows {
		s.row(&dst[i], int(feature), tile, 0)
	}
}

func (s *tableScreen) Hits(hits []kernel.Hit, tile int, cut int32) []kernel.Hit {
	var squares kernel.Row
	for i, feature := range s.rows {
		above := s.row(&squares, int(feature), tile, cut)
		hits = kernel.AppendHits(hits, &squares, above, i, tile)
	}
	return hits
}

// row sets a feature's squares, and marks those above cut.
func (s *tableScreen) row(squares *kernel.Row, feature, tile int, cut int32) (above uint64) {
	clear(squares[:])
	for j := range min(kernel.TileColumns, s.Columns()-tile*kernel.TileColumns) {
		x, y := feature, tile*kernel.TileColumns+j
		if s.fromY {
			x, y = y, x
		}
		if squares[j] = int32(math.Round(s.scale * s.table[x][y] * s.table[x][y])); squares[j] > cut {
			above |= 1 << j
		}
	}
	return above
}
