package blockmodel

import (
	"fmt"
	"slices"
	"strings"

	"biview/internal/base/canvas"
	"biview/internal/base/naming"
	"biview/internal/method/blockmodel"
	"biview/tui/internal/traits"
	"biview/tui/internal/ui"
	"biview/views"
)

// groupsPane lists the groups of every way.
type groupsPane struct {
	listPane
	groups []group
}

type group struct {
	way, index  int
	name, class string
	size, b     float64
	members     []int
}

func (p *groupsPane) show(f *fitted) bool {
	var groups []group
	for w, way := range f.Ways {
		for g, size := range f.Fit.Sizes(w) {
			class, b := f.Fit.Partner(w, g, blockmodel.PartnerWay(w))
			groups = append(groups, group{w, g, way.Groups[g], f.Ways[blockmodel.PartnerWay(w)].Groups[class], size, b, f.ways[w].members[g]})
		}
	}
	p.groups = groups
	b := views.NumberColumn("B", 2, 1, func(row int) float64 { return groups[row].b })
	b.Style = func(row int) canvas.Style { return views.Signed(groups[row].b) }
	p.list.Gutter = func(row int) views.Span {
		return p.tab.tick(groups[row].way, groups[row].index, views.Swatch(groups[row].index))
	}
	p.list.SetRows(len(groups), slices.Concat([]views.Column{
		{Title: "group", Text: func(row int) string { return f.ways[groups[row].way].groupNames[groups[row].index] }},
		views.NumberColumn("size", 1, 0, func(row int) float64 { return groups[row].size }),
		views.NumberColumn("first", 0, 2, func(row int) float64 { return float64(len(groups[row].members)) }),
		{Title: "with", Text: func(row int) string { return groups[row].class }},
		b,
	}, p.tab.traits.Columns(1, func(row int) string { return blockmodel.GroupLabel(groups[row].way, groups[row].name) }), []views.Column{
		{Title: "purest", Expendable: 3, Draw: func(c canvas.Canvas, row int) {
			views.Line{{Text: p.purest(f, row, 20), Style: views.Muted}}.Draw(c, 0, 0)
		}},
	}))
	return true
}

// relistGroups shows their top traits.
func (t *tab) relistGroups() {
	for _, page := range t.upper.Pages {
		if groups, ok := page.Pane.(*groupsPane); ok {
			groups.show(t.shown)
		}
	}
}

// names lists up to so many of a group's members, the purest first.
func (p *groupsPane) names(f *fitted, row, most int) []string {
	g := p.groups[row]
	return views.Reorder(f.Ways[g.way].Levels, g.members[:min(most, len(g.members))])
}

func (p *groupsPane) purest(f *fitted, row, most int) string {
	names := p.names(f, row, most)
	if way := p.groups[row].way; way < 2 {
		names = f.inputs.Sides()[way].DisplayNames(names)
	}
	return strings.Join(naming.LastRanks(names), " ")
}

func (p *groupsPane) Draw(c canvas.Canvas, focused bool) {
	p.tab.noteFocus(p, focused)
	p.list.Draw(c, focused)
}

func (p *groupsPane) Title() string { return "Groups" }

func (p *groupsPane) Footer() string {
	return p.about(func(row int) string {
		f, g := p.tab.shown, p.groups[row]
		return fmt.Sprintf("%s, Dirichlet %s: %s", f.Ways[g.way].Name, views.Number(f.Fit.Alpha[g.way][g.index]), p.purest(f, row, 3))
	})
}

func (p *groupsPane) Keys() []ui.Binding {
	return append(ui.SortKeys(&p.list),
		p.onRow("enter", "members", "list the group's members", func(row int) {
			members := p.tab.members[p.groups[row].way]
			members.setFilter(p.groups[row].name)
			p.tab.host.Focus(members)
		}),
		p.onRow("y", "", "copy their names", func(row int) { p.tab.host.Copy(p.names(p.tab.shown, row, ui.Far)) }))
}

func (p *groupsPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "size", Meaning: "The sum of all features' shares in the group."},
		{Label: "first", Meaning: "How many features have their largest share in it."},
		{Label: "with, B", Meaning: "The group of the other side with which it has the largest |B|, and that entry of B."},
		traits.Term,
		{Label: "Dirichlet", Meaning: "How mixed the side's memberships are: near 0.05 most features are in one group, and near 1 in many."},
	}
}
