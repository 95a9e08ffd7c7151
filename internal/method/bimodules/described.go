package bimodules

import (
	"math"
	"strings"

	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/traits"
)

// described is a bimodule or a part with what the inputs add, if they are at hand.
type described struct {
	*Bimodule
	// reaches counts its essential edges, and is nil without positions.
	reaches    map[study.Reach]int
	enrichment method.Enrichment
	name       ModuleName
	// weights are nil without the inputs.
	weights [2][]float64
	// byWeight are the members as they are shown, the heaviest first.
	byWeight [2][]string
	parts    []described
	// sides is empty without the inputs, and traits nil without traits.
	sides  string
	traits *traits.Row
}

func describe(in *study.Inputs, b *Bimodule) described {
	d := described{Bimodule: b, enrichment: b.enrichedSets(in)}
	d.name, d.byWeight = b.nameWith(in, d.enrichment), in.DisplayNames(b.heaviest(in, math.MaxInt))
	for i := range b.Parts {
		d.parts = append(d.parts, describe(in, &b.Parts[i]))
	}
	if in == nil {
		return d
	}
	d.sides = traits.Sides(b.Profile(in))
	for side, weights := range b.Weights(in) {
		for _, weight := range weights {
			d.weights[side] = append(d.weights[side], rounded(weight))
		}
	}
	if in.HasPositions() {
		d.reaches = map[study.Reach]int{}
		for _, e := range b.Edges(in) {
			d.reaches[in.Reach(e.X, e.Y)]++
		}
	}
	return d
}

func (b *Bimodule) enrichedSets(in *study.Inputs) method.Enrichment {
	sides := in.Sides()
	return method.Enrichment{method.EnrichedSets(sides[0], b.X), method.EnrichedSets(sides[1], b.Y)}
}

// memberListColumns give a side's members: all in JSON, and when printed its region or the heaviest few.
func memberListColumns() (columns output.Columns[described]) {
	for side, name := range method.SideNames {
		members := func(d described) []string { return [2][]string{d.XNames, d.YNames}[side] }
		columns = append(columns,
			output.Column[described]{Name: name, Only: output.InJSON, Nested: func(d described) any { return members(d) }},
			output.Column[described]{Name: name + "_weights", Only: output.InJSON, Nested: func(d described) any { return output.OrAbsent(d.weights[side]) }},
			output.Column[described]{Name: name + "_region", Only: output.InJSON, Value: func(d described) output.Cell { return output.TextIfAny(d.name.Regions[side]) }},
			output.Column[described]{Title: strings.ToUpper(name) + " members", Text: func(d described) string {
				if d.name.Points[side] && d.name.Regions[side] != "" {
					return d.name.Regions[side]
				}
				return output.FirstNames(naming.LastRanks(d.byWeight[side]), output.NamesWidth)
			}})
	}
	return columns
}
