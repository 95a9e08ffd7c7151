package bimodules

import (
	"fmt"
	"slices"
	"strings"

	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/tui/internal/ui"
	"biview/views"
)

// changesDialog lists what the last change of parameters did.
type changesDialog struct {
	views.List
	tab     *tab
	changes *changes
	rows    []change
}

func (t *tab) showChanges() {
	c := t.list.changes
	if c == nil {
		t.host.Say("There is nothing to compare yet: change a parameter first, as with [ or ].")
		return
	}
	d := &changesDialog{tab: t, changes: c}
	d.rows = slices.DeleteFunc(slices.Clone(c.of), func(one change) bool { return one.kind == unchanged })
	if len(d.rows) == 0 {
		t.host.Say(c.sentence())
		return
	}
	slices.SortStableFunc(d.rows, func(a, b change) int { return int(a.kind - b.kind) })
	d.SetRows(len(d.rows), []views.Column{
		{Title: "change", Text: func(row int) string { return d.rows[row].kind.String() },
			Style: func(row int) canvas.Style { return d.rows[row].kind.style() }},
		{Title: "now", Text: func(row int) string { return sizes(d.rows[row].now) }},
		{Title: "before", Text: func(row int) string { return sizes(d.rows[row].was...) }},
		{Title: "hubs", Text: d.hubs},
	})
	t.host.Open(d)
}

func sizes(bimodules ...*bimodules.Bimodule) string {
	const named = 2
	var parts []string
	for _, b := range bimodules[:min(named, len(bimodules))] {
		if b != nil {
			parts = append(parts, fmt.Sprintf("#%d %s", b.ID, size(b)))
		}
	}
	if len(bimodules) > named {
		parts = append(parts, fmt.Sprintf("%d more", len(bimodules)-named))
	}
	return strings.Join(parts, ", ")
}

func size(b *bimodules.Bimodule) string {
	return views.Count(len(b.XNames)) + "×" + views.Count(len(b.YNames))
}

func (d *changesDialog) hubs(row int) string {
	if now := d.rows[row].now; now != nil {
		return d.changes.after.result.name(now)
	}
	return d.changes.before.result.name(d.rows[row].was[0])
}

func (d *changesDialog) Title() string                { return d.changes.cause }
func (d *changesDialog) Footer() string               { return d.changes.summary() }
func (d *changesDialog) Size(int) (width, height int) { return 96, 1 + len(d.rows) }

func (d *changesDialog) Keys() []ui.Binding {
	row, _ := d.Current()
	now, host := d.rows[row].now, d.tab.host
	return append([]ui.Binding{
		ui.Key("enter", "go there", "go to the bimodule", func() { host.Follow(d.tab.link("", now)) }).When(now != nil),
		ui.Key("c", "", "close", host.CloseDialog),
	}, ui.SortKeys(&d.List)...)
}
