package detail

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/internal/study"
	"biview/tui/internal/ui"
	"biview/views"
)

// pairsPane sets the essential edges beside the pairwise analysis, or lists all that it finds.
type pairsPane struct {
	base
	list  views.List
	table pairTable
	// everything lists all significant pairs in the data, whatever the bimodule.
	everything bool
}

type pairTable struct {
	summary views.Line
	// pairs have a NaN q-value if they are not significant.
	pairs   []engine.Pair
	columns []views.Column
	inputs  *study.Inputs
}

func (p *pairsPane) outdated(old Subject) bool {
	s := p.subject()
	return bimodules.PairsKeyOf(s.Settings) != bimodules.PairsKeyOf(old.Settings) || s.Inputs != old.Inputs || !p.everything && !s.sameBimodule(old)
}

func (p *pairsPane) refresh() {
	if s := p.subject(); !s.hasData() || s.Bimodule == nil && !p.everything {
		p.filled = false
		return
	}
	tabulate := essentialPairs
	if p.everything {
		tabulate = allPairs
	}
	start(&p.base, "pairs", func(ctx context.Context, s Subject, progress engine.Progress) (pairTable, error) {
		pairs, err := bimodules.TestPairs(ctx, s.Inputs, s.Settings, progress)
		if err != nil {
			return pairTable{}, err
		}
		table := tabulate(s, pairs)
		table.inputs, table.columns = s.Inputs, pairColumns(s.Inputs, table.pairs)
		return table, nil
	}, func(table pairTable) {
		p.table, p.list = table, views.List{}
		p.list.SetRows(len(table.pairs), table.columns)
	})
}

func stronger(a, b engine.Pair) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) }

// essentialPairs puts the edges that the pairwise analysis misses first.
func essentialPairs(s Subject, pairs *bimodules.Pairs) pairTable {
	var missed, found []engine.Pair
	for _, e := range s.Bimodule.Edges(s.Inputs) {
		if at, ok := slices.BinarySearchFunc(pairs.Significant, e, func(p engine.Pair, e engine.Edge) int {
			return cmp.Or(cmp.Compare(p.X, e.X), cmp.Compare(p.Y, e.Y))
		}); ok {
			found = append(found, pairs.Significant[at])
		} else {
			missed = append(missed, engine.Pair{Edge: e, Log10Q: math.NaN()})
		}
	}
	slices.SortStableFunc(missed, stronger)
	slices.SortStableFunc(found, stronger)
	verdict := " and leave it in pieces"
	if pairs.Connects(s.Bimodule.Bimodule) {
		verdict = " but connect it"
	}
	if len(missed) == 0 {
		return pairTable{pairs: found, summary: views.Line{{Text: "Every edge is significant on its own."}}}
	}
	count := fmt.Sprintf("%s of %s", views.Count(len(missed)), views.Plural(len(missed)+len(found), "edge"))
	return pairTable{pairs: append(missed, found...), summary: views.Line{{Text: "Pairs miss "}, {Text: count, Style: views.Strong}, {Text: verdict}}}
}

func allPairs(s Subject, pairs *bimodules.Pairs) pairTable {
	sorted, local := slices.Clone(pairs.Significant), 0
	slices.SortFunc(sorted, func(a, b engine.Pair) int { return cmp.Or(stronger(a, b), int(a.X-b.X), int(a.Y-b.Y)) })
	for _, pair := range sorted {
		if pair.Local {
			local++
		}
	}
	rest := fmt.Sprintf(" in the data at α %g", pairs.Alpha)
	if s.Inputs.HasPositions() {
		rest += fmt.Sprintf(", %s of them local", views.Count(local))
	}
	return pairTable{pairs: sorted, summary: views.Line{{Text: views.Plural(len(sorted), "significant pair"), Style: views.Strong}, {Text: rest}}}
}

func pairColumns(in *study.Inputs, pairs []engine.Pair) []views.Column {
	r := views.NumberColumn("r", 2, 0, func(row int) float64 { return pairs[row].Weight })
	r.Style = func(row int) canvas.Style { return views.Signed(pairs[row].Weight) }
	missed := func(row int) bool { return math.IsNaN(pairs[row].Log10Q) }
	columns := []views.Column{
		featureColumn(&in.X, len(pairs), func(row int) int32 { return pairs[row].X }),
		featureColumn(&in.Y, len(pairs), func(row int) int32 { return pairs[row].Y }),
		r,
		{Title: "−log q", Value: func(row int) float64 { return -pairs[row].Log10Q }, Text: func(row int) string {
			if missed(row) {
				return "missed"
			}
			return views.Fixed(-pairs[row].Log10Q, 1)
		}, Style: func(row int) canvas.Style {
			if missed(row) {
				return views.Warning
			}
			return views.Plain
		}},
	}
	if in.HasPositions() {
		columns = append(columns, views.Column{Title: "reach", Expendable: 1, Text: func(row int) string { return string(in.Reach(pairs[row].X, pairs[row].Y)) }})
	}
	return columns
}

// featureColumn shortens names among only the features that are listed.
func featureColumn(side *study.Side, rows int, feature func(row int) int32) views.Column {
	var names []string
	// place counts from 1, so that 0 is a feature not yet seen.
	place := make([]int, len(side.Names))
	for row := range rows {
		if f := feature(row); place[f] == 0 {
			names = append(names, side.DisplayName(side.Names[f]))
			place[f] = len(names)
		}
	}
	return views.Column{Title: side.Label, Names: views.NewLabels(names), NameOf: func(row int) int { return place[feature(row)] - 1 }}
}

func (p *pairsPane) Title() string {
	if p.everything {
		return "All significant pairs"
	}
	return "Edges as single pairs"
}

func (p *pairsPane) Draw(c canvas.Canvas, focused bool) {
	if !p.drawAbsence(c) {
		p.table.summary.Draw(c.Inset(1, 0), 1, 0)
		p.list.Draw(c.Below(1), focused)
	}
}

func (p *pairsPane) Move(dx, dy int) { p.list.Move(dx, dy) }

func (p *pairsPane) Click(x, y int) {
	if y > 0 {
		p.list.Click(x, y-1)
	}
}

func (p *pairsPane) Footer() string {
	row, ok := p.list.Current()
	if !ok {
		return ""
	}
	pair, in := p.table.pairs[row], p.table.inputs
	return p.footer(fmt.Sprintf("%s · %s × %s", p.list.Position(), in.X.Names[pair.X], in.Y.Names[pair.Y]))
}

func (p *pairsPane) Keys() []ui.Binding {
	row, ok := p.list.Current()
	return append(ui.SortKeys(&p.list),
		ui.Key("enter", "plot", "plot the samples on the pair", func() { p.panes.samples.plot(p.table.pairs[row].Edge, p) }).When(ok && p.ready),
		ui.Key("o", "all or own", "list all significant pairs in the data, or the bimodule's edges again", func() {
			p.everything = !p.everything
			p.forget()
		}))
}

func (p *pairsPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "−log q", Meaning: "A pair's significance on its own: −log₁₀ of its Benjamini–Hochberg q-value among all pairs, with local and distal ones tested apart."},
		{Label: "missed", Meaning: "An essential edge that is not significant on its own at this α. Only testing sets finds it."},
		{Label: "connect it", Meaning: "Whether the significant pairs alone would join all the members into one network."},
	}
}
