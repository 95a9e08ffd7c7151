package method

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/output/figure"
	"biview/internal/study"
	"biview/views"
)

// Subgraph is a module's members and the edges among them: what every method draws alike.
type Subgraph struct {
	// Source has Inputs only if Members are indices into them.
	Source
	Members [2][]int32
	Names   [2][]string
	// Edges give their ends as places among the members.
	Edges      []engine.Edge
	WeightName string
	// Hubs are always named.
	Hubs [2][]string
}

// Locate finds the Members by their Names, and gives up the Inputs if they lack any.
func (g *Subgraph) Locate() {
	for side := 0; side < 2 && g.Inputs != nil; side++ {
		features := g.Inputs.Sides()[side]
		index := make(map[string]int32, len(features.Names))
		for i, name := range features.Names {
			index[name] = int32(i)
		}
		g.Members[side] = nil
		for _, name := range g.Names[side] {
			g.Members[side] = append(g.Members[side], index[name])
		}
		if !features.Holds(g.Members[side], g.Names[side]) {
			g.Inputs = nil
		}
	}
}

// displayed has the names that figures show.
func (g Subgraph) displayed() Subgraph {
	g.Names, g.Hubs = g.Inputs.DisplayNames(g.Names), g.Inputs.DisplayNames(g.Hubs)
	return g
}

// Network draws near-identical features as one node, if the data are at hand.
func (g Subgraph) Network(ctx context.Context, caption figure.Caption) (f figure.Graph, err error) {
	g = g.displayed()
	f = figure.Graph{
		Caption: caption, X: g.Names[0], Y: g.Names[1], Edges: g.Edges, WeightName: g.WeightName, Hubs: g.Hubs,
		BundleMeaning: fmt.Sprintf("that are identical or nearly so (r ≥ %g)", study.NearIdentical),
	}
	for side := 0; side < 2 && err == nil && g.Inputs != nil && g.Inputs.Data != nil; side++ {
		f.Bundles[side], err = study.Bundles(ctx, [2]engine.View{g.Inputs.Data.X, g.Inputs.Data.Y}[side], g.Members[side])
	}
	return f, err
}

// OnGenome reports whether inputs, which may be nil, can be drawn on a genome.
func OnGenome(in *study.Inputs) bool { return in != nil && in.HasPositions() }

// OnMap is to maps what [OnGenome] is to genomes.
func OnMap(in *study.Inputs) bool { return in != nil && (in.X.Places != nil || in.Y.Places != nil) }

// ChromosomeLengths ends each chromosome at the last feature measured, which is all that is known of it.
func ChromosomeLengths(in *study.Inputs) map[string]int64 {
	lengths := map[string]int64{}
	for _, side := range in.Sides() {
		for _, position := range side.Positions {
			lengths[position.Chromosome] = max(lengths[position.Chromosome], position.End)
		}
	}
	return lengths
}

// Genome needs inputs that are [OnGenome].
func (g Subgraph) Genome(caption figure.Caption) figure.Genome {
	g, in := g.displayed(), g.Inputs
	var loci [2][]views.Locus
	for side, features := range in.Sides() {
		for i, member := range g.Members[side] {
			at := features.Positions[member]
			loci[side] = append(loci[side], views.Locus{Name: g.Names[side][i], Chromosome: at.Chromosome, Position: at.Start})
		}
	}
	return figure.Genome{
		Caption: caption, X: loci[0], Y: loci[1], Edges: g.Edges, WeightName: g.WeightName, Lengths: ChromosomeLengths(in), Hubs: g.Hubs,
		Local:        func(e engine.Edge) bool { return in.Reach(g.Members[0][e.X], g.Members[1][e.Y]) == study.Local },
		LocalMeaning: "within " + views.Count(g.Settings.Annotation.LocalDistance) + " bases",
	}
}

// Map colours each member by a value, among all the places measured. It needs inputs that are [OnMap].
func (g Subgraph) Map(caption figure.Caption, values [2][]float64, scale views.Scale) figure.Map {
	g = g.displayed()
	f, labels := figure.Map{Caption: caption, Scale: scale, Hubs: g.Hubs}, g.Labels()
	for side, features := range g.Inputs.Sides() {
		sites := make([]views.Site, len(features.Places))
		for feature, place := range features.Places {
			sites[feature] = views.Site{Name: features.Names[feature], Latitude: place.Latitude, Longitude: place.Longitude, Value: math.NaN()}
		}
		for i := 0; i < len(g.Members[side]) && len(sites) > 0; i++ {
			site := &sites[g.Members[side][i]]
			site.Name, site.Value = g.Names[side][i], values[side][i]
		}
		title := fmt.Sprintf("%s: %s of %s", labels[side], views.Count(len(g.Members[side])), views.Count(len(features.Names)))
		f.Sides[side] = views.MapSide{Title: title, Sites: sites}
	}
	return f
}

// MeanWeights averages each member's edges over the whole other side, with 0 for no edge.
func (g Subgraph) MeanWeights() [2][]float64 {
	means := [2][]float64{make([]float64, len(g.Names[0])), make([]float64, len(g.Names[1]))}
	for _, e := range g.Edges {
		means[0][e.X] += e.Weight / float64(len(means[1]))
		means[1][e.Y] += e.Weight / float64(len(means[0]))
	}
	return means
}

// Heaviest names the members of each side whose edges weigh most in all.
func (g Subgraph) Heaviest(most int) (hubs [2][]string) {
	sums := [2][]float64{make([]float64, len(g.Names[0])), make([]float64, len(g.Names[1]))}
	for _, e := range g.Edges {
		sums[0][e.X] += math.Abs(e.Weight)
		sums[1][e.Y] += math.Abs(e.Weight)
	}
	for side := 0; side < 2 && len(g.Edges) > 0; side++ {
		order := naming.Indices(len(sums[side]))
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sums[side][b], sums[side][a]) })
		hubs[side] = naming.Pick(g.Names[side], order[:min(most, len(order))])
	}
	return hubs
}
