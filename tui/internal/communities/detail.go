package communities

import (
	"fmt"

	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/internal/method/communities"
	"biview/tui/internal/ui"
	"biview/views"
)

// detail is the panes that take the matrix's place after Enter.
type detail struct {
	tab  *tab
	open bool
	// item is what they were filled from.
	item                *communities.CoCommunity
	members             [2]*table
	enrichment, overlap *table
	links               []ui.Link
}

func newDetail(t *tab) detail {
	d := detail{tab: t, enrichment: &table{title: "Enrichment", terms: []ui.Term{
		{Label: "members", Meaning: "How many of the set's nodes are in the group, and how many it has in all."},
		{Label: "−log q", Meaning: "−log₁₀ of the q-value of Fisher's exact test against all nodes of that side. Above 1.3 is significant at 0.05."},
	}}}
	d.enrichment.figure = t.figureOf(communities.Figures.Enrichment)
	d.overlap = &table{
		title: "Bimodules that overlap", enter: ui.Key("enter", "go", "go to the bimodule", nil),
		open:  func(row int) { t.host.Follow(t.detail.links[row]) },
		terms: []ui.Term{{Label: "sharing 5×8", Meaning: "How many features of X and of Y are in both the bimodule and the co-community."}},
	}
	for side := range d.members {
		d.members[side] = &table{
			title: "Members", figure: t.figureOf(communities.Figures.Network), enter: ui.Key("enter", "show", "find the member in the matrix", nil),
			open: func(row int) {
				t.detail.open = false
				t.matrix.pinpoint(side, int([2][]int32{t.list.item.X, t.list.item.Y}[side][row]))
				t.host.Focus(t.matrix)
			},
			terms: []ui.Term{{Label: "edges", Meaning: "How many edges the member has within this block. The other columns come from --x-features and --y-features."}},
		}
	}
	return d
}

func (d *detail) panels(area canvas.Rect) []ui.Panel {
	members, rest := ui.SplitTop(area, area.H/2)
	x, y := ui.SplitLeft(members, members.W/2)
	enrichment, overlap := ui.SplitTop(rest, rest.H/2)
	return []ui.Panel{{Area: x, Pane: d.members[0]}, {Area: y, Pane: d.members[1]}, {Area: enrichment, Pane: d.enrichment}, {Area: overlap, Pane: d.overlap}}
}

func (d *detail) sync() {
	item := d.tab.list.item
	if item == nil {
		d.tab.closeDetail()
	}
	if !d.open {
		return
	}
	if item != d.item {
		d.item = item
		d.showMembers()
		d.showEnrichment()
		d.overlap.Move(0, -ui.Far)
	}
	d.showOverlap()
}

func (d *detail) showMembers() {
	f, degrees := d.tab.shown, d.item.Degrees()
	nodes, groups := [2][]int32{d.item.X, d.item.Y}, [2]int{d.item.Block.XGroup, d.item.Block.YGroup}
	for side, names := range f.inputs.DisplayNames([2][]string{d.item.XNames, d.item.YNames}) {
		columns := []views.Column{
			{Title: "name", Names: views.NewLabels(names)},
			views.NumberColumn("edges", 0, 0, func(row int) float64 { return float64(degrees[side][row]) }),
		}
		if features := f.Features(f.inputs)[side]; features != nil {
			for _, field := range features.Annotations.Fields {
				columns = append(columns, views.AnnotationColumn(field, nodes[side], len(columns)))
			}
		}
		pane := d.members[side]
		pane.title = fmt.Sprintf("%s in %s %d", views.Plural(len(names), "member"), sideLetters[side], groups[side])
		pane.readout = func(row int) string { return names[row] }
		_, ids := d.item.Features()
		pane.feature = func(row int) ui.Features { return ui.OneFeature(side, ids[side][row]) }
		pane.SetRows(len(names), columns)
		pane.SortBy(1, true)
		pane.Move(0, -ui.Far)
	}
}

// showOverlap asks on every event, since the bimodules may arrive later.
func (d *detail) showOverlap() {
	d.links, d.overlap.empty = nil, "Bimodules need two views: biview X Y."
	for _, link := range d.tab.host.Links(bimodules.Name, ui.Features{X: d.item.XNames, Y: d.item.YNames}) {
		if link.Go == nil {
			d.overlap.empty = link.Text
		} else {
			d.links = append(d.links, link)
		}
	}
	links := d.links
	d.overlap.SetRows(len(links), []views.Column{{Title: "closest first", Text: func(row int) string { return links[row].Text }}})
}
