package communities

import (
	"fmt"
	"slices"

	"biview/engine/cocommunity"
	"biview/internal/method/communities"
	"biview/tui/internal/ui"
)

// levels is where the user is among a result's levels.
type levels struct {
	// all is one result from coarse to fine, and at the place of the level in view.
	all []*found
	at  int
	// path holds the blocks that Enter was pressed on, the last from the level above.
	// While there are any, the list keeps to what lies within the last.
	path []*communities.CoCommunity
}

// take follows a new result. One that differs only in its annotations keeps the user's place.
func (l *levels) take(all []*found) {
	finest := all[len(all)-1]
	same := len(all) == len(l.all) && communities.Same(finest.Settings, l.all[0].Settings)
	if l.all = all; same {
		return
	}
	if l.at, l.path = len(all)-1, nil; finest.StartsAtOverview() {
		l.at = 0
	}
}

func (l *levels) finest() *found { return l.all[len(l.all)-1] }

func (l *levels) hasFiner() bool { return l.at < len(l.all)-1 }

// showLevelOf turns to the level that an item was found at, if the result has it.
func (l *levels) showLevelOf(item *communities.CoCommunity) {
	if at := slices.IndexFunc(l.all, func(f *found) bool { return item != nil && f.K() == item.K }); at >= 0 && at != l.at {
		l.at, l.path = at, nil
	}
}

// within returns the filter of the list's rows, or nil for all of them.
func (l *levels) within() func(row int) bool {
	if len(l.path) == 0 {
		return nil
	}
	f, above := l.all[l.at], l.path[len(l.path)-1].Block
	parents := f.Parents(l.all[l.at-1].Grouping)
	inside := func(b cocommunity.Block) bool {
		return parents[0][b.XGroup-1] == above.XGroup && parents[1][b.YGroup-1] == above.YGroup
	}
	if !slices.ContainsFunc(f.ranked, inside) {
		return nil
	}
	return func(row int) bool { return inside(f.ranked[row]) }
}

func (l *levels) name() string {
	if l.at == 0 {
		return "overview"
	}
	return fmt.Sprintf("level %d of %d", l.at+1, len(l.all))
}

func (t *tab) goFiner() {
	from := t.list.item
	t.levels.path = append(t.levels.path, from)
	if t.levels.at++; t.levels.within() == nil {
		t.host.Say("No finer block lies mostly within that one, so all are listed, with the cursor on the most like it.")
		t.levels.path, t.list.anchor = nil, from
	} else {
		t.list.anchor = nil
	}
	t.refresh()
}

func (t *tab) goCoarser() {
	l := &t.levels
	if l.at, t.list.anchor = l.at-1, t.list.item; len(l.path) > 0 {
		l.path, t.list.anchor = l.path[:len(l.path)-1], l.path[len(l.path)-1]
	}
	t.refresh()
}

func (t *tab) listWholeLevel() {
	t.levels.path = nil
	t.list.Filter(nil)
}

// levelKeys belong to the list.
func (t *tab) levelKeys() []ui.Binding {
	l, listing := &t.levels, !t.detail.open
	hint := "coarser"
	if len(l.path) > 0 {
		hint = ""
	}
	return []ui.Binding{
		ui.Key("enter", "finer", "list the finer co-communities within this one", t.goFiner).When(listing && t.list.item != nil && l.hasFiner()),
		ui.Key("esc", "coarser", "go back up to the coarser level", t.goCoarser).When(listing && len(l.path) > 0),
		ui.Key("backspace", hint, "go up a level, however you came to this one", t.goCoarser).When(listing && l.at > 0),
		ui.Key("a", "all", "list all the co-communities of this level", t.listWholeLevel).When(len(l.path) > 0),
	}
}
