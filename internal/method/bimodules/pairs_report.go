package bimodules

import (
	"context"
	"errors"
	"fmt"

	"biview/engine"
	"biview/engine/bimodule"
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
	Pairs     output.List[pair]        `json:"pairs"`
	Bimodules output.Records[coverage] `json:"bimodules"`

	// search is nil with --pairs-only.
	search *Result
	ranked *engine.RankedPairs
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

var coverageColumns = output.Columns[coverage]{
	{Name: noun, Only: output.InTables, Value: func(c coverage) output.Cell { return output.Int(c.ID) }},
	{Name: "id", Only: output.InJSON, Title: "id", Value: func(c coverage) output.Cell { return output.Int(c.ID) }},
	{Name: "x_size", Title: "X", Value: func(c coverage) output.Cell { return output.Int(len(c.X)) }},
	{Name: "y_size", Title: "Y", Value: func(c coverage) output.Cell { return output.Int(len(c.Y)) }},
	{Name: "essential_edges", Title: "edges", Value: func(c coverage) output.Cell { return output.Int(c.EssentialEdges) }},
	{Name: "missed_edges", Title: "missed", Value: func(c coverage) output.Cell { return output.Int(len(c.missed)) },
		Nested: func(c coverage) any { return output.Through(edgeColumns, c.name).Records(c.missed) }},
	{Name: "connected", Title: "joined by pairs", Value: func(c coverage) output.Cell { return output.Bool(c.connected) },
		Text: func(c coverage) string { return map[bool]string{false: "no", true: "yes"}[c.connected] }},
	{Title: "missed edges", Text: func(c coverage) string {
		// Those past the room are only counted.
		examples := make([]string, len(c.missed))
		for i, e := range c.missed[:min(len(c.missed), 2*output.NamesWidth)] {
			examples[i] = c.name(e).x + " × " + c.name(e).y
		}
		return output.FirstNames(examples, 2*output.NamesWidth)
	}},
}

// runPairs searches first, so that the search's caches are gone before the pairs need the memory.
func runPairs(ctx context.Context, run *method.Run) (method.Result, error) {
	in, s := run.Inputs, run.Settings
	if in.Data == nil {
		return nil, study.ErrNeedsViews
	}
	var search *Result
	var modules []Bimodule
	if !SettingsOf(s).PairsOnly {
		found, err := bimodule.Search(ctx, in.Data, boundedOptions(in, s), run.Stage("searching"))
		if err != nil {
			return nil, err
		}
		search = named(in, s, found)
		modules = search.Listed(false)
	}
	ranked, err := engine.RankPairs(ctx, in.Data, pairOptions(in, s), in.Memory, run.Stage("testing pairs"))
	if err != nil {
		return nil, err
	}
	covered, err := cover(ctx, in, modules, ranked, run.Stage("comparing them with the bimodules"))
	if err != nil {
		return nil, errors.Join(err, ranked.Close())
	}
	shape := in.Shape()
	list := &pairList{
		output.JSONFormat, shape.Samples, shape.XFeatures, shape.YFeatures, s.Alpha, ranked.LocalTests, ranked.DistalTests,
		namePairs(in, ranked), coverageColumns.Records(covered), search, ranked,
	}
	if list.Pairs.Length == 0 {
		run.Warn(list.emptiness())
	}
	return list, nil
}

func namePairs(in *study.Inputs, ranked *engine.RankedPairs) output.List[pair] {
	return output.List[pair]{Columns: pairColumns, Length: int(ranked.Local + ranked.Distal), Err: ranked.Err, Rows: func(yield func(pair) bool) {
		for p := range ranked.All() {
			if !yield(pair{nameEdge(in, p.Edge), p.Log10P, p.Log10Q}) {
				return
			}
		}
	}}
}

// emptiness explains an empty list of pairs.
func (l *pairList) emptiness() string {
	if l.search == nil {
		return fmt.Sprintf("No pair is significant among %d correlations, at α = %g with %d samples.", l.LocalTests+l.DistalTests, l.Alpha, l.Samples)
	}
	verdict := "is too weak"
	if l.search.Settings.PValues == engine.PermutationPValues && l.search.StrongestR >= l.search.DetectableR {
		verdict = "features so skewed or sparse reach by chance"
	}
	return fmt.Sprintf("No pair is significant: the strongest of %d correlations is |r| = %.2f, which %s at α = %g with %d samples.",
		l.LocalTests+l.DistalTests, l.search.StrongestR, verdict, l.Alpha, l.Samples)
}

// Close gives up the pairs' temporary file.
func (l *pairList) Close() error { return l.ranked.Close() }

// Report implements [method.Result].
func (l *pairList) Report(*study.Inputs) method.Report { return l }

// Stored implements [method.Result]: a workspace keeps the search, since pairs are quickly tested again.
func (l *pairList) Stored() workspace.Result {
	if l.search == nil {
		return nil
	}
	return l.search
}

// Print writes the pairs, and then what they miss of each bimodule.
func (l *pairList) Print(w *output.Printer) {
	pairs := l.Pairs
	fmt.Fprintf(w, "%s of %d at α = %g", naming.Counted(pairs.Length, "significant pair"), l.LocalTests+l.DistalTests, l.Alpha)
	if l.LocalTests > 0 {
		fmt.Fprintf(w, ": %d of %d local and %d of %d distal, tested apart", l.ranked.Local, l.LocalTests, l.ranked.Distal, l.DistalTests)
	}
	if fmt.Fprintln(w); pairs.Length > 0 {
		fmt.Fprintln(w)
		pairs.Columns = pairColumns.Leading("x", "y", "r", "log10_p", "log10_q").Where(func(c output.Column[pair]) bool { return c.Name != "reach" || l.LocalTests > 0 })
		pairs.Print(w)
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
		l.Pairs.Table("pairs"),
		output.FlattenSeq("missed_edges", l.Bimodules.Rows, coverageColumns[:1], coverage.namedMissed, edgeColumns),
		coverageColumns.Table("coverage", l.Bimodules.Rows),
	}
}
