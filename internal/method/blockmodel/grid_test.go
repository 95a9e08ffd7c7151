package blockmodel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"biview/internal/study"
	"biview/internal/study/param"
)

// fitConditions fits 23 by 17 features in two conditions, in the first of which one of X is constant.
func fitConditions(t *testing.T) (*Model, *study.Inputs) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	write := func(name string, columns int, cell func(sample, column int) any) string {
		text := []byte("id")
		for column := range columns {
			text = fmt.Appendf(text, ",%s%d", name, column)
		}
		for sample := range 40 {
			text = fmt.Appendf(text, "\ns%d", sample)
			for column := range columns {
				text = fmt.Appendf(text, ",%v", cell(sample, column))
			}
		}
		path := filepath.Join(t.TempDir(), name+".csv")
		if err := os.WriteFile(path, append(text, '\n'), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	value := func(sample, column int) any {
		if column == 20 && sample%2 == 0 {
			return 0
		}
		return math.Sin(float64(sample*(1+column%2))) + random.NormFloat64()/2
	}
	s := param.Defaults()
	s.Input.X, s.Input.Y = write("x", 23, value), write("y", 17, value)
	s.Annotation.Samples = write("condition", 1, func(sample, _ int) any { return "ab"[sample%2:][:1] })
	Edit(&s, func(own *Settings) { own.K, own.Starts, own.Table.By = NewGroups(2, 2, 2), 2, "condition0" })
	in, err := study.NewLoader(study.Options{}).Load(t.Context(), s, nil)
	if err != nil {
		t.Fatal(err)
	}
	r, err := Fit(t.Context(), in, s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return r, in
}

func TestAHugeTableIsShownByTheMeansOfRuns(t *testing.T) {
	defer func(cells float64, runs int) { mostGridCells, mostRuns = cells, runs }(mostGridCells, mostRuns)
	r, in := fitConditions(t)
	mostRuns = 6
	for _, kind := range []CellKind{Observed, Fitted, Residual} {
		var pictures [2]Picture
		for i, limit := range []float64{1000, 100} {
			mostGridCells = limit
			grid, err := r.Grid(t.Context(), in, kind)
			if err == nil {
				pictures[i], err = grid.Heatmap(t.Context(), nil)
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		whole, runs := pictures[0], pictures[1]
		rows, columns := runs.Matrix.Size()
		if rows > mostRuns+2 || r.Cells == int(r.Size()) {
			t.Fatalf("%s: got %d rows, from %d cells", kind, rows, r.Cells)
		}
		xs, ys := slices.Concat(runs.Starts[0], []int{23}), slices.Concat(runs.Starts[1], []int{17})
		for at := range rows * columns {
			row, column, layer := at/columns, at%(columns/2), at%columns/(columns/2)
			want := meanOf(whole, xs[row], xs[row+1], 17*layer+ys[column], 17*layer+ys[column+1])
			if got := runs.Matrix.At(row, at%columns); !(math.Abs(got-want) < 1e-12) {
				t.Fatalf("%s: run %d, %d has %g, want %g", kind, row, at%columns, got, want)
			}
		}
	}
}

func meanOf(p Picture, top, bottom, left, right int) float64 {
	var sum, count float64
	for row := top; row < bottom; row++ {
		for column := left; column < right; column++ {
			if value := p.Matrix.At(row, column); !math.IsNaN(value) {
				sum, count = sum+value, count+1
			}
		}
	}
	return sum / count
}
