package communities

import (
	"cmp"
	"fmt"
	"slices"

	"biview/engine"
	"biview/engine/cocommunity"
	"biview/internal/base/naming"
	"biview/internal/study"
	"biview/internal/study/param"
)

// Grouping is a network with its groups and blocks. It holds the edges too,
// so that it can be drawn and exported with no data at hand.
type Grouping struct {
	Settings param.Settings `json:"settings"`
	XNames   []string       `json:"x_names"`
	YNames   []string       `json:"y_names"`
	Edges    EdgeList       `json:"edges"`
	cocommunity.Result
	// Coarser holds the same network in fewer groups, the overview first. It is empty if Result has few enough to read.
	Coarser []cocommunity.Result `json:"coarser,omitempty"`

	// level counts from 1 in a coarser level, and is 0 in the finest.
	level int
	// score is set by --truth.
	score *Score
}

// CoCommunity is one block, with all that is needed to export it on its own.
type CoCommunity struct {
	// ID is its place in [Grouping.Ranked], from 1.
	ID int     `json:"id"`
	K  param.K `json:"k"`
	// Level counts from 1 at the overview, and is 0 at the finest k.
	Level int               `json:"level,omitempty"`
	Block cocommunity.Block `json:"block"`
	// X and Y are the indices of its nodes, in heatmap order.
	X      []int32  `json:"x"`
	Y      []int32  `json:"y"`
	XNames []string `json:"x_names"`
	YNames []string `json:"y_names"`
	// Edges give their ends as places in X and Y.
	Edges EdgeList `json:"edges"`
}

// K is the numbers of groups, which are 0 for a network with no edges.
func (c *Grouping) K() param.K { return param.K{X: len(c.X.Sizes), Y: len(c.Y.Sizes)} }

// Sides returns X and Y, for code that treats them alike.
func (c *Grouping) Sides() [2]cocommunity.Side { return [2]cocommunity.Side{c.X, c.Y} }

// Names returns the names of the nodes of X and of Y.
func (c *Grouping) Names() [2][]string { return [2][]string{c.XNames, c.YNames} }

// Ranked lists the blocks that are denser than expected: the significant ones
// first, and otherwise by falling co-modularity.
func (c *Grouping) Ranked() []cocommunity.Block {
	var significant, others []cocommunity.Block
	for _, b := range c.Blocks {
		if b.Significant {
			significant = append(significant, b)
		} else if b.Fold > 1+1e-9 {
			others = append(others, b)
		}
	}
	for _, blocks := range [][]cocommunity.Block{significant, others} {
		slices.SortStableFunc(blocks, func(a, b cocommunity.Block) int { return cmp.Compare(b.Comodularity, a.Comodularity) })
	}
	return append(significant, others...)
}

// Significant counts the co-communities, and the blocks that the paper's test alone would accept.
func (c *Grouping) Significant() (calibrated, paper int) {
	for _, b := range c.Blocks {
		if b.Significant {
			calibrated++
		}
		if b.PaperQ <= cocommunity.BlockFDR {
			paper++
		}
	}
	return calibrated, paper
}

// BlockOf returns the block that holds one of the network's edges.
func (c *Grouping) BlockOf(e engine.Edge) cocommunity.Block {
	return c.Block(int(c.X.Group[e.X]), int(c.Y.Group[e.Y]))
}

// CoCommunity gathers the members and edges of the block that is ranked id.
func (c *Grouping) CoCommunity(id int, b cocommunity.Block) *CoCommunity {
	item := &CoCommunity{ID: id, K: c.K(), Level: c.level, Block: b, X: c.X.Members(b.XGroup), Y: c.Y.Members(b.YGroup)}
	item.XNames, item.YNames = naming.Pick(c.XNames, item.X), naming.Pick(c.YNames, item.Y)
	yPlace := make([]int32, len(c.YNames))
	for place, y := range item.Y {
		yPlace[y] = int32(place)
	}
	for place, x := range item.X {
		first, _ := slices.BinarySearchFunc(c.Edges, x, func(e engine.Edge, x int32) int { return cmp.Compare(e.X, x) })
		for _, e := range c.Edges[first:] {
			if e.X != x {
				break
			}
			if int(c.Y.Group[e.Y]) == b.YGroup {
				item.Edges = append(item.Edges, engine.Edge{X: int32(place), Y: yPlace[e.Y], Weight: e.Weight})
			}
		}
	}
	return item
}

// Emptiness explains why no block is significant, and is empty if one is.
func (c *Grouping) Emptiness() string {
	calibrated, paper := c.Significant()
	switch {
	case calibrated > 0 || !c.Tested:
		return ""
	case len(c.Blocks) == 0 && c.Settings.Input.Network != "":
		return "The network has no edges of a weight other than 0, so there is nothing to group."
	case len(c.Blocks) == 0:
		return fmt.Sprintf("No correlation is significant at α = %g, so the network has no edges. Try a larger α.", c.Settings.Alpha)
	case paper == 0:
		return "No block is significantly denser than its nodes' degrees explain."
	}
	return fmt.Sprintf("No block is significant on held-out edges. The paper's test accepts %d, but it also accepts blocks fitted to noise. "+
		"The held-out test has little power where blocks have few edges.", paper)
}

// WeightName says what the weights are under some settings.
func WeightName(s param.Settings) string {
	if s.Input.Network == "" {
		return "r"
	}
	return "weight"
}

// Features returns the sides that describe a result's nodes. They are nil if the
// inputs are, or if their features are not those nodes.
func (c *Grouping) Features(in *study.Inputs) [2]*study.Side {
	if in == nil || !slices.Equal(in.X.Names, c.XNames) || !slices.Equal(in.Y.Names, c.YNames) {
		return [2]*study.Side{}
	}
	return in.Sides()
}

// Degrees counts the edges of each member of X and of Y within the co-community.
func (c *CoCommunity) Degrees() [2][]int {
	degrees := [2][]int{make([]int, len(c.X)), make([]int, len(c.Y))}
	for _, e := range c.Edges {
		degrees[0][e.X]++
		degrees[1][e.Y]++
	}
	return degrees
}

// Count says how many co-communities there are, as in "3 co-communities".
func (c *Grouping) Count() string {
	if n, _ := c.Significant(); n != 1 {
		return fmt.Sprintf("%d co-communities", n)
	}
	return "1 co-community"
}

// Convergence is the best global co-modularity after each restart (the paper's figure 2).
func (c *Grouping) Convergence() []float64 {
	best := make([]float64, len(c.Restarts))
	for i, q := range c.Restarts {
		best[i] = max(q, best[max(0, i-1)])
	}
	return best
}

// QValue writes a q-value in at most six characters.
func QValue(q float64) string {
	switch {
	case q < 1e-99:
		return "<1e-99"
	case q < 0.001:
		return fmt.Sprintf("%.0e", q)
	}
	return fmt.Sprintf("%.3f", q)
}
