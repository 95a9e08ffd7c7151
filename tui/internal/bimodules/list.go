package bimodules

import (
	"context"
	"fmt"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

// list is the pane of bimodules.
type list struct {
	views.List
	host ui.Host
	tab  *tab

	listing
	filter  filter
	marking marking
	// anchor is the bimodule that the user last put the cursor on. As results come
	// and go the cursor keeps to the one most like it, and so finds its way back.
	anchor *bimodules.Bimodule

	// settled is the last whole listing, which the next is compared with.
	settled   listing
	changes   *changes
	comparing *jobs.Job
}

// listing is the bimodules of a result that are listed.
type listing struct {
	result *found
	all    bool
	rows   []*bimodules.Bimodule
}

func newListing(result *found, all bool) listing {
	l := listing{result: result, all: all}
	for i := range result.All {
		if b := &result.All[i]; all || b.Representative {
			l.rows = append(l.rows, b)
		}
	}
	return l
}

// sameRows reports whether two listings differ at most in what was added to their result.
func (l listing) sameRows(other listing) bool {
	return l.result != nil && other.result != nil && !l.result.partial && !other.result.partial &&
		l.all == other.all && bimodules.SameSearch(l.result.Settings, other.result.Settings)
}

func newList(host ui.Host, t *tab) *list {
	l := &list{host: host, tab: t, comparing: host.NewJob(), marking: marking{job: host.NewJob()}}
	l.Gutter = l.gutter
	return l
}

func (l *list) show(result *found, all bool) {
	if result == l.result && all == l.all || result == nil {
		if !l.marking.marks.Unchanged(l.host.Marks()) {
			l.matchMarks()
			l.refilter()
		}
		return
	}
	next := newListing(result, all)
	if next.sameRows(l.listing) {
		l.listing = next
		l.refill()
		return
	}
	if l.anchor == nil && l.result != nil && !l.result.partial {
		l.anchor = l.current()
	}
	l.listing, l.changes = next, nil
	l.matchMarks()
	l.fill()
	if row, ok := mostSimilar(l.anchor, l.rows, l.Rows()); ok {
		l.Select(row)
	}
	l.compare()
}

// fill gives the rows to the widget again, after anything that they show has changed.
func (l *list) fill() { l.SetRows(len(l.rows), l.columns()) }

// refill is fill for the same rows, which keeps the cursor on its own.
func (l *list) refill() {
	row, ok := l.Current()
	if l.fill(); ok {
		l.Select(row)
	}
}

// compare works out what a change of parameters did to the list.
func (l *list) compare() {
	l.comparing.Cancel()
	if l.result.partial {
		return
	}
	before, after := l.settled, l.listing
	l.settled = after
	if before.result == nil || bimodules.SameSearch(before.result.Settings, after.result.Settings) {
		return
	}
	jobs.Run(l.comparing, "", func(ctx context.Context, _ engine.Progress, _ func(*changes)) (*changes, error) {
		return compare(ctx, before, after)
	}, func(c *changes) {
		l.changes = c
		l.refill()
		l.host.Say(c.sentence())
	})
}

// current is the bimodule under the cursor, or nil.
func (l *list) current() *bimodules.Bimodule {
	if row, ok := l.Current(); ok {
		return l.rows[row]
	}
	return nil
}

// goTo puts the cursor on a bimodule, lifting the filter if that hides it.
func (l *list) goTo(b *bimodules.Bimodule) {
	l.anchor = b
	all := make([]int, len(l.rows))
	for i := range all {
		all[i] = i
	}
	row, ok := slices.Index(l.rows, b), true
	if row < 0 {
		row, ok = mostSimilar(b, l.rows, all)
	}
	if ok && !l.Select(row) {
		l.setFilter(filter{})
		l.Select(row)
	}
}

func (l *list) Move(dx, dy int) {
	l.List.Move(dx, dy)
	l.anchor = l.current()
}

func (l *list) Click(x, y int) {
	l.List.Click(x, y)
	l.anchor = l.current()
}

func (l *list) Title() string {
	title := "Bimodules"
	if l.all {
		title = "All distinct bimodules"
	}
	if l.filter.text != "" {
		title += " · " + l.filter.text
	}
	return title
}

func (l *list) Footer() string {
	row, ok := l.Current()
	if !ok {
		return ""
	}
	footer := l.Position()
	if hidden := len(l.rows) - len(l.Rows()); hidden > 0 {
		footer += " · " + views.Count(hidden) + " hidden"
	}
	if note := l.marking.notes[row]; note != "" {
		footer += " · " + note
	}
	return footer
}

func (l *list) Draw(c canvas.Canvas, focused bool) {
	switch {
	case len(l.Rows()) > 0:
		l.List.Draw(c, focused)
	case len(l.rows) > 0:
		views.Message(c, fmt.Sprintf("None of the %s passes the filter. Esc lifts it.", views.Plural(len(l.rows), "bimodule")), views.Muted)
	case l.result != nil:
		l.tab.account().Draw(c, focused)
	default:
		views.Message(c, l.tab.absence(), views.Muted)
	}
}

func (l *list) Keys() []ui.Binding {
	return append(ui.SortKeys(&l.List),
		ui.Key("enter", "open", "go into the bimodule's panel", func() { l.host.Focus(l.tab.detail.Upper.Shown()) }).When(l.current() != nil),
		ui.Key("f", "filter", "filter by size, strength, fragility, change or member", l.askFilter).When(len(l.rows) > 0),
		ui.Key("esc", "lift filter", "lift the filter", func() { l.setFilter(filter{}) }).When(l.filter.text != ""),
	)
}
