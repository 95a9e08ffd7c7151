package communities

import (
	"fmt"
	"slices"
	"strconv"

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
	Alpha float64 `json:"alpha,omitempty"`
	Edges int     `json:"edges"`
	// level is the finest.
	*level
	// Restarts has each restart's co-modularity, and Convergence the best so far.
	Restarts    []float64 `json:"restarts"`
	Convergence []float64 `json:"convergence"`
	Notices     []string  `json:"notices"`
	Warnings    []string  `json:"warnings"`
	Score       *Score    `json:"score,omitempty"`
	// Overview is the coarsest of the levels, and LevelKs has the k of each. An older workspace may have no overview.
	Overview *level   `json:"overview,omitempty"`
	LevelKs  [][2]int `json:"levels"`

	levels []*level
	inputs *study.Inputs
}

// Report describes the result. With nil inputs it leaves out enrichment.
func (c *Grouping) Report(in *study.Inputs) method.Report { return c.report(in) }

func (c *Grouping) report(in *study.Inputs) *report {
	l := &report{
		Format: output.JSONFormat, Edges: len(c.Edges), Restarts: output.OrEmpty(c.Restarts), Convergence: c.Convergence(),
		Notices: output.OrEmpty(c.Notices), Warnings: output.OrEmpty(c.Warnings), Score: c.score, inputs: in,
	}
	if c.Settings.Input.Network == "" {
		l.Alpha = c.Settings.Alpha
	}
	for _, level := range c.Levels() {
		l.level = level.describe(in)
		l.levels, l.LevelKs = append(l.levels, l.level), append(l.LevelKs, l.level.K)
	}
	if l.K = l.level.K; c.Overview().isReadable() {
		l.Overview = l.levels[0]
	}
	return l
}

// printedBlocks is the most rows printed. The rest are weaker, and in --json and --out.
const printedBlocks = 100

// Print writes a summary and the co-communities, or if there are none the blocks that came closest.
func (l *report) Print(w *output.Printer) {
	shown, lead, truthLead := l.level, "", "Against the truth"
	if l.result.StartsAtOverview() {
		shown, lead, truthLead = l.levels[0], "Overview: ", fmt.Sprintf("Against the truth, at %d×%d", l.K[0], l.K[1])
		defer l.printFiner(w)
	}
	c := shown.result
	significant, paper := c.Significant()
	fmt.Fprintf(w, "%s%s among %d×%d groups; global co-modularity %.4f\n", lead, c.Count(), shown.K[0], shown.K[1], c.Comodularity)
	fmt.Fprintf(w, "%d × %d nodes, %s", len(c.XNames), len(c.YNames), naming.Counted(l.Edges, "edge"))
	if l.Alpha > 0 {
		fmt.Fprintf(w, " at α = %g", l.Alpha)
	}
	if len(c.Restarts) > 0 {
		best := slices.Max(c.Restarts)
		fmt.Fprintf(w, "; restart %d of %d was best, at %.4f; the paper's test accepts %s",
			slices.Index(c.Restarts, best)+1, len(c.Restarts), best, naming.Counted(paper, "block"))
	}
	fmt.Fprintln(w)
	if s := l.Score; s != nil {
		fmt.Fprintf(w, "%s: NMI %.3f in X and %.3f in Y; %d of %d planted blocks found\n", truthLead, s.XNMI, s.YNMI, s.Found, s.Planted)
	}
	ranked := c.Ranked()
	if significant > 0 {
		ranked = ranked[:significant]
	} else {
		fmt.Fprintln(w, c.Emptiness())
	}
	if len(ranked) > 0 {
		shown.printBlocks(w, ranked, l.inputs)
	}
}

// printBlocks starts each list of members with those that mark their group out.
func (l *level) printBlocks(w *output.Printer, blocks []cocommunity.Block, in *study.Inputs) {
	c, enriched, overlapping := l.result, [2]bool{}, 0
	var rows []described
	leading := c.leadingMembers()
	for rank, b := range blocks {
		e := method.Enrichment{l.XGroups[b.XGroup-1].Enrichment, l.YGroups[b.YGroup-1].Enrichment}
		if enriched = [2]bool{enriched[0] || e[0] != nil, enriched[1] || e[1] != nil}; e.Any() {
			overlapping++
		}
		if rank < printedBlocks {
			names := [2][]string{naming.Pick(c.XNames, leading[0][b.XGroup-1]), naming.Pick(c.YNames, leading[1][b.YGroup-1])}
			rows = append(rows, described{ranked{rank + 1, b, l.traits.Labelled(strconv.Itoa(rank + 1))}, in.DisplayNames(names), e})
		}
	}
	if overlapping > 0 {
		fmt.Fprintf(w, "%d of these %d overlap a known set or annotation\n", overlapping, len(blocks))
	}
	if l.traits != nil {
		fmt.Fprintln(w, method.TraitSummary(l.traits))
	}
	fmt.Fprintln(w)
	columns.Where(func(c output.Column[described]) bool {
		return (c.Name != "x_top_set" || enriched[0]) && (c.Name != "y_top_set" || enriched[1]) && (c.Title != "top trait" || l.traits != nil)
	}).Print(w, rows)
	if more := len(blocks) - len(rows); more > 0 {
		fmt.Fprintf(w, "and %d weaker, which --json and --out list\n", more)
	}
}
