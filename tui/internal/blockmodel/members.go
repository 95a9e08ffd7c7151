package blockmodel

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"biview/internal/base/canvas"
	"biview/internal/method/blockmodel"
	"biview/tui/internal/ui"
	"biview/views"
)

// membersPane lists the levels of one way, each with a stacked bar of its memberships.
type membersPane struct {
	listPane
	way int
	fit *fitted
	// filter is the text that the rows listed must hold, in their name or as their first group.
	filter string
}

func (p *membersPane) show(f *fitted) bool {
	// The cursor follows its feature, unless it is at the top, where the user may never have moved it.
	name := ""
	if row, ok := p.list.Current(); ok && row != p.list.Rows()[0] {
		name = p.name(row)
	}
	if p.way >= len(f.Ways) {
		return false
	}
	// Lifting the filter sorts the old rows, which need the old fit.
	p.list.Filter(nil)
	p.fit = f
	p.list.Gutter = func(row int) views.Span { return p.tab.tick(p.way, p.association(row).Group[0], views.Span{}) }
	p.list.SetRows(len(f.ways[p.way].order), p.columns())
	if p.setFilter(p.filter); len(p.list.Rows()) == 0 {
		p.setFilter("")
	}
	if row, ok := f.ways[p.way].row[name]; ok {
		p.list.Select(row)
	} else {
		p.list.Move(0, -ui.Far)
	}
	return true
}

func (p *membersPane) level(row int) int   { return p.fit.ways[p.way].order[row] }
func (p *membersPane) name(row int) string { return p.fit.Ways[p.way].Levels[p.level(row)] }

func (p *membersPane) weights(row int) []float64 { return p.fit.Fit.Memberships[p.way][p.level(row)] }

func (p *membersPane) association(row int) blockmodel.Association {
	return p.fit.ways[p.way].associations[p.level(row)]
}

func (p *membersPane) columns() []views.Column {
	way := p.fit.Ways[p.way]
	first := groupColumn("1st", 0, way.Groups, func(row int) int { return p.association(row).Group[0] })
	first.Style = func(row int) canvas.Style { return views.Swatch(p.association(row).Group[0]).Style }
	columns := []views.Column{
		{Title: way.Name, Names: p.fit.ways[p.way].names},
		first,
		views.NumberColumn("share", 2, 1, func(row int) float64 { return slices.Max(p.weights(row)) }),
		groupColumn("2nd", 2, way.Groups, func(row int) int { return p.association(row).Group[1] }),
		groupColumn("with", 3, p.fit.Ways[blockmodel.PartnerWay(p.way)].Groups, func(row int) int { return p.association(row).Class[0] }),
	}
	if way.Known != nil {
		columns = append(columns, views.Column{Title: "known", Expendable: 2, Text: func(row int) string { return way.KnownNames(p.level(row)) }})
	}
	return append(columns, views.Column{Title: "memberships", Draw: func(c canvas.Canvas, row int) { views.StackedBar(c, p.weights(row)) }})
}

func (p *membersPane) setFilter(text string) {
	p.filter = strings.TrimSpace(text)
	sought := strings.ToLower(p.filter)
	group := slices.IndexFunc(p.fit.Ways[p.way].Groups, func(name string) bool { return strings.EqualFold(name, p.filter) })
	p.list.Filter(func(row int) bool {
		if group >= 0 {
			return p.association(row).Group[0] == group
		}
		return sought == "" || strings.Contains(strings.ToLower(p.name(row)), sought)
	})
}

// goTo puts the cursor on a name, and returns what puts it back.
func (p *membersPane) goTo(name string) (back func()) {
	from, filter := p.about(p.name), p.filter
	p.tab.left.Show(p)
	if row, ok := p.fit.ways[p.way].row[name]; ok && !p.list.Select(row) {
		p.setFilter("")
		p.list.Select(row)
	}
	return func() {
		p.setFilter(filter)
		p.goTo(from)
	}
}

func (p *membersPane) Feature() ui.Features {
	if row, ok := p.list.Current(); ok && p.way < 2 {
		return ui.OneFeature(p.way, p.name(row))
	}
	return ui.Features{}
}

func (p *membersPane) Title() string {
	if p.filter != "" {
		return wayLetter(p.way) + ", only " + p.filter
	}
	return wayLetter(p.way) + " memberships"
}

func (p *membersPane) Draw(c canvas.Canvas, focused bool) {
	if p.tab.drawAbsence(c) {
		return
	}
	p.tab.noteFocus(p, focused)
	legend := views.StackLegend(p.fit.ways[p.way].groupNames, c.Width())
	if len(legend) > c.Height()/5 {
		legend = views.StackLegend(p.fit.Ways[p.way].Groups, c.Width())
	}
	legend = legend[:min(len(legend), c.Height()/5)]
	height := c.Height() - len(legend)
	for y, line := range legend {
		line.Draw(c, 2, height+y)
	}
	if len(p.list.Rows()) == 0 {
		views.Message(c, fmt.Sprintf("Nothing matches %q. Esc lists all.", p.filter), views.Muted)
		return
	}
	p.list.Draw(c.Sub(0, 0, c.Width(), height), focused)
}

func (p *membersPane) Footer() string {
	return p.about(func(row int) string {
		return fmt.Sprintf("%s: %s · %s", p.name(row), blend(p.fit.Ways[p.way].Groups, p.weights(row)), p.list.Position())
	})
}

// blend writes the memberships that round to more than zero, the largest first.
func blend(groups []string, weights []float64) string {
	order := make([]int, len(weights))
	for g := range order {
		order[g] = g
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })
	var parts []string
	for i, g := range order {
		if i == 0 || weights[g] >= 0.005 {
			parts = append(parts, fmt.Sprintf("%s %.0f%%", groups[g], 100*weights[g]))
		}
	}
	return strings.Join(parts, ", ")
}

func (p *membersPane) Keys() []ui.Binding {
	host := p.tab.host
	return append(ui.SortKeys(&p.list),
		ui.Key("f", "filter", "list only one group, or the names that hold some text", func() {
			host.Ask(ui.Question{Label: "group or text: ", Text: p.filter, Answer: func(text string) error {
				p.setFilter(text)
				return nil
			}})
		}).When(p.fit != nil),
		ui.Key("esc", "all", "list all again", func() { p.setFilter("") }).When(p.filter != ""),
		p.onRow("enter", "", "show its cells in the table", func(row int) { p.tab.showCells(p.way, p.level(row)) }).When(p.way < 2),
		p.onRow("y", "", "copy the names listed", func(int) {
			var names []string
			for _, row := range p.list.Rows() {
				names = append(names, p.name(row))
			}
			host.Copy(names)
		}))
}

func (p *membersPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "memberships", Meaning: "How much of the feature belongs to each group. The shares sum to 1."},
		{Label: "1st, share", Meaning: "The group with the largest share, and that share."},
		{Label: "2nd", Meaning: "The group with the next largest, if that is over 1/(10·k)."},
		{Label: "with", Meaning: "Its associated class: the group of the other side with which its first group has the largest |B|."},
		{Label: "known", Meaning: "The classes that it was given beforehand. Where there are none, its memberships are a prediction."},
	}
}
