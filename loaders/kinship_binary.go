package loaders

import (
	"bufio"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"biview/engine"
	"biview/internal/base/memory"
	"biview/internal/base/naming"
)

// readBinaryKinship reads little-endian floats with no header. Their width and the matrix's shape follow from the file's size.
func readBinaryKinship(ctx context.Context, path, stem string, o Options) (*engine.Table, error) {
	if o.Memory <= 0 {
		o.Memory = memory.Available()
	}
	in := &input{ctx: ctx, path: path, name: path, options: o, budget: &budget{limit: o.Memory}}
	if prefix, ok := strings.CutSuffix(stem, ".grm.N"); ok {
		return nil, in.errorf("this file only counts the variants; name %s.grm.bin instead", prefix)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the kinship: %w", err)
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	t, err := newKinshipOf(in, stem)
	if err != nil {
		return nil, err
	}
	t.Notices = in.notices
	var from io.Reader = file
	if o.Tee != nil {
		from = io.TeeReader(file, o.Tee)
	}
	half := triangle
	if strings.HasSuffix(stem, ".king") {
		half = triangleWithoutDiagonal
	}
	for _, shape := range []matrixShape{half, square} {
		for _, width := range []int{4, 8} {
			if shape.cells(len(t.Rows))*int64(width) == info.Size() {
				return t, shape.fill(t, floatReader(in, bufio.NewReader(from), width))
			}
		}
	}
	return nil, in.errorf("its %d bytes are neither a square nor a triangle of numbers for the %s of %s.id", info.Size(), naming.Counted(len(t.Rows), "id"), stem)
}

func floatReader(in *input, from io.Reader, width int) func(row []float64) error {
	return func(row []float64) error {
		bytes := make([]byte, width*len(row))
		if _, err := io.ReadFull(from, bytes); err != nil {
			return in.errorf("%w", err)
		}
		for j := range row {
			if width == 4 {
				row[j] = float64(math.Float32frombits(binary.LittleEndian.Uint32(bytes[4*j:])))
			} else {
				row[j] = math.Float64frombits(binary.LittleEndian.Uint64(bytes[8*j:]))
			}
		}
		return in.ctx.Err()
	}
}
