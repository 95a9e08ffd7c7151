package kernel

import (
	"context"
	"math"
	"slices"

	"biview/internal/base/memory"
	"biview/internal/base/parallel"
)

const (
	// TileColumns is how many features the screen takes at a time from the right.
	TileColumns = 64
	// RowBytes is the size of a [Row].
	RowBytes = 4 * TileColumns
	// groupRows is how many it takes at a time from the left.
	groupRows = 6
	// unit is the integer that stands for 1. Features have unit length, so no
	// element overflows 16 bits and no dot product overflows 32.
	unit = math.MaxInt16
)

// Row holds one integer for each column of a tile.
type Row [TileColumns]int32

// Quantised is a view rounded to 16-bit integers for the screen. It is stored as
// [tile][pair of samples][column][2], the order in which the kernels read it.
type Quantised struct {
	values          []int16
	features, pairs int
	// slack is the greatest distance between a feature and its rounding.
	slack float64
}

// Quantise rounds features of at most unit length, each with n values.
func Quantise(ctx context.Context, values []float64, n int) (*Quantised, error) {
	return QuantiseFrom(ctx, Dense{values, n})
}

// QuantiseFrom is [Quantise] for features however they are held.
func QuantiseFrom(ctx context.Context, source Source) (*Quantised, error) {
	p := &Quantised{features: source.Features(), pairs: (source.Samples() + 1) / 2}
	p.values = memory.Block[int16](p.Tiles() * p.tileLength())
	worst := make([]float64, p.Tiles()+1)
	err := parallel.ForEach(ctx, p.Tiles(), func() func(int) {
		space := make([]float64, source.Samples())
		return func(tile int) {
			for f := tile * TileColumns; f < min(p.features, (tile+1)*TileColumns); f++ {
				column, lost := p.column(f), 0.0
				for k, v := range source.Feature(space, f) {
					rounded := math.RoundToEven(v * unit)
					column[k>>1*2*TileColumns+k&1] = int16(rounded)
					lost += (v*unit - rounded) * (v*unit - rounded)
				}
				worst[tile] = max(worst[tile], lost)
			}
		}
	})
	p.slack = math.Sqrt(slices.Max(worst)) / unit
	return p, err
}

// Tiles is the number of tiles that cover the features.
func (p *Quantised) Tiles() int { return (p.features + TileColumns - 1) / TileColumns }

// Mask has a bit for each column of the tile that holds a feature.
func (p *Quantised) Mask(tile int) uint64 {
	return 1<<min(TileColumns, p.features-tile*TileColumns) - 1
}

func (p *Quantised) tileLength() int { return 2 * TileColumns * p.pairs }

// column returns the values from a feature's first element on.
func (p *Quantised) column(feature int) []int16 {
	return p.values[feature/TileColumns*p.tileLength()+feature%TileColumns*2:]
}
