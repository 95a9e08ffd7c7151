package loaders

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/base/rowmajor"
)

// ReadTensor reads a ready table of two ways, or a long table with a column for
// each way and one of values. Missing cells are left out; a repeated one is an error.
func ReadTensor(ctx context.Context, path string, o Options) (*engine.Tensor, error) {
	t, notices, err := read(ctx, path, o, parseTensor)
	if err != nil {
		return nil, err
	}
	t.Notices = notices
	return t, nil
}

type tensorBuilder struct {
	engine.Tensor
	in *input
}

func parseTensor(in *input) (*engine.Tensor, error) {
	b := &tensorBuilder{in: in}
	if err := readEitherLayout(in, b.addTable, b.addLongTable); err != nil {
		return nil, err
	}
	if len(b.Values) == 0 {
		return nil, in.errorf("every value is missing")
	}
	return &b.Tensor, nil
}

func (b *tensorBuilder) addTable(t *engine.Table) error {
	if err := b.in.budget.spend(int64(len(t.Values)) * numberCost); err != nil {
		return b.in.errorf("%w", err)
	}
	b.Ways = []engine.Way{{Name: "rows", Levels: t.Rows}, {Name: "columns", Levels: t.Columns}}
	b.Index, b.Values = make([]int32, 0, 2*len(t.Values)), t.Values[:0]
	for i, value := range t.Values {
		if !math.IsNaN(value) {
			b.Index, b.Values = append(b.Index, int32(i/len(t.Columns)), int32(i%len(t.Columns))), append(b.Values, value)
		}
	}
	return nil
}

func (b *tensorBuilder) addLongTable(g *grid) error {
	p, err := g.planLong(false)
	if err != nil {
		return err
	}
	if p.value == noColumn || len(p.ways) < 2 {
		return b.in.errorf("a long table needs a column for each of two or more ways and one of values, but its columns are %s; "+
			"see --layout, --id-columns and --value-column", naming.Examples(g.labels(g.usedColumns())))
	}
	ways, firstLines := p.newLevels(), make(map[string]int)
	var key []byte
	err = g.eachRow(max(slices.Max(p.ways), p.value)+1, func(cells []string, _, line int) error {
		key = key[:0]
		for i, column := range p.ways {
			level, err := ways[i].find(cells[column], line)
			if err != nil {
				return err
			}
			if level == noLevel {
				return g.cellErrorf(line, column, "the name is missing")
			}
			b.Index, key = append(b.Index, level), binary.AppendUvarint(key, uint64(level))
		}
		if first, repeated := firstLines[string(key)]; repeated {
			return b.in.lineErrorf(line, "the cell %s was already given on line %d; keep one value for each cell, or add a column that tells them apart",
				naming.Examples(naming.Pick(cells, p.ways)), first)
		}
		firstLines[string(key)] = line
		return b.addValue(p, cells, line)
	})
	if err != nil {
		return err
	}
	for _, way := range ways {
		b.Ways = append(b.Ways, way.finish())
	}
	b.dropConstantWays()
	return nil
}

// dropConstantWays removes those with one level, such as a column that names the study, while two ways remain.
func (b *tensorBuilder) dropConstantWays() {
	for way := len(b.Ways) - 1; way >= 0 && len(b.Ways) > 2; way-- {
		if len(b.Ways[way].Levels) == 1 {
			b.in.notef("ignored column %s, which is the same in every row", naming.Quote(b.Ways[way].Name))
			b.Index, b.Ways = rowmajor.WithoutColumns(b.Index, len(b.Ways), []int{way}), slices.Delete(b.Ways, way, way+1)
		}
	}
}

// addValue completes the cell whose index has just been added, or takes the index back if the value is missing.
func (b *tensorBuilder) addValue(p *longPlan, cells []string, line int) error {
	value, err := p.number(cells, line)
	if err != nil {
		return err
	}
	if math.IsNaN(value) {
		b.Index = b.Index[:len(b.Index)-len(p.ways)]
	} else {
		b.Values = append(b.Values, value)
	}
	if err := b.in.budget.spend(int64(nameCost + numberCost*len(p.ways))); err != nil {
		return b.in.errorf("%w", err)
	}
	return nil
}
