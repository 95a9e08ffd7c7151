package bimodules

import (
	"cmp"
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
	folding folding
	marking marking
	// anchor is the bimodule that the user last put the cursor on. As results come
	// and go the cursor keeps to the one most like it, and so finds its way back.
	anchor *bimodules.Bimodule

	// height is what the rows and their headings last had.
	height int

	// settled is the last whole listing, which the next is compared with.
	settled   listing
	changes   *changes
	comparing *jobs.Job
}

func newList(host ui.Host, t *tab) *list {
	l := &list{host: host, tab: t, comparing: host.NewJob(), marking: marking{job: host.NewJob()}}
	l.Gutter, l.Parent = l.gutter, l.parent
	l.setFilter(filter{})
	return l
}

func (l *list) show(result *found, chosen choice) {
	if result == l.result && chosen == l.choice || result == nil {
		if !l.marking.marks.Unchanged(l.host.Marks()) {
			l.matchMarks()
			l.refilter()
		}
		return
	}
	next := newListing(result, chosen)
	if next.sameBimodules(l.listing) {
		l.amend(next)
		return
	}
	if l.anchor == nil && l.result != nil && !l.result.partial {
		l.anchor = l.current()
	}
	l.listing, l.changes, l.folding.except = next, nil, nil
	l.matchMarks()
	l.fill()
	if row, ok := mostSimilar(l.anchor, l.rows, l.Rows()); ok {
		l.Select(row)
	}
	l.compare()
}

// amend shows the same bimodules with more known of them, such as their parts.
func (l *list) amend(next listing) {
	if next.parts == l.parts {
		l.listing = next
		l.refill()
		return
	}
	at := cmp.Or(l.anchor, l.current())
	l.listing = next
	l.matchMarks()
	l.fill()
	if row, ok := mostSimilar(at, l.rows, l.Rows()); ok {
		l.Select(row)
	}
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
	before, after := l.settled, l.withoutParts()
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

// changeOf is what the last change of parameters did to a row. That is told only of bimodules.
func (l *list) changeOf(row int) changeKind {
	if l.changes == nil || l.rows[row].IsPart() {
		return unchanged
	}
	return l.changes.of[row].kind
}

// current is the bimodule or part under the cursor, or nil.
func (l *list) current() *bimodules.Bimodule {
	if row, ok := l.Current(); ok {
		return l.rows[row]
	}
	return nil
}

// goTo puts the cursor on a bimodule, unfolding or lifting the filter if that hides it.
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
		if l.fold(row, l.folded(l.rows[row]) && !l.rows[row].IsPart()); !l.Select(row) {
			l.setFilter(filter{})
			l.Select(row)
		}
		l.anchor = b
	}
}

func (l *list) Move(dx, dy int) {
	if row, ok := l.Current(); ok && dx != 0 {
		l.fold(row, dx < 0)
	}
	l.List.Move(0, dy)
	l.anchor = l.current()
}

func (l *list) Click(x, y int) {
	const foldSignAt = 3
	if y >= l.height {
		return
	}
	l.List.Click(x, y)
	if row, ok := l.Current(); ok && y > 0 && x <= foldSignAt && !l.rows[row].IsPart() {
		l.fold(row, !l.folded(l.rows[row]))
	}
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
		l.height = c.Height() - nameLines(c.Height())
		l.List.Draw(c.Sub(0, 0, c.Width(), l.height), focused)
		l.drawName(c.Below(l.height))
	case len(l.rows) > 0:
		views.Message(c, fmt.Sprintf("None of the %s passes the filter. Esc lifts it.", views.Plural(len(l.wholes()), "bimodule")), views.Muted)
	case l.result != nil:
		l.tab.account().Draw(c, focused)
	default:
		views.Message(c, l.tab.absence(), views.Muted)
	}
}

func (l *list) Keys() []ui.Binding {
	return append(ui.SortKeys(&l.List),
		ui.Key("enter", "open", "go into the bimodule's panel", func() { l.host.Focus(l.tab.detail.Upper.Shown()) }).When(l.current() != nil),
		l.foldKey(),
		ui.Key("f", "filter", "filter by size, strength, fragility, change, member or annotation", l.askFilter).When(len(l.rows) > 0),
		ui.Key("esc", "lift filter", "lift the filter", func() { l.setFilter(filter{}) }).When(l.filter.text != ""),
	)
}
