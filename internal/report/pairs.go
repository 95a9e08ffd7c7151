package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/output"
	"biview/internal/pipeline"
)

// PairList is the --json object of pairs.
type PairList struct {
	Format    int     `json:"format"`
	Samples   int     `json:"samples"`
	XFeatures int     `json:"x_features"`
	YFeatures int     `json:"y_features"`
	Alpha     float64 `json:"alpha"`
	// Without positions every pair is tested as distal.
	LocalTests  int64 `json:"local_tests"`
	DistalTests int64 `json:"distal_tests"`
	// Pairs come with the most significant first.
	Pairs     []ListedPair `json:"pairs"`
	Bimodules []Coverage   `json:"bimodules"`
}

// NamedEdge is a correlation between two features.
type NamedEdge struct {
	X     string         `json:"x"`
	Y     string         `json:"y"`
	R     float64        `json:"r"`
	Reach pipeline.Reach `json:"reach,omitempty"`
}

func nameEdge(in *pipeline.Inputs, e engine.Edge) NamedEdge {
	return NamedEdge{in.X.Names[e.X], in.Y.Names[e.Y], e.Weight, in.Reach(e.X, e.Y)}
}

// ListedPair is a pair that is significant on its own.
type ListedPair struct {
	NamedEdge
	Log10P float64 `json:"log10_p"`
	Log10Q float64 `json:"log10_q"`
}

// Coverage says how much of a bimodule the significant pairs show.
type Coverage struct {
	ID             int         `json:"id"`
	XSize          int         `json:"x_size"`
	YSize          int         `json:"y_size"`
	EssentialEdges int         `json:"essential_edges"`
	MissedEdges    []NamedEdge `json:"missed_edges"`
	// Connected is set when significant pairs alone join all of its members.
	Connected bool `json:"connected"`
}

// ListPairs lists the significant pairs, and compares them with each bimodule's essential edges.
func ListPairs(in *pipeline.Inputs, pairs *pipeline.Pairs, bimodules []pipeline.Bimodule) PairList {
	list := PairList{
		Format, len(in.Data.Samples), len(in.X.Names), len(in.Y.Names), pairs.Alpha, pairs.LocalTests, pairs.DistalTests,
		make([]ListedPair, len(pairs.Significant)), []Coverage{},
	}
	for i, p := range pairs.Significant {
		list.Pairs[i] = ListedPair{nameEdge(in, p.Edge), p.Log10P, p.Log10Q}
	}
	// Rounding keeps the last bits, which vary among processors, from deciding ties.
	slices.SortStableFunc(list.Pairs, func(a, b ListedPair) int { return cmp.Compare(float32(a.Log10P), float32(b.Log10P)) })
	for _, b := range bimodules {
		coverage := Coverage{b.ID, len(b.X), len(b.Y), b.EssentialEdges, []NamedEdge{}, pairs.Connects(b.Bimodule)}
		for _, e := range in.Edges(b.Bimodule) {
			if pairs.Missed(e) {
				coverage.MissedEdges = append(coverage.MissedEdges, nameEdge(in, e))
			}
		}
		list.Bimodules = append(list.Bimodules, coverage)
	}
	return list
}

// Print writes the pairs, and then what they miss of each bimodule.
func (l PairList) Print(w io.Writer) {
	columns := []Column{{"X", true}, {"Y", true}, {Title: "r"}, {Title: "log10 p"}, {Title: "log10 q"}, {"reach", true}}
	local, rows := 0, make([][]string, len(l.Pairs))
	if l.LocalTests == 0 {
		columns = columns[:len(columns)-1]
	}
	for i, p := range l.Pairs {
		rows[i] = []string{p.X, p.Y, fmt.Sprintf("%.3f", p.R), fmt.Sprintf("%.2f", p.Log10P), fmt.Sprintf("%.2f", p.Log10Q), string(p.Reach)}[:len(columns)]
		if p.Reach == pipeline.Local {
			local++
		}
	}
	fmt.Fprintf(w, "%s of %d at α = %g", naming.Counted(len(l.Pairs), "significant pair"), l.LocalTests+l.DistalTests, l.Alpha)
	if l.LocalTests > 0 {
		fmt.Fprintf(w, ": %d of %d local and %d of %d distal, tested apart", local, l.LocalTests, len(l.Pairs)-local, l.DistalTests)
	}
	fmt.Fprintln(w)
	if len(rows) > 0 {
		fmt.Fprintln(w)
		printTable(w, columns, rows)
	}
	if len(l.Bimodules) > 0 {
		l.printCoverage(w)
	}
}

func (l PairList) printCoverage(w io.Writer) {
	var rows [][]string
	missed, essential := 0, 0
	for _, b := range l.Bimodules {
		missed, essential = missed+len(b.MissedEdges), essential+b.EssentialEdges
		var examples []string
		for _, e := range b.MissedEdges {
			examples = append(examples, e.X+" × "+e.Y)
		}
		joined := "no"
		if b.Connected {
			joined = "yes"
		}
		rows = append(rows, []string{strconv.Itoa(b.ID), strconv.Itoa(b.XSize), strconv.Itoa(b.YSize),
			strconv.Itoa(b.EssentialEdges), strconv.Itoa(len(b.MissedEdges)), joined, firstNames(examples, 2*namesWidth)})
	}
	fmt.Fprintf(w, "\nThe pairs miss %d of the %s of %s\n\n", missed, naming.Counted(essential, "essential edge"), naming.Counted(len(rows), "bimodule"))
	printTable(w, []Column{{Title: "id"}, {Title: "X"}, {Title: "Y"}, {Title: "edges"}, {Title: "missed"}, {"joined by pairs", true}, {"missed edges", true}}, rows)
}

func (e NamedEdge) cells() []output.Cell {
	return []output.Cell{output.Text(e.X), output.Text(e.Y), output.Number(e.R), output.Text(string(e.Reach))}
}

// Tables are the pairs, the missed edges and each bimodule's coverage, for export.
func (l PairList) Tables() []output.Table {
	var missed, coverage [][]output.Cell
	for _, b := range l.Bimodules {
		coverage = append(coverage, []output.Cell{output.Int(b.ID), output.Int(b.XSize), output.Int(b.YSize),
			output.Int(b.EssentialEdges), output.Int(len(b.MissedEdges)), output.Bool(b.Connected)})
		for _, e := range b.MissedEdges {
			missed = append(missed, append([]output.Cell{output.Int(b.ID)}, e.cells()...))
		}
	}
	pairs := func(yield func([]output.Cell) bool) {
		for _, p := range l.Pairs {
			if !yield(append(p.cells(), output.Number(p.Log10P), output.Number(p.Log10Q))) {
				return
			}
		}
	}
	return []output.Table{
		{Name: "pairs", Columns: []string{"x", "y", "r", "reach", "log10_p", "log10_q"}, Rows: pairs},
		{Name: "missed_edges", Columns: []string{"bimodule", "x", "y", "r", "reach"}, Rows: slices.Values(missed)},
		{Name: "coverage", Columns: []string{"bimodule", "x_size", "y_size", "essential_edges", "missed_edges", "connected"}, Rows: slices.Values(coverage)},
	}
}
