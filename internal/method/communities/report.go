package communities

import (
	"fmt"
	"slices"

	"biview/engine/cocommunity"
	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
)

// report is the --json object of the communities command.
type report struct {
	Format int    `json:"format"`
	K      [2]int `json:"k"`
	// Alpha is given when the network was made from two views.
	Alpha        float64                `json:"alpha,omitempty"`
	Edges        int                    `json:"edges"`
	Comodularity float64                `json:"global_comodularity"`
	X            map[string]int32       `json:"x"`
	Y            map[string]int32       `json:"y"`
	XGroups      []group                `json:"x_groups"`
	YGroups      []group                `json:"y_groups"`
	Blocks       output.Records[ranked] `json:"blocks"`
	// Restarts has each restart's co-modularity, and Convergence the best so far.
	Restarts    []float64 `json:"restarts"`
	Convergence []float64 `json:"convergence"`
	Notices     []string  `json:"notices"`
	Warnings    []string  `json:"warnings"`
	Score       *Score    `json:"score,omitempty"`

	result *Grouping
}

// group is one group of a side.
type group struct {
	Group int `json:"group"`
	Size  int `json:"size"`
	// Comodularity is the row or column co-modularity.
	Comodularity float64              `json:"comodularity"`
	Enrichment   []method.EnrichedSet `json:"enrichment,omitempty"`
}

// Report describes the result. With nil inputs it leaves out enrichment.
func (c *Grouping) Report(in *study.Inputs) method.Report { return c.report(in) }

func (c *Grouping) report(in *study.Inputs) *report {
	k := c.K()
	l := &report{
		Format: output.JSONFormat, K: [2]int{k.X, k.Y}, Edges: len(c.Edges), Comodularity: c.Comodularity,
		X: groupsByName(c.XNames, c.X.Group), Y: groupsByName(c.YNames, c.Y.Group),
		Blocks: rankedColumns.Records(make([]ranked, len(c.Blocks))), Restarts: output.OrEmpty(c.Restarts), Convergence: c.Convergence(),
		Notices: output.OrEmpty(c.Notices), Warnings: output.OrEmpty(c.Warnings), Score: c.score, result: c,
	}
	if c.Settings.Input.Network == "" {
		l.Alpha = c.Settings.Alpha
	}
	sides := c.Features(in)
	l.XGroups, l.YGroups = listGroups(c.X, sides[0]), listGroups(c.Y, sides[1])
	for i, b := range c.Blocks {
		l.Blocks.Rows[i].block = b
	}
	for rank, b := range c.Ranked() {
		l.Blocks.Rows[(b.XGroup-1)*k.Y+b.YGroup-1].id = rank + 1
	}
	return l
}

func listGroups(side cocommunity.Side, features *study.Side) []group {
	groups := make([]group, len(side.Sizes))
	for i, size := range side.Sizes {
		groups[i] = group{Group: i + 1, Size: size, Comodularity: side.Comodularity[i], Enrichment: method.EnrichedSets(features, side.Members(i+1))}
	}
	return groups
}

// printedBlocks is the most rows printed. The rest are weaker, and in --json and --out.
const printedBlocks = 100

// Print writes a summary and the co-communities, or if there are none the blocks that came closest.
func (l *report) Print(w *output.Printer) {
	c := l.result
	significant, paper := c.Significant()
	fmt.Fprintf(w, "%s among %d×%d groups; global co-modularity %.4f\n", c.Count(), l.K[0], l.K[1], l.Comodularity)
	fmt.Fprintf(w, "%d × %d nodes, %s", len(c.XNames), len(c.YNames), naming.Counted(l.Edges, "edge"))
	if l.Alpha > 0 {
		fmt.Fprintf(w, " at α = %g", l.Alpha)
	}
	if len(l.Restarts) > 0 {
		best := slices.Max(l.Restarts)
		fmt.Fprintf(w, "; restart %d of %d was best, at %.4f; the paper's test accepts %s",
			slices.Index(l.Restarts, best)+1, len(l.Restarts), best, naming.Counted(paper, "block"))
	}
	fmt.Fprintln(w)
	if s := l.Score; s != nil {
		fmt.Fprintf(w, "Against the truth: NMI %.3f in X and %.3f in Y; %d of %d planted blocks found\n", s.XNMI, s.YNMI, s.Found, s.Planted)
	}
	ranked := c.Ranked()
	if significant > 0 {
		ranked = ranked[:significant]
	} else {
		fmt.Fprintln(w, c.Emptiness())
	}
	if len(ranked) > 0 {
		l.printBlocks(w, ranked)
	}
}

func (l *report) printBlocks(w *output.Printer, blocks []cocommunity.Block) {
	c, enriched, overlapping := l.result, [2]bool{}, 0
	var rows []described
	for rank, b := range blocks {
		e := method.Enrichment{l.XGroups[b.XGroup-1].Enrichment, l.YGroups[b.YGroup-1].Enrichment}
		if enriched = [2]bool{enriched[0] || e[0] != nil, enriched[1] || e[1] != nil}; e.Any() {
			overlapping++
		}
		if rank < printedBlocks {
			rows = append(rows, described{ranked{rank + 1, b}, [2][]string{naming.Pick(c.XNames, c.X.Members(b.XGroup)), naming.Pick(c.YNames, c.Y.Members(b.YGroup))}, e})
		}
	}
	if overlapping > 0 {
		fmt.Fprintf(w, "%d of these %d overlap a known set or annotation\n", overlapping, len(blocks))
	}
	fmt.Fprintln(w)
	columns.Where(func(c output.Column[described]) bool {
		return (c.Name != "x_top_set" || enriched[0]) && (c.Name != "y_top_set" || enriched[1])
	}).Print(w, rows)
	if more := len(blocks) - len(rows); more > 0 {
		fmt.Fprintf(w, "and %d weaker, which --json and --out list\n", more)
	}
}
