package shell

import (
	"slices"

	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/ui"
)

// viewOf records how the user is looking at a tab, but for the cursor.
func (s *Shell) viewOf(tab *tabView) workspace.View {
	view := workspace.View{Tab: tab.Name(), Current: tab == s.current, Focus: tab.focus, Enlarged: tab.enlarged}
	for _, panel := range tab.Panels(s.body()) {
		if panel.Deck != nil {
			view.Pages = append(view.Pages, panel.Deck.ShownName())
		}
	}
	return view
}

// applyView is the inverse of viewOf.
func (s *Shell) applyView(tab *tabView, view workspace.View) {
	tab.focus, tab.enlarged = max(0, view.Focus), view.Enlarged
	pages := view.Pages
	for _, panel := range tab.Panels(s.body()) {
		if panel.Deck != nil && len(pages) > 0 {
			panel.Deck.ShowName(pages[0])
			pages = pages[1:]
		}
	}
}

// savedViews are those of every tab, with their cursors.
func (s *Shell) savedViews() (views []workspace.View) {
	for _, tab := range s.tabs {
		if tab.reopened != nil && tab != s.current {
			views = append(views, *tab.reopened)
			views[len(views)-1].Current = false
			continue
		}
		view := s.viewOf(tab)
		if selector, ok := tab.Tab.(ui.Selector); ok {
			if item, selected := selector.Selection(); selected && item.Settings != (param.Settings{}) {
				item.Inputs, view.Cursor = nil, &item
			}
		}
		views = append(views, view)
	}
	return views
}

func (s *Shell) restoreViews(views []workspace.View) {
	for _, view := range views {
		i := slices.IndexFunc(s.tabs, func(tab *tabView) bool { return tab.Name() == view.Tab })
		if i < 0 {
			continue
		}
		tab := s.tabs[i]
		if tab.reopened = &view; view.Current {
			s.current = tab
		}
		if selector, ok := tab.Tab.(ui.Selector); ok && view.Cursor != nil && view.Cursor.Method == selector.Method().Name {
			selector.Reveal(*view.Cursor)
		}
	}
}

// resumeView puts the current tab as it was saved. Some pages exist only once the data are read,
// so it does so after each event until then, unless the user has begun to look elsewhere.
func (s *Shell) resumeView() {
	tab := s.current
	if tab.reopened == nil {
		return
	}
	if now := s.viewOf(tab); tab.resumed != nil && (now.Focus != tab.resumed.Focus || now.Enlarged != tab.resumed.Enlarged || !slices.Equal(now.Pages, tab.resumed.Pages)) {
		tab.reopened = nil
		return
	}
	s.applyView(tab, *tab.reopened)
	tab.Sync(s.inputs.state)
	if tab.resumed = new(s.viewOf(tab)); s.inputs.state.Inputs != nil || s.inputs.absent {
		tab.reopened = nil
	}
}
