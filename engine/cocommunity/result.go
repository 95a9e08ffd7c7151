package cocommunity

// Result is a network divided into groups on each side.
type Result struct {
	X Side `json:"x"`
	Y Side `json:"y"`
	// Blocks holds every pairing of an X group with a Y group, one X group
	// after another.
	Blocks []Block `json:"blocks"`
	// Comodularity is the global co-modularity, Σ |Block.Comodularity| (equation 16).
	Comodularity float64 `json:"comodularity"`
	// Restarts has the global co-modularity that each restart of k-means reached
	// before any node was moved. Its running maximum is the convergence curve.
	Restarts []float64 `json:"restarts"`
	// Tested is false in a preview, whose blocks await the held-out test.
	Tested bool `json:"tested"`
	// Notices tell the user of anything unusual in the network, and Warnings of a k that does not suit it.
	Notices  []string `json:"notices"`
	Warnings []string `json:"warnings"`
}

// Side is the groups of one side of a network. They count from 1, in order of
// falling row or column co-modularity.
type Side struct {
	// Group has the group of each node, or 0 for a node with no edges.
	Group []int32 `json:"group"`
	// Order lists the nodes as a heatmap shows them: group after group, with like
	// signs together in each, and last the nodes with no edges.
	Order []int32 `json:"order"`
	// Sizes has the number of nodes in each group.
	Sizes []int `json:"sizes"`
	// Comodularity has each group's row or column co-modularity (equations 14 and 15).
	Comodularity []float64 `json:"comodularity"`
}

// Block is the edges between an X group and a Y group. A significant block is a
// co-community.
type Block struct {
	XGroup int `json:"x_group"`
	YGroup int `json:"y_group"`
	// Edges counts the block's edges, and Negative those of negative weight.
	Edges    int `json:"edges"`
	Negative int `json:"negative"`
	// Fold is the block's weight over that expected from its nodes' degrees.
	Fold float64 `json:"fold"`
	// Comodularity is the weight less that expected, as a share of the whole
	// network's weight (equation 8).
	Comodularity float64 `json:"comodularity"`
	// Z and PaperQ are the one-sided test of section 3.1 and its Benjamini–Hochberg
	// q-value. They overstate the ICL, as the groups were fitted to these edges.
	Z      float64 `json:"z"`
	PaperQ float64 `json:"paper_q"`
	// HeldOutQ is the q-value from grouping on half of the edges and testing on the rest.
	HeldOutQ float64 `json:"held_out_q"`
	// Significant says that both q-values are at most [BlockFDR].
	Significant bool `json:"significant"`
}

// Members returns the nodes of a group, in heatmap order. The caller must not change them.
func (s Side) Members(group int) []int32 {
	start := 0
	for _, size := range s.Sizes[:group-1] {
		start += size
	}
	return s.Order[start : start+s.Sizes[group-1]]
}

// Block returns the pairing of two groups.
func (r *Result) Block(xGroup, yGroup int) Block {
	return r.Blocks[(xGroup-1)*len(r.Y.Sizes)+yGroup-1]
}
