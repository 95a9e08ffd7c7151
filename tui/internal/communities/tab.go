// Package communities is the explorer's second tab: a network's matrix in
// co-modularity order, beside its ranked co-communities.
package communities

import (
	"biview/internal/base/canvas"
	"biview/internal/method/communities"
	"biview/internal/study/param"
	"biview/tui/internal/ui"
)

type tab struct {
	host   ui.Host
	state  ui.State
	search search
	// shown is what the panes were last filled from, or nil.
	shown *found

	list    *list
	matrix  *matrix
	groups  *table
	summary *ui.Deck
	detail  detail
}

// New returns the Co-communities tab.
func New(host ui.Host) ui.Tab {
	t := &tab{host: host, search: search{job: host.NewJob()}}
	t.search.kept.Most = keptResults
	t.list, t.matrix, t.groups, t.detail = newList(t), &matrix{tab: t}, newGroups(t), newDetail(t)
	t.summary = &ui.Deck{Pages: []ui.Page{{Name: "Restarts", Pane: &convergence{t}}, {Name: "Groups", Pane: t.groups}}}
	return t
}

func (t *tab) Name() string { return "Co-communities" }

func (t *tab) Parameters() []param.Group { return communities.Method.Commands[0].Groups }

func (t *tab) Sync(state ui.State) {
	t.state = state
	t.search.sync(state)
	t.refresh()
}

// refresh brings the panes in step with the result, the marks and the cursor.
func (t *tab) refresh() {
	if t.search.latest == nil {
		return
	}
	if t.search.latest != t.shown {
		before := t.shown
		t.shown = t.search.latest
		t.matrix.show(before)
		t.list.show()
		t.showGroups()
	}
	t.list.sync()
	t.matrix.follow(t.list.item)
	t.detail.sync()
}

func (t *tab) Panels(area canvas.Rect) []ui.Panel {
	left, right := ui.SplitLeft(area, min(66, max(30, area.W*3/10)))
	upper, lower := ui.SplitTop(left, left.H-min(14, max(8, left.H/3)))
	list, summary := ui.Panel{Area: upper, Pane: t.list}, ui.Panel{Area: lower, Deck: t.summary}
	if t.detail.open {
		return append(append([]ui.Panel{list}, t.detail.panels(right)...), summary)
	}
	return []ui.Panel{list, {Area: right, Pane: t.matrix}, summary}
}

func (t *tab) Keys() []ui.Binding {
	return []ui.Binding{
		ui.Key("esc", "matrix", "go back from the members to the matrix", t.closeDetail).When(t.detail.open),
		ui.Key("o", "order", "show the matrix unordered, for contrast, or ordered again", func() {
			t.closeDetail()
			t.matrix.toggleOrder()
		}).When(t.hasGroups()),
		ui.Key("b", "block", "zoom the matrix to the co-community under the list's cursor", func() {
			t.closeDetail()
			t.matrix.frame(t.list.item)
		}).When(t.list.item != nil),
		ui.Key("i", "", "an account of the network, the search and the two tests", t.showAccount).When(t.shown != nil),
	}
}

func (t *tab) hasGroups() bool { return t.shown != nil && len(t.shown.Blocks) > 0 }

func (t *tab) openDetail() {
	t.detail.open = true
	t.host.Focus(t.list)
}

func (t *tab) closeDetail() {
	if t.detail.open {
		t.detail.open = false
		t.host.Focus(t.list)
	}
}
