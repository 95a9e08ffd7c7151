package method

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"biview/internal/base/naming"
	"biview/internal/output"
	"biview/internal/output/figure"
	"biview/internal/study/traits"
	"biview/views"
)

// ModuleNames call each row by its label and its heaviest member on each side.
func ModuleNames(source Source, rows []*traits.Row) []string {
	names := make([]string, len(rows))
	for i, row := range rows {
		var leaders []string
		for side, weights := range [][]float64{row.Scores.X.Weights, row.Scores.Y.Weights} {
			if weights != nil {
				heaviest := slices.MaxFunc(weights, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
				features := source.Inputs.Sides()[side]
				member := [2][]int32{row.X, row.Y}[side][slices.Index(weights, heaviest)]
				leaders = append(leaders, naming.LastRank(features.DisplayName(features.Names[member])))
			}
		}
		names[i] = cmp.Or(row.Name, row.Label+" "+strings.Join(leaders, " × "))
	}
	return names
}

// TraitHeatmap has each module against each trait, or of many modules those with the least p-values.
func TraitHeatmap(source Source, t *traits.Table, prefix string) output.NamedFigure {
	const mostRows = 60
	return output.NamedFigure{Name: strings.ReplaceAll(prefix, "_", "-") + "traits", Make: func(context.Context) (figure.Figure, error) {
		rows, subtitle := t.Rows, "The correlation of each module's score with each trait. For several groups it is the root of the variance explained, and has no sign."
		if len(rows) > mostRows {
			surest := slices.SortedStableFunc(slices.Values(rows), func(a, b *traits.Row) int {
				return cmp.Compare(a.Tests[a.Best()].Log10P, b.Tests[b.Best()].Log10P)
			})
			rows = slices.DeleteFunc(slices.Clone(rows), func(r *traits.Row) bool { return !slices.Contains(surest[:mostRows], r) })
			subtitle += fmt.Sprintf(" These are the %d of %d modules with the least p-values.", mostRows, len(t.Rows))
		}
		var effects []float64
		for _, row := range rows {
			for _, test := range row.Tests {
				effects = append(effects, test.Effect)
			}
		}
		caption := source.Caption("Modules and traits", subtitle)
		caption.XLabel, caption.YLabel = "module", "trait"
		return figure.Heatmap{Caption: caption, HeatmapData: views.HeatmapData{
			Matrix: views.Dense(effects, len(rows), len(t.Columns), nil, nil), Scale: views.Scale{Name: "effect", Limit: 1},
			Rows: views.HeatmapAxis{Names: views.NewLabels(ModuleNames(source, rows))}, Columns: views.HeatmapAxis{Names: views.NewLabels(t.Headings())},
		}, MarkMeaning: fmt.Sprintf("* marks a false discovery rate of at most %g.", traits.FDR), Mark: func(row, column int) string {
			if rows[row].Tests[column].Significant() {
				return "*"
			}
			return ""
		}}, nil
	}}
}

// TraitMembers is a heatmap of the mean of a module's heaviest members in each group of a trait.
func TraitMembers(source Source, row *traits.Row, column, most int) views.HeatmapData {
	m := row.GroupMeans(source.Inputs.Data, *row.Tests[column].Column, most)
	names := source.Inputs.DisplayNames([2][]string{m.Names[:m.Counts[0]], m.Names[m.Counts[0]:]})
	data := views.HeatmapData{
		Matrix: views.Dense(m.Means, len(m.Names), len(m.Groups), nil, nil), Scale: views.Scale{Name: "mean (sd)"},
		Rows: views.HeatmapAxis{Names: views.NewLabels(slices.Concat(names[0], names[1]))}, Columns: views.HeatmapAxis{Names: views.NewLabels(m.Groups)},
	}
	if m.Counts[0] > 0 && m.Counts[1] > 0 {
		data.Rows.GroupSizes = m.Counts[:]
	}
	return data
}

var unsafeInFileNames = regexp.MustCompile(`[^a-z0-9._]+`)

// TraitFigure plots a module's score against a trait, beside its members' means. The key names its file.
func TraitFigure(source Source, row *traits.Row, column int, key string) output.NamedFigure {
	const mostMembers = 12
	kind, _, _ := strings.Cut(strings.ToLower(strings.ReplaceAll(row.Title, "-", "")), " ")
	name := unsafeInFileNames.ReplaceAllString(kind+" "+strings.ToLower(key)+" trait", "-")
	return output.NamedFigure{Name: name, Make: func(context.Context) (figure.Figure, error) {
		test, labels := row.Tests[column], source.Labels()
		axes := figure.Caption{Title: "Samples", XLabel: test.Name, YLabel: row.ScoreLabel(labels)}
		var plot figure.Figure = figure.Scatter{Caption: axes, X: test.Values, Y: row.Scores.Joint, Fit: true}
		if test.Groups != nil {
			boxes := figure.Boxes{Caption: axes}
			for g, values := range test.Split(row.Scores.Joint) {
				boxes.Groups = append(boxes.Groups, figure.Box{Name: test.Groups[g], Values: values})
			}
			plot = boxes
		}
		members := figure.Heatmap{Caption: figure.Caption{Title: "Heaviest members", YLabel: test.Name}, HeatmapData: TraitMembers(source, row, column, mostMembers)}
		if members.Rows.GroupSizes != nil {
			members.GroupNames[0] = labels[:]
		}
		return figure.Panels{Caption: source.Caption(row.Title+" and "+test.Name, DescribeTest(test)+"."), Figures: []figure.Figure{plot, members}, Across: 2}, nil
	}}
}

// DescribeTest gives a test's numbers, as in "r = 0.71, q = 3e-9, 40 samples".
func DescribeTest(t traits.Test) string {
	if math.IsNaN(t.Effect) {
		return "not testable"
	}
	effect, unit := "r = "+views.Fixed(t.Effect, 2), "sample"
	if len(t.Groups) > 2 {
		effect = fmt.Sprintf("%.0f%% of the variance", 100*t.Effect*t.Effect)
	}
	if t.Ranked {
		effect += " on ranks"
	}
	if t.BySubject {
		unit = "subject"
	}
	return fmt.Sprintf("%s, q = %s, %s", effect, FromLog10(t.Log10Q), views.Plural(t.Count, unit))
}

// FromLog10 writes a probability that may lie below the smallest float64.
func FromLog10(log10P float64) string {
	if log10P >= -3 {
		return fmt.Sprintf("%.2g", math.Pow(10, log10P))
	}
	exponent := math.Floor(log10P + 1 - math.Log10(9.5))
	return fmt.Sprintf("%.0fe%.0f", math.Pow(10, log10P-exponent), exponent)
}
