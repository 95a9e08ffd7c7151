package communities

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"strconv"

	"biview/engine"
	"biview/engine/cocommunity"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

// EdgeList is edges that are stored as three columns, which takes far less room than an object each.
type EdgeList []engine.Edge

type edgeColumns struct {
	X      []int32   `json:"x"`
	Y      []int32   `json:"y"`
	Weight []float64 `json:"weight"`
}

// MarshalJSON writes the columns.
func (l EdgeList) MarshalJSON() ([]byte, error) {
	columns := edgeColumns{make([]int32, len(l)), make([]int32, len(l)), make([]float64, len(l))}
	for i, e := range l {
		columns.X[i], columns.Y[i], columns.Weight[i] = e.X, e.Y, e.Weight
	}
	return json.Marshal(columns)
}

// UnmarshalJSON reads the columns.
func (l *EdgeList) UnmarshalJSON(text []byte) error {
	var columns edgeColumns
	if err := json.Unmarshal(text, &columns); err != nil {
		return err
	}
	if len(columns.Y) != len(columns.X) || len(columns.Weight) != len(columns.X) {
		return errors.New("the columns of the edges differ in length")
	}
	*l = slices.Grow(EdgeList(nil), len(columns.X))
	for i, x := range columns.X {
		*l = append(*l, engine.Edge{X: x, Y: columns.Y[i], Weight: columns.Weight[i]})
	}
	return nil
}

// joins reports whether the edges are in order of X, and all their ends among so many nodes.
func (l EdgeList) joins(xNodes, yNodes int) bool {
	return slices.IsSortedFunc(l, func(a, b engine.Edge) int { return cmp.Compare(a.X, b.X) }) &&
		!slices.ContainsFunc(l, func(e engine.Edge) bool { return e.X < 0 || int(e.X) >= xNodes || e.Y < 0 || int(e.Y) >= yNodes })
}

// Stored implements [method.Result].
func (c *Grouping) Stored() workspace.Result { return c }

// FoundWith implements [workspace.Result].
func (c *Grouping) FoundWith() *param.Settings { return &c.Settings }

var errInconsistent = errors.New("the co-communities are inconsistent")

// Validate implements [workspace.Stored].
func (c *Grouping) Validate() error {
	if slices.ContainsFunc(c.Levels(), func(level *Grouping) bool { return !level.consistent() }) {
		return errInconsistent
	}
	return nil
}

func (c *Grouping) consistent() bool {
	k := c.K()
	if !consistentSide(c.X, len(c.XNames)) || !consistentSide(c.Y, len(c.YNames)) ||
		len(c.Blocks) != k.X*k.Y || (k.X == 0) != (k.Y == 0) || !c.Edges.joins(len(c.XNames), len(c.YNames)) {
		return false
	}
	for i, b := range c.Blocks {
		if b.XGroup != i/k.Y+1 || b.YGroup != i%k.Y+1 {
			return false
		}
	}
	return !slices.ContainsFunc(c.Edges, func(e engine.Edge) bool { return c.X.Group[e.X] == 0 || c.Y.Group[e.Y] == 0 })
}

// consistentSide checks that the order holds each node once, in the groups that the sizes mark out.
func consistentSide(s cocommunity.Side, nodes int) bool {
	if len(s.Group) != nodes || len(s.Order) != nodes || len(s.Comodularity) != len(s.Sizes) {
		return false
	}
	var groups []int32
	for group, size := range s.Sizes {
		if size < 1 || size > nodes-len(groups) {
			return false
		}
		groups = append(groups, slices.Repeat([]int32{int32(group + 1)}, size)...)
	}
	groups = append(groups, make([]int32, nodes-len(groups))...)
	seen := make([]bool, nodes)
	for place, node := range s.Order {
		if node < 0 || int(node) >= nodes || seen[node] || s.Group[node] != groups[place] {
			return false
		}
		seen[node] = true
	}
	return true
}

// Validate implements [workspace.Stored].
func (c *CoCommunity) Validate() error {
	if len(c.X) == 0 || len(c.Y) == 0 || len(c.X) != len(c.XNames) || len(c.Y) != len(c.YNames) || !c.Edges.joins(len(c.X), len(c.Y)) {
		return errInconsistent
	}
	return nil
}

// Label implements [method.Module].
func (c *CoCommunity) Label() string {
	if c.Level > 0 {
		return strconv.Itoa(c.ID) + "_level" + strconv.Itoa(c.Level)
	}
	return strconv.Itoa(c.ID)
}

// Features implements [method.Module].
func (c *CoCommunity) Features() ([2][]int32, [2][]string) {
	return [2][]int32{c.X, c.Y}, [2][]string{c.XNames, c.YNames}
}
