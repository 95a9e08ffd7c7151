package loaders

import (
	"cmp"
	"math"

	"biview/engine"
	"biview/internal/base/packed"
)

// numberCells are a table's numbers while it is being read: dense, or in packed if that is not nil.
type numberCells struct {
	dense  []float64
	packed packed.Matrix
}

func numbersOf(t *engine.Table) numberCells {
	return numberCells{t.Values, (*packed.Holder)(t.Compact).Matrix()}
}

func (c numberCells) giveTo(t *engine.Table) {
	t.Values, t.Compact = c.dense, (*engine.CompactTable)(packed.Hold(c.packed))
}

// at reads a cell of a table with so many columns.
func (c numberCells) at(row, column, columns int) float64 {
	if c.packed != nil {
		return c.packed.At(row, column)
	}
	return c.dense[row*columns+column]
}

// packs reports whether a table of so many cells is to be compact, if its values allow.
func (in *input) packs(cells float64) bool {
	return in.compactFrom > 0 && cells >= float64(in.compactFrom)
}

// join makes one table of pieces, packed if its size and values suit that.
func (in *input) join(rows, columns int, pieces ...packed.Rows) (numberCells, error) {
	if in.packs(float64(rows) * float64(columns)) {
		if m := packed.Pack(pieces...); m != nil {
			return numberCells{packed: m}, nil
		}
	}
	return in.expand(rows, columns, pieces...)
}

func (in *input) expand(rows, columns int, pieces ...packed.Rows) (numberCells, error) {
	values, err := in.allocate(rows, columns)
	if err != nil {
		return numberCells{}, err
	}
	return numberCells{dense: values}, packed.Expand(in.ctx, values, pieces...)
}

// packIfDense packs a table that had to be read in full, so that its form depends on its values and not on its file.
func (in *input) packIfDense(t *engine.Table) {
	if in.packs(float64(len(t.Values))) {
		if m := packed.Pack(packed.Dense{Width: len(t.Columns), Values: t.Values}); m != nil {
			numberCells{packed: m}.giveTo(t)
		}
	}
}

// hide makes some values of a table missing, and counts the cells that had them.
func (in *input) hide(t *engine.Table, codes ...float64) (count int, err error) {
	c := numbersOf(t)
	for _, code := range codes {
		if _, sparse := c.packed.(*packed.Sparse); sparse && code == 0 {
			if c, err = in.expand(len(t.Rows), len(t.Columns), c.packed); err != nil {
				return 0, err
			}
		}
		found := 0
		if c.packed != nil {
			c.packed, found = c.packed.Hidden(code)
		}
		for i, value := range c.dense {
			if value == code {
				c.dense[i], found = math.NaN(), found+1
			}
		}
		count += found
	}
	c.giveTo(t)
	return count, nil
}

// packer packs blocks of rows as they are read, until their values show that the table is dense.
type packer struct {
	// pieces has each block's rows.
	pieces []packed.Rows
	// patience is how many more cells may be left dense. Those that are packed add to it.
	patience int64
}

// newPacker allows for a table that starts with its most abundant features.
func (in *input) newPacker() packer { return packer{patience: in.compactFrom / 8} }

func (p *packer) gaveUp() bool { return p.patience < 0 }

// packBlock returns a copy of some rows.
func packBlock(values []float64, columns int) packed.Rows {
	if m := packed.Pack(packed.Dense{Width: columns, Values: values}); m != nil {
		return m
	}
	return packed.Dense{Width: columns, Values: append([]float64(nil), values...)}
}

// set keeps a block, and returns the memory that it and its part of the joined table take.
func (p *packer) set(block int, piece packed.Rows) (bytes int64) {
	p.pieces[block] = piece
	rows, columns := piece.Size()
	if _, dense := piece.(packed.Dense); dense {
		p.patience -= int64(rows * columns)
	} else if !p.gaveUp() {
		p.patience += int64(rows * columns)
	}
	return 2 * piece.Bytes()
}

// readRows reads in order the rows of a table whose size is known.
func (in *input) readRows(rows, columns int, read func(row int, into []float64) error) (numberCells, error) {
	const blockCells = 1 << 17
	perBlock := max(1, blockCells/max(1, columns))
	p := in.newPacker()
	var all numberCells
	space := make([]float64, min(perBlock, rows)*columns)
	err := in.spendOn(rows, columns, 0)
	for first := 0; first < rows && err == nil; first += perBlock {
		if all.dense == nil && (p.gaveUp() || !in.packs(float64(rows)*float64(columns))) {
			if all, err = in.expand(rows, columns, p.pieces...); err != nil {
				break
			}
		}
		count := min(perBlock, rows-first)
		if space = space[:count*columns]; all.dense != nil {
			space = all.dense[first*columns:]
		}
		for i := 0; i < count && err == nil; i++ {
			err = read(first+i, space[i*columns:][:columns])
		}
		if all.dense == nil && err == nil {
			p.pieces = append(p.pieces, nil)
			err = in.spendOn(rows, columns, p.set(len(p.pieces)-1, packBlock(space, columns)))
		}
		err = cmp.Or(err, in.ctx.Err())
		in.options.Progress.Report(float64(first) / float64(rows))
	}
	if err != nil || all.dense != nil {
		return all, err
	}
	return in.join(rows, columns, p.pieces...)
}
