// Package communities is the explorer's second tab: a network's matrix in
// co-modularity order, beside its ranked co-communities.
package communities

import (
	"biview/internal/base/canvas"
	"biview/internal/method"
	"biview/internal/method/communities"
	"biview/internal/study/param"
	"biview/tui/internal/traits"
	"biview/tui/internal/ui"
	"slices"
)

type tab struct {
	host   ui.Host
	state  ui.State
	search search
	levels levels
	// shown is what the panes were last filled from, or nil.
	shown *found
	// revealed is an item whose level is to be shown once its result arrives.
	revealed *communities.CoCommunity

	list    *list
	matrix  *matrix
	groups  *table
	summary *ui.Deck
	detail  detail
	traits  *traits.View
}

// New returns the Co-communities tab.
func New(host ui.Host) ui.Tab {
	t := &tab{host: host, search: search{job: host.NewJob()}}
	t.search.kept.Most = keptResults
	t.list, t.matrix, t.groups, t.detail = newList(t), &matrix{tab: t}, newGroups(t), newDetail(t)
	t.summary = &ui.Deck{Pages: []ui.Page{{Name: "Groups", Pane: t.groups}, {Name: "Restarts", Pane: &convergence{t}}}}
	t.traits = traits.New(host, traits.Owner{Home: func() ui.Pane { return t.list }, Current: t.list.label, Select: t.list.chooseLabel, Tested: t.list.relist})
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
	if len(t.levels.all) == 0 || t.search.latest[0] != t.levels.all[0] {
		t.levels.take(t.search.latest)
		t.levels.showLevelOf(t.revealed)
	}
	if t.levels.finest().Tested && communities.Same(t.levels.finest().Settings, t.host.Settings()) {
		t.revealed = nil
	}
	if level := t.levels.all[t.levels.at]; level != t.shown {
		before := t.shown
		t.shown = level
		t.matrix.show(before)
		t.list.show()
		t.showGroups()
	}
	t.list.sync()
	t.matrix.follow(t.list.item)
	t.detail.sync()
	if t.shown.Tested {
		t.traits.Show(method.Source{Settings: t.shown.Settings, Inputs: t.shown.inputs}, t.shown.Grouping)
	} else {
		t.traits.Withdraw()
	}
}

func (t *tab) Panels(area canvas.Rect) []ui.Panel {
	if t.traits.IsOpen() {
		return t.traits.Panels(area)
	}
	left, right := ui.SplitLeft(area, min(96, max(36, area.W*9/20)))
	upper, lower := ui.SplitTop(left, left.H-min(26, max(8, left.H*2/5)))
	list, summary := ui.Panel{Area: upper, Pane: t.list}, ui.Panel{Area: lower, Deck: t.summary}
	if t.detail.open {
		return append(append([]ui.Panel{list}, t.detail.panels(right)...), summary)
	}
	return []ui.Panel{list, {Area: right, Pane: t.matrix}, summary}
}

func (t *tab) Keys() []ui.Binding {
	if t.traits.IsOpen() {
		return t.traits.Keys()
	}
	// At the finest level Enter does the same, and has the hint.
	membersHint := ""
	if t.levels.hasFiner() {
		membersHint = "members"
	}
	return slices.Concat([]ui.Binding{
		ui.Key("esc", "matrix", "go back from the members to the matrix", t.closeDetail).When(t.detail.open),
		ui.Key("m", membersHint, "list the members of the co-community under the cursor, at any level", t.openDetail).When(t.list.item != nil && !t.detail.open),
		ui.Key("o", "order", "show the matrix unordered, for contrast, or ordered again", func() {
			t.closeDetail()
			t.matrix.toggleOrder()
		}).When(t.hasGroups()),
		ui.Key("b", "block", "zoom the matrix to the co-community under the list's cursor", func() {
			t.closeDetail()
			t.matrix.frame(t.list.item)
		}).When(t.list.item != nil),
		ui.Key("i", "", "an account of the network, the search and the two tests", t.showAccount).When(t.shown != nil),
	}, t.traits.Keys())
}

// reveal puts the cursor on an item, at the level that it is from.
func (t *tab) reveal(item *communities.CoCommunity) {
	t.revealed, t.list.anchor = item, item
	t.levels.showLevelOf(item)
	t.refresh()
	t.list.goTo(item)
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
