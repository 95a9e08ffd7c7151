package shell

import (
	"slices"

	"biview/internal/study/workspace"
	"biview/tui/internal/ui"
)

// place is where a link was followed from.
type place struct {
	// from is the tab that was left and to the one that the link led to, each with how it then stood.
	from, to         *tabView
	fromView, toView workspace.View
	dialog           ui.Pane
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
	p := place{from: s.current, to: s.tabs[i], fromView: s.viewOf(s.current), toView: s.viewOf(s.tabs[i]), dialog: s.dialog}
	if _, found := s.dialog.(*linkDialog); found {
		// The user was in the tab; the list of links was only the way out of it.
		p.dialog = nil
	}
	s.dialog = nil
	s.showTab(p.to)
	s.current.focus, s.current.enlarged, s.current.reopened = 0, false, nil
	p.restore = link.Go()
	s.followed = append(s.followed, p)
}

func (s *Shell) goBack() {
	last := len(s.followed) - 1
	p := s.followed[last]
	s.followed = s.followed[:last]
	if p.restore != nil {
		p.restore()
	}
	s.applyView(p.to, p.toView)
	s.showTab(p.from)
	s.applyView(p.from, p.fromView)
	s.dialog = p.dialog
}
