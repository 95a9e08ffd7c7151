package loaders

import (
	"math"
	"runtime/debug"
	"slices"
	"sort"
	"sync"

	"biview/internal/base/memory"
	"biview/internal/base/packed"
	"biview/internal/base/parallel"
	"biview/loaders/internal/text"
)

// rowFormat says how to read the rows of a table.
type rowFormat struct {
	// numbers and texts count the cells of each kind that a row gives.
	numbers, texts int
	// isRow picks out the lines that are rows. It sees them in order.
	isRow func(text.Line) bool
	// parse fills in one row. It is called from many goroutines.
	parse func(line text.Line, row *row) error
}

// row is where one row's cells go.
type row struct {
	index   int
	numbers []float64
	texts   []string
}

// matrix is what the rows held.
type matrix struct {
	numbers numberCells
	// texts holds a column for each text.
	texts [][]string
	lines lineIndex
}

// lineIndex knows the line of each row. It stores only those that do not follow the row before.
type lineIndex struct {
	rows  int
	jumps []struct{ row, line int }
}

func (x *lineIndex) add(line int) {
	if last := len(x.jumps) - 1; last < 0 || line-x.jumps[last].line != x.rows-x.jumps[last].row {
		x.jumps = append(x.jumps, struct{ row, line int }{x.rows, line})
	}
	x.rows++
}

func (x *lineIndex) of(row int) int {
	jump := x.jumps[sort.Search(len(x.jumps), func(i int) bool { return x.jumps[i].row > row })-1]
	return jump.line + row - jump.row
}

// collector hands out blocks of lines to goroutines, with the storage for their rows.
type collector struct {
	in     *input
	format rowFormat

	mu sync.Mutex
	// segments hold the numbers. A file whose size is known needs just one.
	// The first starts with room for the rows that the packer took before it gave up.
	segments [][]float64
	packer   packer
	texts    [][]string
	lines    lineIndex
	// start is where in the input the rows began.
	start int64
	// err is the failure on the earliest line, errLine.
	err     error
	errLine int
}

// block is some lines and the storage for their rows.
type block struct {
	lines    []text.Line
	firstRow int
	numbers  []float64
	// piece is the rows' place in the packer. Unless it is -1, they have no storage for numbers.
	piece int
	texts []string
}

// readMatrix reads all remaining rows on every core. Only finding the lines is done in turn.
func readMatrix(in *input, format rowFormat) (*matrix, error) {
	c := &collector{in: in, format: format, start: in.given, packer: in.newPacker()}
	if err := parallel.For(in.ctx, parallel.Workers(), func(int) { c.work() }); err != nil {
		return nil, err
	}
	if c.err != nil {
		return nil, c.err
	}
	numbers, err := c.numbers()
	if err != nil {
		return nil, err
	}
	m := &matrix{numbers: numbers, texts: make([][]string, format.texts), lines: c.lines}
	for column := range m.texts {
		m.texts[column] = make([]string, 0, m.lines.rows)
		for _, texts := range c.texts {
			for i := column; i < len(texts); i += format.texts {
				m.texts[column] = append(m.texts[column], texts[i])
			}
		}
	}
	return m, nil
}

func (c *collector) numbers() (numberCells, error) {
	if c.segments == nil && c.packer.pieces != nil {
		return c.in.join(c.lines.rows, c.format.numbers, c.packer.pieces...)
	}
	values := join(c.segments)
	return numberCells{dense: values}, packed.Expand(c.in.ctx, values, c.packer.pieces...)
}

func (c *collector) work() {
	var buffer text.Buffer
	var r row
	var space []float64
	for b, ok := c.nextBlock(&buffer); ok; b, ok = c.nextBlock(&buffer) {
		packs := b.piece >= 0
		if need := len(b.lines) * c.format.numbers; packs {
			space = slices.Grow(space[:0], need)[:need]
			b.numbers = space
		}
		for i, line := range b.lines {
			r = row{b.firstRow + i, b.numbers[i*c.format.numbers:][:c.format.numbers], b.texts[i*c.format.texts:][:c.format.texts]}
			err := c.format.parse(line, &r)
			if err != nil {
				c.fail(line.Number, err)
				return
			}
		}
		var size int64
		for _, kept := range b.texts {
			size += int64(len(kept))
		}
		if packs {
			piece := packBlock(space, c.format.numbers)
			c.mu.Lock()
			size += c.packer.set(b.piece, piece)
			c.mu.Unlock()
		}
		if err := c.in.budget.spend(size); err != nil {
			c.fail(b.lines[0].Number, c.in.errorf("%w", err))
		}
	}
}

// fail keeps the earliest failure. Blocks go out in order and are always finished, so that is the same on every run.
func (c *collector) fail(line int, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.err == nil || line < c.errLine {
		c.err, c.errLine = err, line
	}
}

func (c *collector) nextBlock(buffer *text.Buffer) (block, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	b := block{firstRow: c.lines.rows, piece: -1}
	for len(b.lines) == 0 {
		if c.err != nil {
			return b, false
		}
		batch := c.in.batch(buffer)
		if len(batch) == 0 {
			return b, false
		}
		b.lines = slices.DeleteFunc(batch, func(line text.Line) bool { return !c.format.isRow(line) })
	}
	for _, line := range b.lines {
		c.lines.add(line.Number)
	}
	if err := c.reserve(&b); err != nil {
		c.err, c.errLine = c.in.errorf("%w", err), b.lines[0].Number
		return b, false
	}
	return b, true
}

// reserve finds storage for a block, or refuses a table as soon as it is plainly too large.
func (c *collector) reserve(b *block) error {
	// Rows differ in length, so the forecast of how many are to come may be off by this much.
	const margin = 1.25
	budget, rows := c.in.budget, len(b.lines)
	toCome := float64(c.lines.rows) * float64(max(0, c.in.source.ExpectedSize()-c.in.given)) / float64(c.in.given-c.start)
	if err := checkShape(c.lines.rows, c.format.numbers); err != nil {
		return err
	}
	packs := c.packs(toCome * margin)
	numbersCost := int64(c.format.numbers * numberCost)
	rowCost, earlier := int64(2*c.format.texts*stringCost+numberCost), int64(0)
	if !packs {
		if rowCost += numbersCost; c.segments == nil {
			earlier = int64(b.firstRow) * numbersCost
		}
	}
	if err := budget.spend(int64(rows)*rowCost + earlier); err != nil {
		return err
	}
	if least := toCome / margin * float64(rowCost); least > float64(budget.left()) {
		return budget.refuse(budget.spent.Load() + int64(min(least, 1e18)))
	}
	b.texts = make([]string, rows*c.format.texts)
	if c.texts = append(c.texts, b.texts); packs {
		b.piece, c.packer.pieces = len(c.packer.pieces), append(c.packer.pieces, nil)
		return nil
	}
	// Pages that are never written take no memory, so extra room is free.
	b.numbers = c.room(b, int(min(max(toCome*margin, float64(b.firstRow/4)), float64(budget.left()/rowCost))))
	return nil
}

// packs reports whether to pack the next block, when at most so many rows are to come.
func (c *collector) packs(toCome float64) bool {
	if c.in.source.ExpectedSize() == 0 {
		toCome = math.MaxInt64
	}
	return c.segments == nil && !c.packer.gaveUp() && c.in.packs((float64(c.lines.rows)+toCome)*float64(c.format.numbers))
}

// room returns the storage for a block's numbers. A new segment has room for some extra rows.
func (c *collector) room(b *block, extra int) []float64 {
	need, last := len(b.lines)*c.format.numbers, len(c.segments)-1
	if last < 0 || len(c.segments[last])+need > cap(c.segments[last]) {
		before := 0
		if last < 0 {
			before = b.firstRow * c.format.numbers
		}
		c.segments, last = append(c.segments, memory.Block[float64](before + need + extra*c.format.numbers)[:before]), last+1
	}
	used := len(c.segments[last])
	c.segments[last] = c.segments[last][:used+need]
	return c.segments[last][used:]
}

// join makes one slice of segments. It returns large ones to the system as it goes, lest a pipe need twice the memory.
func join(segments [][]float64) []float64 {
	const worthFreeing = 4 << 20
	if len(segments) == 1 {
		return segments[0]
	}
	total := 0
	for _, segment := range segments {
		total += len(segment)
	}
	all := memory.Block[float64](total)[:0]
	freed := 0
	for i := range segments {
		all, segments[i] = append(all, segments[i]...), nil
		if len(all)-freed > max(worthFreeing, total/8) {
			debug.FreeOSMemory()
			freed = len(all)
		}
	}
	return all
}
