package bimodules

import (
	"cmp"
	"fmt"
	"slices"

	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/workspace"
)

// pairList is the --json object of pairs.
type pairList struct {
	Format    int     `json:"format"`
	Samples   int     `json:"samples"`
	XFeatures int     `json:"x_features"`
	YFeatures int     `json:"y_features"`
	Alpha     float64 `json:"alpha"`
	// Without positions every pair is tested as distal.
	LocalTests  int64 `json:"local_tests"`
	DistalTests int64 `json:"distal_tests"`
	// Pairs come with the most significant first.
	Pairs     output.Records[pair]     `json:"pairs"`
	Bimodules output.Records[coverage] `json:"bimodules"`

	search *Result
}

// pair is an edge that is significant on its own.
type pair struct {
	edge
	log10P, log10Q float64
}

var pairColumns = append(output.Through(edgeColumns, func(p pair) edge { return p.edge }), output.Columns[pair]{
	{Name: "log10_p", Title: "log10 p", Format: "%.2f", Value: func(p pair) output.Cell { return output.Number(p.log10P) }},
	{Name: "log10_q", Title: "log10 q", Format: "%.2f", Value: func(p pair) output.Cell { return output.Number(p.log10Q) }},
}...)

// coverage says how much of a bimodule the significant pairs show.
type coverage struct {
	Bimodule
	missed []edge
	// connected is set when significant pairs alone join all of its members.
	connected bool
}

var coverageColumns = output.Columns[coverage]{
	{Name: noun, Only: output.InTables, Value: func(c coverage) output.Cell { return output.Int(c.ID) }},
	{Name: "id", Only: output.InJSON, Title: "id", Value: func(c coverage) output.Cell { return output.Int(c.ID) }},
	{Name: "x_size", Title: "X", Value: func(c coverage) output.Cell { return output.Int(len(c.X)) }},
	{Name: "y_size", Title: "Y", Value: func(c coverage) output.Cell { return output.Int(len(c.Y)) }},
	{Name: "essential_edges", Title: "edges", Value: func(c coverage) output.Cell { return output.Int(c.EssentialEdges) }},
	{Name: "missed_edges", Title: "missed", Value: func(c coverage) output.Cell { return output.Int(len(c.missed)) },
		Nested: func(c coverage) any { return edgeColumns.Records(c.missed) }},
	{Name: "connected", Title: "joined by pairs", Value: func(c coverage) output.Cell { return output.Bool(c.connected) },
		Text: func(c coverage) string { return map[bool]string{false: "no", true: "yes"}[c.connected] }},
	{Title: "missed edges", Text: func(c coverage) string {
		var examples []string
		for _, e := range c.missed {
			examples = append(examples, e.x+" × "+e.y)
		}
		return output.FirstNames(examples, 2*output.NamesWidth)
	}},
}

// listPairs lists the significant pairs, and compares them with each bimodule's essential edges.
func listPairs(in *study.Inputs, pairs *Pairs, search *Result) *pairList {
	rows := make([]pair, len(pairs.Significant))
	for i, p := range pairs.Significant {
		rows[i] = pair{nameEdge(in, p.Edge), p.Log10P, p.Log10Q}
	}
	// Rounding keeps the last bits, which vary among processors, from deciding ties.
	slices.SortStableFunc(rows, func(a, b pair) int { return cmp.Compare(float32(a.log10P), float32(b.log10P)) })
	var covered []coverage
	for _, b := range search.Listed(false) {
		c := coverage{Bimodule: b, connected: pairs.Connects(b.Bimodule)}
		for _, e := range b.Edges(in) {
			if pairs.Missed(e) {
				c.missed = append(c.missed, nameEdge(in, e))
			}
		}
		covered = append(covered, c)
	}
	return &pairList{
		output.JSONFormat, search.Samples, search.XFeatures, search.YFeatures, pairs.Alpha, pairs.LocalTests, pairs.DistalTests,
		pairColumns.Records(rows), coverageColumns.Records(covered), search,
	}
}

// Report implements [method.Result].
func (l *pairList) Report(*study.Inputs) method.Report { return l }

// Stored implements [method.Result]: a workspace keeps the search, since pairs are quickly tested again.
func (l *pairList) Stored() workspace.Result { return l.search }

// Print writes the pairs, and then what they miss of each bimodule.
func (l *pairList) Print(w *output.Printer) {
	rows, local := l.Pairs.Rows, 0
	for _, p := range rows {
		if p.reach == study.Local {
			local++
		}
	}
	fmt.Fprintf(w, "%s of %d at α = %g", naming.Counted(len(rows), "significant pair"), l.LocalTests+l.DistalTests, l.Alpha)
	if l.LocalTests > 0 {
		fmt.Fprintf(w, ": %d of %d local and %d of %d distal, tested apart", local, l.LocalTests, len(rows)-local, l.DistalTests)
	}
	if fmt.Fprintln(w); len(rows) > 0 {
		fmt.Fprintln(w)
		pairColumns.Leading("x", "y", "r", "log10_p", "log10_q").Where(func(c output.Column[pair]) bool { return c.Name != "reach" || l.LocalTests > 0 }).Print(w, rows)
	}
	if covered := l.Bimodules.Rows; len(covered) > 0 {
		missed, essential := 0, 0
		for _, c := range covered {
			missed, essential = missed+len(c.missed), essential+c.EssentialEdges
		}
		fmt.Fprintf(w, "\nThe pairs miss %d of the %s of %s\n\n", missed, naming.Counted(essential, "essential edge"), naming.Counted(len(covered), "bimodule"))
		coverageColumns.Print(w, covered)
	}
}

// Tables are the pairs, the missed edges and each bimodule's coverage.
func (l *pairList) Tables() []output.Table {
	return []output.Table{
		pairColumns.Table("pairs", l.Pairs.Rows),
		output.Flatten("missed_edges", l.Bimodules.Rows, coverageColumns[:1], func(c coverage) []edge { return c.missed }, edgeColumns),
		coverageColumns.Table("coverage", l.Bimodules.Rows),
	}
}
