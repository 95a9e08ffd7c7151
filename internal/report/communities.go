package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"biview/engine/cocommunity"
	"biview/internal/base/naming"
	"biview/internal/pipeline"
)

// CommunityList is the --json object of the communities command.
type CommunityList struct {
	Format int    `json:"format"`
	K      [2]int `json:"k"`
	// Alpha is given when the network was made from two views.
	Alpha        float64          `json:"alpha,omitempty"`
	Edges        int              `json:"edges"`
	Comodularity float64          `json:"global_comodularity"`
	X            map[string]int32 `json:"x"`
	Y            map[string]int32 `json:"y"`
	XGroups      []ListedGroup    `json:"x_groups"`
	YGroups      []ListedGroup    `json:"y_groups"`
	Blocks       []ListedBlock    `json:"blocks"`
	// Restarts has each restart's co-modularity, and Convergence the best so far.
	Restarts    []float64              `json:"restarts"`
	Convergence []float64              `json:"convergence"`
	Notices     []string               `json:"notices"`
	Warnings    []string               `json:"warnings"`
	Score       *pipeline.NetworkScore `json:"score,omitempty"`

	result *pipeline.Communities
}

// ListedGroup is one group of a side.
type ListedGroup struct {
	Group int `json:"group"`
	Size  int `json:"size"`
	// Comodularity is the row or column co-modularity.
	Comodularity float64       `json:"comodularity"`
	Enrichment   []EnrichedSet `json:"enrichment,omitempty"`
}

// ListedBlock is a block, with its rank if it is denser than expected.
type ListedBlock struct {
	ID int `json:"id,omitempty"`
	cocommunity.Block
}

// ListCommunities describes a result. With nil inputs it leaves out enrichment.
func ListCommunities(in *pipeline.Inputs, c *pipeline.Communities) *CommunityList {
	k := c.K()
	l := &CommunityList{
		Format: Format, K: [2]int{k.X, k.Y}, Edges: len(c.Edges), Comodularity: c.Comodularity,
		X: pipeline.GroupsByName(c.XNames, c.X.Group), Y: pipeline.GroupsByName(c.YNames, c.Y.Group),
		Blocks: make([]ListedBlock, len(c.Blocks)), Restarts: orEmpty(c.Restarts), Convergence: c.Convergence(),
		Notices: orEmpty(c.Notices), Warnings: orEmpty(c.Warnings), result: c,
	}
	if c.Settings.Input.Network == "" {
		l.Alpha = c.Settings.Alpha
	}
	sides := in.SidesOf(c)
	l.XGroups, l.YGroups = listGroups(c.X, sides[0]), listGroups(c.Y, sides[1])
	for i, b := range c.Blocks {
		l.Blocks[i].Block = b
	}
	for rank, b := range c.Ranked() {
		l.Blocks[(b.XGroup-1)*k.Y+b.YGroup-1].ID = rank + 1
	}
	return l
}

func listGroups(side cocommunity.Side, features *pipeline.Side) []ListedGroup {
	groups := make([]ListedGroup, len(side.Sizes))
	for i, size := range side.Sizes {
		groups[i] = ListedGroup{Group: i + 1, Size: size, Comodularity: side.Comodularity[i]}
		if features != nil {
			groups[i].Enrichment = enrichedSets(features, side.Members(i+1))
		}
	}
	return groups
}

// printedBlocks is the most rows printed. The rest are weaker, and in --json and --out.
const printedBlocks = 100

// Print writes a summary and the co-communities, or if there are none the blocks that came closest.
func (l *CommunityList) Print(w io.Writer) {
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

func (l *CommunityList) printBlocks(w io.Writer, ranked []cocommunity.Block) {
	c := l.result
	columns := []Column{
		{Title: "id"}, {Title: "block"}, {Title: "X"}, {Title: "Y"}, {Title: "edges"}, {Title: "fold"}, {Title: "co-modularity"},
		{Title: "z"}, {Title: "paper q"}, {Title: "held-out q"}, {"X members", true}, {"Y members", true},
	}
	var rows [][]string
	var enriched [2]bool
	overlapping := 0
	for rank, b := range ranked {
		xGroup, yGroup := l.XGroups[b.XGroup-1], l.YGroups[b.YGroup-1]
		enriched = [2]bool{enriched[0] || xGroup.Enrichment != nil, enriched[1] || yGroup.Enrichment != nil}
		if xGroup.Enrichment != nil || yGroup.Enrichment != nil {
			overlapping++
		}
		if rank < printedBlocks {
			rows = append(rows, []string{
				strconv.Itoa(rank + 1), fmt.Sprintf("%d,%d", b.XGroup, b.YGroup), strconv.Itoa(xGroup.Size), strconv.Itoa(yGroup.Size),
				strconv.Itoa(b.Edges), fmt.Sprintf("%.1f", b.Fold), fmt.Sprintf("%.4f", b.Comodularity), fmt.Sprintf("%.1f", b.Z),
				pipeline.QValue(b.PaperQ), pipeline.QValue(b.HeldOutQ),
				firstNames(naming.Pick(c.XNames, c.X.Members(b.XGroup)), namesWidth), firstNames(naming.Pick(c.YNames, c.Y.Members(b.YGroup)), namesWidth),
			})
		}
	}
	for side, title := range []string{"X enriched for", "Y enriched for"} {
		if !enriched[side] {
			continue
		}
		columns = append(columns, Column{title, true})
		for i, b := range ranked[:len(rows)] {
			rows[i] = append(rows[i], topSet(l.groupsOf(b)[side].Enrichment))
		}
	}
	if overlapping > 0 {
		fmt.Fprintf(w, "%d of these %d overlap a known set or annotation\n", overlapping, len(ranked))
	}
	fmt.Fprintln(w)
	printTable(w, columns, rows)
	if more := len(ranked) - len(rows); more > 0 {
		fmt.Fprintf(w, "and %d weaker, which --json and --out list\n", more)
	}
}

func (l *CommunityList) groupsOf(b cocommunity.Block) [2]ListedGroup {
	return [2]ListedGroup{l.XGroups[b.XGroup-1], l.YGroups[b.YGroup-1]}
}
