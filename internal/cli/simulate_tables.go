package cli

import (
	"math"
	"slices"

	"biview/engine"
	"biview/internal/output"
)

// rounded keeps four decimals, which makes the files small and is far below a simulation's noise.
func rounded(value float64) output.Cell { return output.Number(math.Round(value*1e4) / 1e4) }

// viewTable writes a simulated view with a row for each feature.
func viewTable(name string, t *engine.Table) output.Table {
	return output.TableOf(name, append([]string{"feature"}, t.Columns...), func(add func(...output.Cell)) {
		cells := make([]output.Cell, 1+len(t.Columns))
		for row, feature := range t.Rows {
			cells[0] = output.Text(feature)
			for s, value := range t.Values[row*len(t.Columns):][:len(t.Columns)] {
				cells[1+s] = rounded(value)
			}
			add(cells...)
		}
	})
}

// tensorTable writes a simulated table: a grid for two ways, and otherwise a column for each way and one of values.
func tensorTable(name string, t *engine.Tensor) output.Table {
	if len(t.Ways) == 2 {
		grid := &engine.Table{Rows: t.Ways[0].Levels, Columns: t.Ways[1].Levels}
		grid.Values = slices.Repeat([]float64{math.NaN()}, len(grid.Rows)*len(grid.Columns))
		for c, y := range t.Values {
			grid.Values[int(t.Index[2*c])*len(grid.Columns)+int(t.Index[2*c+1])] = y
		}
		return viewTable(name, grid)
	}
	var columns []string
	for _, way := range t.Ways {
		columns = append(columns, way.Name)
	}
	return output.TableOf(name, append(columns, "value"), func(add func(...output.Cell)) {
		cells := make([]output.Cell, len(t.Ways)+1)
		for c, y := range t.Values {
			for w, way := range t.Ways {
				cells[w] = output.Text(way.Levels[t.Index[c*len(t.Ways)+w]])
			}
			cells[len(t.Ways)] = rounded(y)
			add(cells...)
		}
	})
}

// edgeListTable writes a simulated network, which has no weights.
func edgeListTable(name string, network *engine.Network) output.Table {
	return output.TableOf(name, []string{"x", "y"}, func(add func(...output.Cell)) {
		for _, e := range network.Edges {
			add(output.Text(network.X[e.X]), output.Text(network.Y[e.Y]))
		}
	})
}
