package report

import (
	"math"
	"slices"

	"biview/internal/output"
	"biview/internal/pipeline"
)

func bimoduleTables(all []*exportedBimodule) []output.Table {
	tables := []output.Table{summaryTable(all), memberTable(all), edgeTable(all), scoreTable(all)}
	tested := func(b *exportedBimodule) bool {
		return b.item.Inputs != nil && (b.item.Inputs.X.Library != nil || b.item.Inputs.Y.Library != nil)
	}
	if slices.ContainsFunc(all, tested) {
		tables = append(tables, bimoduleEnrichmentTable(all))
	}
	return tables
}

// perBimodule returns a table with the rows that each bimodule gives, after its key.
func perBimodule(name string, columns []string, all []*exportedBimodule, rows func(b *exportedBimodule, add func(...output.Cell))) output.Table {
	return output.Table{Name: name, Columns: columns, Rows: func(yield func([]output.Cell) bool) {
		var row []output.Cell
		wanted := true
		for i := 0; i < len(all) && wanted; i++ {
			key := output.Annotation(all[i].Key)
			rows(all[i], func(cells ...output.Cell) {
				row = append(append(row[:0], key), cells...)
				wanted = wanted && yield(row)
			})
		}
	}}
}

func summaryTable(all []*exportedBimodule) output.Table {
	columns := []string{
		"bimodule", "x_size", "y_size", "strength", "log10_p", "seeds", "representative", "fragile",
		"connectivity_threshold", "essential_edges", "tree_multiplicity", "local_edges", "distal_edges",
		"stable_from", "stable_to", "x_top_set", "y_top_set", "run", "alpha", "min_r", "note",
	}
	count := func(n *int) output.Cell {
		if n == nil {
			return output.Cell{}
		}
		return output.Int(*n)
	}
	return perBimodule("bimodules", columns, all, func(b *exportedBimodule, add func(...output.Cell)) {
		stable := pipeline.AlphaRange{Low: math.NaN(), High: math.NaN()}
		if b.Stable != nil {
			stable = *b.Stable
		}
		add(output.Int(len(b.X)), output.Int(len(b.Y)), output.Number(b.Strength), output.Number(b.Log10P),
			output.Int(b.Seeds), output.Bool(b.Representative), output.Bool(b.Fragile),
			output.Number(b.ConnectivityThreshold), output.Int(b.EssentialEdges), output.Number(b.TreeMultiplicity),
			count(b.LocalEdges), count(b.DistalEdges), output.Number(stable.Low), output.Number(stable.High),
			topSetCell(b.XEnrichment), topSetCell(b.YEnrichment),
			output.Int(b.Run), output.Number(b.item.Settings.Alpha), output.Number(b.item.Settings.Bimodules.MinR), output.Text(b.Note))
	})
}

// sides returns nils when the data are not at hand.
func (b *exportedBimodule) sides() [2]*pipeline.Side {
	if in := b.item.Inputs; in != nil {
		return [2]*pipeline.Side{&in.X, &in.Y}
	}
	return [2]*pipeline.Side{}
}

func memberTable(all []*exportedBimodule) output.Table {
	var annotations featureColumns
	for _, b := range all {
		for _, side := range b.sides() {
			annotations.add(side)
		}
	}
	columns := annotations.after("bimodule", "side", "feature", "group", "essential_edges", "strongest_r")
	return perBimodule("members", columns, all, func(b *exportedBimodule, add func(...output.Cell)) {
		features := [2][]int32{b.item.Bimodule.X, b.item.Bimodule.Y}
		for side, names := range [2][]string{b.X, b.Y} {
			degrees, strongest := b.edgesAt(side, len(names))
			for i, name := range names {
				row := []output.Cell{output.Text(sideNames[side]), output.Text(name), {}, {}, {}}
				if b.item.Inputs != nil {
					row[2], row[3], row[4] = output.Int(int(b.groups[side][i])), output.Int(degrees[i]), output.Number(strongest[i])
				}
				add(annotations.appendCells(row, b.sides()[side], features[side][i])...)
			}
		}
	})
}

// edgesAt counts the essential edges at each member of a side, and finds the strongest.
func (b *exportedBimodule) edgesAt(side, members int) (degrees []int, strongest []float64) {
	degrees, strongest = make([]int, members), make([]float64, members)
	for _, e := range b.edges {
		i := [2]int32{e.X, e.Y}[side]
		if degrees[i]++; math.Abs(e.Weight) > math.Abs(strongest[i]) {
			strongest[i] = e.Weight
		}
	}
	return degrees, strongest
}

func edgeTable(all []*exportedBimodule) output.Table {
	return perBimodule("edges", []string{"bimodule", "x", "y", "r", "reach"}, all, func(b *exportedBimodule, add func(...output.Cell)) {
		found := b.item.Bimodule
		for _, e := range b.edges {
			e.X, e.Y = found.X[e.X], found.Y[e.Y]
			add(nameEdge(b.item.Inputs, e).cells()...)
		}
	})
}

func bimoduleEnrichmentTable(all []*exportedBimodule) output.Table {
	columns := slices.Concat([]string{"bimodule", "side"}, enrichmentColumns)
	return perBimodule("enrichment", columns, all, func(b *exportedBimodule, add func(...output.Cell)) {
		for side, sets := range [2][]EnrichedSet{b.XEnrichment, b.YEnrichment} {
			for _, set := range sets {
				add(append([]output.Cell{output.Text(sideNames[side])}, set.cells()...)...)
			}
		}
	})
}

// scoreTable is the explorer's scatter of samples: each one's two summary
// scores in each bimodule, with the annotations to colour it by.
func scoreTable(all []*exportedBimodule) output.Table {
	samplesOf := func(in *pipeline.Inputs) *pipeline.Side {
		return &pipeline.Side{Annotations: in.Report.SampleAnnotations}
	}
	var annotations featureColumns
	for _, b := range all {
		if in := b.item.Inputs; in != nil {
			annotations.add(samplesOf(in))
		}
	}
	return perBimodule("scores", annotations.after("bimodule", "sample", "x_score", "y_score"), all, func(b *exportedBimodule, add func(...output.Cell)) {
		in := b.item.Inputs
		if in == nil {
			return
		}
		x, y := in.Scores(b.item.Bimodule.Bimodule)
		for s, id := range in.Data.Samples {
			add(annotations.appendCells([]output.Cell{output.Text(id), output.Number(x[s]), output.Number(y[s])}, samplesOf(in), int32(s))...)
		}
	})
}
