package kernel

import (
	"math/bits"
	"sync"
)

const (
	// TileColumns is how many features the screen takes at a time from the right.
	TileColumns = 64
	// RowBytes is the size of a [Row].
	RowBytes = 4 * TileColumns
	// groupRows is how many it takes at a time from the left.
	groupRows = 6
)

// Row holds one integer for each column of a tile.
type Row [TileColumns]int32

// Screen yields rounded squared correlations between some features of one view, its
// rows, and all features of the other, its columns. Tiles may be asked for concurrently.
type Screen interface {
	Columns() int
	// Bounds are those of the squares after a Load with the same maxTerms.
	Bounds(maxTerms int) Bounds
	// Load sets the rows. No sum that the caller forms may have more than maxTerms of them.
	Load(rows []int32, maxTerms int)
	// Squares stores each row's squares for one tile in dst.
	Squares(dst []Row, tile int)
	// Hits appends the squares of one tile that exceed cut, by row and then by column.
	Hits(hits []Hit, tile int, cut int32) []Hit
}

// Hit is one square of a screen. Row counts among the rows loaded, and Column is a feature.
type Hit struct{ Row, Column, Square int32 }

// AppendHits appends the squares of a row and tile whose bits are set in above.
func AppendHits(hits []Hit, squares *Row, above uint64, row, tile int) []Hit {
	for ; above != 0; above &= above - 1 {
		j := bits.TrailingZeros64(above) % TileColumns
		hits = append(hits, Hit{int32(row), int32(tile*TileColumns + j), squares[j]})
	}
	return hits
}

// Tiles is the number of tiles that cover so many features.
func Tiles(features int) int { return (features + TileColumns - 1) / TileColumns }

// Mask has a bit for each column of the tile that holds one of so many features.
func Mask(features, tile int) uint64 { return 1<<min(TileColumns, features-tile*TileColumns) - 1 }

// Accumulate sets sum to from, plus and minus the rows at the given indices,
// which must be in range. Bit j of the result says whether sum[j] > cut.
func Accumulate(sum, from *Row, rows []Row, plus, minus []int32, cut int32) uint64 {
	return active.accumulate(sum, from, rows, plus, minus, cut)
}

// group receives the squares of a few rows for one tile.
type group struct {
	// rows say where they go, which is to own unless the borrower says otherwise.
	rows [groupRows]*Row
	// above has a bit for each square that exceeds the cut.
	above [groupRows]uint64
	_     [4]uint64 // so that own starts on a cache line
	own   [groupRows]Row
}

func (g *group) reset() *group {
	for i := range g.rows {
		g.rows[i] = &g.own[i]
	}
	return g
}

var groups = sync.Pool{New: func() any { return new(group).reset() }}
