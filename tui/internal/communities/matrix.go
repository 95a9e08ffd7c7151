package communities

import (
	"fmt"
	"slices"

	"biview/internal/base/canvas"
	"biview/internal/base/naming"
	"biview/internal/method/communities"
	"biview/tui/internal/ui"
	"biview/views"
)

// matrix is the pane of the whole adjacency matrix.
type matrix struct {
	views.Heatmap
	tab                *tab
	unordered, focused bool
	// followed is the list's item that the cursor was last moved to.
	followed *communities.CoCommunity
}

func (m *matrix) picture(f *found) views.NetworkHeatmap {
	if m.unordered {
		return f.unordered
	}
	return f.ordered
}

// show takes the tab's result. If only the annotations have changed, the cursor stays.
func (m *matrix) show(before *found) {
	f := m.tab.shown
	if before == nil || !communities.Same(before.Settings, f.Settings) || before.K() != f.K() {
		m.followed = nil
	}
	m.SetData(m.picture(f).HeatmapData)
}

// follow highlights the list's item, and moves to it if it is another block than before.
func (m *matrix) follow(item *communities.CoCommunity) {
	if m.Highlight = nil; item == nil || m.unordered {
		return
	}
	m.Highlight = new(placeOf(item))
	if m.followed == nil || placeOf(m.followed) != placeOf(item) {
		m.GoTo(placeOf(item), false)
	}
	m.followed = item
}

func placeOf(item *communities.CoCommunity) views.Block {
	return views.Block{Row: item.Block.XGroup - 1, Column: item.Block.YGroup - 1}
}

// frame fills the view with an item.
func (m *matrix) frame(item *communities.CoCommunity) {
	if m.unordered {
		m.toggleOrder()
	}
	m.followed = item
	m.GoTo(placeOf(item), true)
}

// toggleOrder keeps the cursor on its pair of nodes.
func (m *matrix) toggleOrder() {
	nodes := m.nodes()
	m.unordered = !m.unordered
	m.SetData(m.picture(m.tab.shown).HeatmapData)
	for side, node := range nodes {
		m.pinpoint(side, node)
	}
}

// nodes are the two under the cursor.
func (m *matrix) nodes() [2]int {
	row, column := m.Cursor()
	shown := m.picture(m.tab.shown).Nodes
	return [2]int{shown[0][row], shown[1][column]}
}

// pinpoint moves the cursor along one side to a node.
func (m *matrix) pinpoint(side, node int) {
	var at [2]int
	at[0], at[1] = m.Cursor()
	at[side] = slices.Index(m.picture(m.tab.shown).Nodes[side], node)
	m.SetCursor(at[0], at[1])
}

// row is the list's row for the block under the cursor, or -1.
func (m *matrix) row() int {
	f := m.tab.shown
	if !m.tab.hasGroups() {
		return -1
	}
	nodes := m.nodes()
	return f.rowOf(int(f.X.Group[nodes[0]]), int(f.Y.Group[nodes[1]]))
}

func (m *matrix) Title() string {
	if m.unordered {
		return "Edges, unordered"
	}
	return "Edges, in co-modularity order"
}

func (m *matrix) Draw(c canvas.Canvas, focused bool) {
	if m.focused = focused; !m.tab.drawAbsence(c) {
		m.Heatmap.Draw(c, focused)
	}
}

// Footer reads out the pair under the cursor, or while that is hidden the list's block.
func (m *matrix) Footer() string {
	if item := m.tab.list.item; item != nil && !m.focused {
		text := fmt.Sprintf("block %d,%d: %s", item.Block.XGroup, item.Block.YGroup, views.Plural(item.Block.Edges, "edge"))
		if item.Block.Negative > 0 {
			text += ", " + views.Count(item.Block.Negative) + " negative"
		}
		return text + " · " + m.tab.shown.blockName(item.Block)
	} else if !m.tab.hasGroups() {
		return ""
	}
	f, nodes := m.tab.shown, m.nodes()
	text := m.Readout()
	if m.picture(f).Matrix.At(m.Cursor()) == 0 {
		text = fmt.Sprintf("no edge  %s × %s", naming.LastRank(f.shownNames[0][nodes[0]]), naming.LastRank(f.shownNames[1][nodes[1]]))
	}
	text += fmt.Sprintf(" · block %d,%d", f.X.Group[nodes[0]], f.Y.Group[nodes[1]])
	if row := m.row(); row >= 0 && f.ranked[row].Significant {
		text += fmt.Sprintf(" is #%d", row+1)
	}
	return text
}

func (m *matrix) Keys() []ui.Binding {
	row := m.row()
	return []ui.Binding{ui.Key("enter", "members", "list the members of the block under the cursor", func() {
		m.tab.list.choose(row)
		m.followed = m.tab.list.item
		m.tab.openDetail()
	}).When(row >= 0)}
}

func (m *matrix) Explain() []ui.Term {
	return []ui.Term{
		{Label: "r, weight", Meaning: "An edge's correlation or weight, with X in rows and Y in columns. Nodes with no edges are left out."},
		{Label: "1, 2, 3…", Meaning: "The groups, by falling co-modularity. Within each, nodes whose edges have like signs stand together."},
		{Label: "boxes", Meaning: "The significant blocks, which are the co-communities. The heavy box is the one under the list's cursor."},
		{Label: "means of 2×5", Meaning: "Each pixel averages that many pairs, with 0 for no edge, and the scale follows the zoom. The read-out is one pair's own."},
	}
}
