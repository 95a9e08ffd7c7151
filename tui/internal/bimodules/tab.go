// Package bimodules is the explorer's first tab: the live search, and the list
// of what it finds.
package bimodules

import (
	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/internal/study/param"
	"biview/tui/internal/detail"
	"biview/tui/internal/ui"
)

type tab struct {
	host     ui.Host
	state    ui.State
	search   *search
	list     *list
	detail   *detail.Panes
	links    linkCache
	advice   advice
	overlays *overlays
}

// New returns the Bimodules tab.
func New(host ui.Host) ui.Tab {
	t := &tab{host: host, search: newSearch(host), detail: detail.New(host)}
	t.list = newList(host, t)
	t.overlays = newOverlays(t)
	return t
}

func (t *tab) Name() string { return "Bimodules" }

func (t *tab) Parameters() []param.Group {
	return []param.Group{
		param.Significance, param.NullDistribution, bimodules.Searching, bimodules.Reporting, param.Cleaning, param.Annotating,
		bimodules.ChoiceOfAlpha, param.Matching, param.Reading, param.Randomness,
	}
}

func (t *tab) Sync(state ui.State) {
	t.state = state
	t.search.sync(state)
	t.list.show(t.search.shown, choiceOf(state.Settings))
	t.detail.Show(t.subject())
	t.overlays.sync()
}

// subject is the bimodule under the cursor, with what it was found in.
func (t *tab) subject() detail.Subject {
	if t.list.result == nil {
		return detail.Subject{Inputs: t.state.Inputs, Settings: t.state.Settings, Absence: t.absence()}
	}
	s := detail.Subject{Inputs: t.search.inputs, Settings: t.reported().Settings, Bimodule: t.list.current()}
	if s.Inputs == nil {
		s.Absence = t.state.Absence
	}
	return s
}

func (t *tab) Leave() {
	t.search.rest()
	t.detail.Leave()
}

func (t *tab) Panels(area canvas.Rect) []ui.Panel {
	if panels := t.overlays.panels(area); panels != nil {
		return panels
	}
	width := max(min(34, area.W/2), area.W*3/8)
	if area.W >= 120 {
		width = min(100, area.W*9/20)
	}
	switch {
	case t.list.result == nil:
		return []ui.Panel{{Area: area, Pane: t.list}}
	case len(t.list.rows) == 0:
		// The account of an empty search needs the room.
		width = area.W * 3 / 5
	}
	left, right := ui.SplitLeft(area, width)
	upper, lower := ui.SplitTop(right, right.H/2)
	return []ui.Panel{{Area: left, Pane: t.list}, {Area: upper, Deck: t.detail.Upper}, {Area: lower, Deck: t.detail.Lower}}
}

func (t *tab) Keys() []ui.Binding {
	remedied := t.remedied()
	return append(append(t.overlays.keys(), t.detail.Keys()...),
		ui.Key("r", "remedy", "apply the remedy that the warning suggests", func() { t.host.Change(remedied) }).When(remedied != t.host.Settings()),
		ui.Key("c", "", "what appeared, grew, merged or vanished with the last change", t.showChanges),
		ui.Key("i", "", "an account of the search: seeds, power and chance", t.showAccount),
		ui.Key("a", "", "list every distinct bimodule, or one for each overlapping cluster", t.toggleAll),
	)
}

func (t *tab) Commands() []ui.Command {
	return append(t.detail.Commands(), t.list.filterCommand(), t.list.sortCommand(), t.overlays.replication.Command())
}

func (t *tab) toggleAll() {
	next := t.host.Settings()
	bimodules.Edit(&next, func(own *bimodules.Settings) { own.All = !own.All })
	t.host.Change(next)
}
