package shell

import (
	"slices"

	"biview/internal/study/workspace"
	"biview/tui/internal/ui"
)

// place is where a link was followed from.
type place struct {
	tab      *tabView
	focus    int
	enlarged bool
	dialog   ui.Pane
	// restore puts back the cursor that the link moved. It may be nil.
	restore func()
}

// Links implements [ui.Host].
func (s *Shell) Links(method workspace.Method, features ui.Features) []ui.Link {
	if tab := s.tabOf(method); tab != nil {
		return s.linksIn(tab, features)
	}
	return nil
}

func (s *Shell) linksIn(tab *tabView, features ui.Features) []ui.Link {
	linker, ok := tab.Tab.(ui.Linker)
	if !ok {
		return nil
	}
	if tab != s.current {
		state := s.inputs.state
		state.Aside = true
		tab.Sync(state)
	}
	links := slices.Clone(linker.Links(features))
	for i := range links {
		links[i].Tab = tab.Tab
	}
	return links
}

// Follow implements [ui.Host].
func (s *Shell) Follow(link ui.Link) {
	i := slices.IndexFunc(s.tabs, func(tab *tabView) bool { return tab.Tab == link.Tab })
	if i < 0 || link.Go == nil {
		return
	}
	from := place{tab: s.current, focus: s.current.focus, enlarged: s.current.enlarged, dialog: s.dialog}
	s.dialog = nil
	s.showTab(s.tabs[i])
	s.current.focus, s.current.enlarged = 0, false
	from.restore = link.Go()
	s.trail = append(s.trail, from)
}

func (s *Shell) goBack() {
	last := len(s.trail) - 1
	from := s.trail[last]
	s.trail = s.trail[:last]
	if from.restore != nil {
		from.restore()
	}
	s.showTab(from.tab)
	s.current.focus, s.current.enlarged, s.dialog = from.focus, from.enlarged, from.dialog
}
