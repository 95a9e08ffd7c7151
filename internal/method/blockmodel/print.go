package blockmodel

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"biview/engine/blockmodel"
	"biview/internal/method"
	"biview/internal/output"
	"biview/views"
)

const (
	membersWidth = 60
	// setsPrinted is how many enriched sets are printed for one selection of features.
	setsPrinted = 2
)

// Print writes the fit, B, the groups and the analyses.
func (f report) Print(w *output.Printer) {
	r := f.result
	var names []string
	for _, way := range r.Ways {
		names = append(names, fmt.Sprintf("%d %s", len(way.Levels), way.Name))
	}
	fmt.Fprintf(w, "%s: %d cells (%s), %.0f missing\n", strings.Join(names, " × "), r.Cells, r.Quantity, r.Size()-float64(r.Cells))
	fmt.Fprintf(w, "k %s by %s, %s response: %.1f%% of the variance explained, RMSE %.3g, BIC %.1f", Times(f.K), f.Method, f.Response, 100*f.Explained, f.RMSE, f.BIC)
	if f.Sigma2 != nil {
		fmt.Fprintf(w, ", σ² %.3g", *f.Sigma2)
	}
	if f.Method == blockmodel.Gibbs {
		fmt.Fprintf(w, ", R-hat %.2f", f.RHat)
	}
	fmt.Fprintln(w)
	for _, section := range []func(*output.Printer){f.printChoice, f.printB, f.printGroups, f.printComparison, f.printEnrichment, f.printPrediction, f.printScore} {
		section(w)
	}
}

func (f report) printChoice(w *output.Printer) {
	if f.Choice == nil {
		return
	}
	fmt.Fprintf(w, "\nChoice of k, on %d cells (lower is better)\n", f.Choice.Cells)
	choiceColumns(f.Choice).Print(w, f.Choice.Curve)
}

// printB has a column for each group of Y, and a row for each combination of the other ways.
func (f report) printB(w *output.Printer) {
	r := f.result
	columns := []output.Heading{{Title: "B", Text: true}}
	for _, name := range r.Ways[1].Groups {
		columns = append(columns, output.Heading{Title: name})
	}
	layers := len(r.Fit.B) / (f.K[0] * f.K[1])
	decimals := max(0, 2-int(math.Floor(math.Log10(blockLimit(r)))))
	var rows [][]string
	for layer := range layers {
		for g, name := range r.Ways[0].Groups {
			first := g*f.K[1]*layers + layer
			for way, group := range r.Fit.Groups(first)[2:] {
				name += " × " + r.Ways[2+way].Groups[group]
			}
			row := []string{name}
			for h := range f.K[1] {
				row = append(row, strconv.FormatFloat(r.Fit.B[first+h*layers], 'f', decimals, 64))
			}
			rows = append(rows, row)
		}
	}
	fmt.Fprintln(w)
	w.Table(columns, rows)
}

func (f report) printGroups(w *output.Printer) {
	fmt.Fprintln(w)
	groups := f.groups()
	groupColumns.Filled(groups).Print(w, groups)
	if f.traits != nil {
		fmt.Fprintln(w, method.TraitSummary(f.traits))
	}
}

func (f report) printComparison(w *output.Printer) {
	c := f.result.Comparison
	if c == nil {
		return
	}
	var rows [][]string
	for class, fate := range c.Fates(f.K[1]) {
		var names []string
		for feature, name := range f.result.Ways[0].Levels {
			if c.Keeps(feature) && c.Classes[0][feature][0] == class {
				names = append(names, name)
			}
		}
		rows = append(rows, []string{
			f.Ways[1].Groups[class], strconv.Itoa(fate.Only[0]), strconv.Itoa(fate.Only[1]), strconv.Itoa(fate.Kept), strconv.Itoa(fate.KeptSecond), output.FirstNames(names, membersWidth/2),
		})
	}
	fmt.Fprintf(w, "\n%s\n", c.Summary(f.K[1]))
	w.Table([]output.Heading{
		{Title: "class", Text: true}, {Title: "only " + c.Levels[0]}, {Title: "only " + c.Levels[1]}, {Title: "both"}, {Title: "both, second"}, {Title: "kept by", Text: true},
	}, rows)
}

func (f report) printEnrichment(w *output.Printer) {
	var rows [][]string
	for i, e := range f.Enrichment {
		if earlier := f.Enrichment[max(0, i-setsPrinted)]; i < setsPrinted || earlier.Way != e.Way || earlier.Label() != e.Label() {
			rows = append(rows, []string{
				f.Ways[e.Way].Name + " " + e.Label(), fmt.Sprintf("%d/%d", len(e.Members), e.Size), fmt.Sprintf("%.1f", e.Log10Q), views.SetName(e.Hit()),
			})
		}
	}
	if rows != nil {
		fmt.Fprintln(w)
		w.Table([]output.Heading{{Title: "features", Text: true}, {Title: "of set"}, {Title: "log10 q"}, {Title: "most enriched sets", Text: true}}, rows)
	}
}

func (f report) printPrediction(w *output.Printer) {
	if f.Prediction == nil {
		return
	}
	fmt.Fprintf(w, "\nClasses of %s predicted with half of them hidden, over %d runs\n", f.Ways[f.Prediction.Way].Name, f.Prediction.Runs)
	f.Prediction.columns().Print(w, f.Prediction.Rows)
}

func (f report) printScore(w *output.Printer) {
	if f.Truth == nil {
		return
	}
	var rows [][]string
	for way, first := range f.Truth.First {
		row := []string{f.Ways[way].Name, fmt.Sprintf("%.3f", first), ""}
		if second := f.Truth.Second[way]; second != nil {
			row[2] = fmt.Sprintf("%.3f", *second)
		}
		rows = append(rows, row)
	}
	fmt.Fprintf(w, "\nAgainst the truth, the error in B is %.3f and the share of right memberships is\n", f.Truth.BError)
	w.Table([]output.Heading{{Title: "way", Text: true}, {Title: "first"}, {Title: "second"}}, rows)
}
