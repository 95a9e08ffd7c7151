package blockmodel

import (
	"context"
	"slices"
	"sync"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/lanes"
	"biview/engine/internal/stored"
	"biview/internal/base/memory"
	"biview/internal/base/parallel"
)

// mostHeld numbers, 256 MB, are held to save working them out again. It is a variable for the tests.
var mostHeld = 32 << 20

// isHeld says whether a table is small, or no larger than its views would be in float64.
func isHeld(levels []int, samples int) bool {
	cells := 1.0
	for _, n := range levels {
		cells *= float64(n)
	}
	return cells <= max(float64(mostHeld), float64(levels[0]+levels[1])*float64(samples))
}

// layer is the correlations within one stratum.
type layer struct {
	sides [2]*standardised
	// held is nil, or has a row of cells for each feature of the longer side.
	held kernel.Vectors
	long int
	// tiles lends each worker its room.
	tiles sync.Pool
}

func newLayer(ctx context.Context, d *engine.Dataset, features [2][]int32, samples []int, hold bool, progress engine.Progress) (*layer, error) {
	l := &layer{long: longest([]int{len(features[0]), len(features[1])})}
	for w, view := range []engine.View{d.X, d.Y} {
		share := progress.Span(float64(w)/10, float64(w+1)/10)
		if l.sides[w] = newStandardised(ctx, stored.Source(view), features[w], samples, share); ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	short, all := l.sides[1-l.long], [2][]int32{kernel.Sequence(len(features[l.long])), kernel.Sequence(len(features[1-l.long]))}
	if len(all[1])*len(samples) <= 2*mostHeld {
		short.expanded = short.vectors(new(vectorRoom), all[1])
	}
	if !hold || len(all[1]) == 0 {
		return l, nil
	}
	held := kernel.Split(memory.Block[float64](len(all[0])*len(all[1])), len(all[1]))
	for from, height := 0, bandHeight(len(all[1])); from < len(held); from += height {
		to := min(from+height, len(held))
		if err := l.fill(ctx, held[from:to], 0, l.long, all[0][from:to], all[1], 0); err != nil {
			return nil, err
		}
		progress.Span(0.2, 1).Report(float64(to) / float64(len(held)))
	}
	l.held, short.expanded = held, nil
	return l, nil
}

// band is room for some rows of cells.
type band struct {
	values []float64
	rows   kernel.Vectors
}

func (b *band) sized(height, width int) kernel.Vectors {
	b.values, b.rows = resize(b.values, height*width), b.rows[:0]
	for i := range height {
		b.rows = append(b.rows, row(b.values, i, width))
	}
	return b.rows
}

// bandHeight is how many rows of a width are worked on at once: enough to share among
// the cores and to repay reading the other view, and few enough to stay in the cache.
func bandHeight(width int) int { return 48 * max(2, (1<<20)/48/max(width, 256)) }

// tileRoom is what one worker needs to work out a tile.
type tileRoom struct {
	rows, columns vectorRoom
	cells         []float64
}

// fill sets dst[i][from+j] to the cell of rows[i], a level of the given way, and columns[j], a level of the other.
func (l *layer) fill(ctx context.Context, dst [][]float64, from, way int, rows, columns []int32, missing float64) error {
	// A tile's features take at most about 16 MB, and its cells stay in the second-level cache.
	most := min(max(1<<20/len(l.sides[0].samples)/24, 1)*24, 384)
	height, width := min(most, 96), most
	switch {
	case l.held != nil && way == l.long:
		height, width = 12, max(len(columns), 1)
	case l.sides[way].expanded == nil && l.sides[1-way].expanded != nil:
		// Rows that must be standardised afresh are then used on more columns.
		height, width = min(most, 48), 1536
	}
	down, across := (len(rows)+height-1)/height, (len(columns)+width-1)/width
	return parallel.For(ctx, down*across, func(t int) {
		top, left := t%down*height, t/down*width
		bottom, right := min(top+height, len(rows)), min(left+width, len(columns))
		if l.held != nil {
			l.copyTile(dst[top:bottom], from+left, way, rows[top:bottom], columns[left:right])
		} else {
			l.correlateTile(dst[top:bottom], from+left, way, rows[top:bottom], columns[left:right])
		}
		l.markMissing(dst[top:bottom], from+left, way, rows[top:bottom], columns[left:right], missing)
	})
}

func (l *layer) copyTile(dst [][]float64, from, way int, rows, columns []int32) {
	if way != l.long {
		// A few held rows are read side by side, to fill a cache line of dst at a time.
		for some := range slices.Chunk(columns, 8) {
			for i, level := range rows {
				cells := dst[i][from:][:len(some)]
				for j, column := range some {
					cells[j] = l.held[column][level]
				}
			}
			from += len(some)
		}
		return
	}
	whole := len(columns) == len(l.held[0])
	for j := 0; whole && j < len(columns); j++ {
		whole = int(columns[j]) == j
	}
	for i, level := range rows {
		cells, held := dst[i][from:][:len(columns)], l.held[level]
		if whole {
			copy(cells, held)
			continue
		}
		for j, column := range columns {
			cells[j] = held[column]
		}
	}
}

func (l *layer) correlateTile(dst [][]float64, from, way int, rows, columns []int32) {
	room, ok := l.tiles.Get().(*tileRoom)
	if !ok {
		room = new(tileRoom)
	}
	defer l.tiles.Put(room)
	room.cells = resize(room.cells, len(rows)*len(columns))
	kernel.Dots(room.cells, l.sides[way].vectors(&room.rows, rows), l.sides[1-way].vectors(&room.columns, columns))
	lanes.Fisher(room.cells, largestR)
	for i := range rows {
		copy(dst[i][from:], row(room.cells, i, len(columns)))
	}
}

// markMissing overwrites the zeros that a constant feature has.
func (l *layer) markMissing(dst [][]float64, from, way int, rows, columns []int32, missing float64) {
	if missing == 0 || l.sides[0].allVary() && l.sides[1].allVary() {
		return
	}
	for i, level := range rows {
		for j, column := range columns {
			if !l.sides[way].varies(level) || !l.sides[1-way].varies(column) {
				dst[i][from+j] = missing
			}
		}
	}
}
