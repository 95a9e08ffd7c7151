package traits

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"biview/engine"
	"biview/engine/score"
	"biview/internal/base/naming"
)

// Sides says whether a module's two sides move "together" or "apart". It is empty if there is only one.
func Sides(scores score.Module) string {
	switch {
	case scores.R > 0:
		return "together"
	case scores.R < 0:
		return "apart"
	}
	return ""
}

// ScoreLabel names the module's score, with the way in which most of each side goes as it rises.
func (r *Row) ScoreLabel(sides [2]string) string {
	label := ""
	for side, own := range [][]float64{r.Scores.X.Score, r.Scores.Y.Score} {
		if own == nil {
			continue
		}
		product, arrow := 0.0, " ↑"
		for s, value := range own {
			product += value * r.Scores.Joint[s]
		}
		if product < 0 {
			arrow = " ↓"
		}
		label += ", " + sides[side] + arrow
	}
	return "score (" + label[2:] + ")"
}

// GroupMeans says how a module's heaviest members differ among a trait's groups.
type GroupMeans struct {
	// Names has the members of X and then those of Y, and Counts how many there are of each.
	Names  []string
	Counts [2]int
	Groups []string
	// Means has a row for each member, in its own standard deviations.
	Means []float64
}

// GroupMeans takes at most so many members of each side, and orders them by signed weight.
func (r *Row) GroupMeans(d *engine.Dataset, c Column, most int) GroupMeans {
	c = c.grouped()
	m := GroupMeans{Groups: c.Groups}
	for side, view := range []engine.View{d.X, d.Y} {
		members, weights := [2][]int32{r.X, r.Y}[side], [2][]float64{r.Scores.X.Weights, r.Scores.Y.Weights}[side]
		places := make([]int, len(members))
		for i := range places {
			places[i] = i
		}
		slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(math.Abs(weights[b]), math.Abs(weights[a])) })
		places = places[:min(most, len(places))]
		slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })
		m.Counts[side] = len(places)
		for _, feature := range naming.Pick(members, places) {
			m.Names = append(m.Names, view.Features[feature])
			for _, values := range c.Split(view.Feature(int(feature))) {
				m.Means = append(m.Means, mean(values)*math.Sqrt(float64(len(d.Samples)-1)))
			}
		}
	}
	return m
}

// grouped makes groups of a quantity: its few values, or else its quarters.
func (c Column) grouped() Column {
	if c.Groups != nil {
		return c
	}
	sorted := slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(c.Values), math.IsNaN)))
	ends, prefix := slices.Compact(slices.Clone(sorted)), ""
	if last := len(sorted) - 1; len(ends) > fewGroups {
		ends, prefix = slices.Compact([]float64{sorted[last/4], sorted[last/2], sorted[3*last/4], sorted[last]}), "≤ "
	}
	groups := Column{Name: c.Name, Values: slices.Clone(c.Values)}
	for _, end := range ends {
		groups.Groups = append(groups.Groups, prefix+strconv.FormatFloat(end, 'g', 4, 64))
	}
	for s, value := range c.Values {
		if group, _ := slices.BinarySearch(ends, value); !math.IsNaN(value) {
			groups.Values[s] = float64(group)
		}
	}
	return groups
}
