package detail

import "biview/tui/internal/ui"

// displayNames are what the panes call the members of X and of Y.
func (s Subject) displayNames() [2][]string {
	return s.Inputs.DisplayNames([2][]string{s.Bimodule.XNames, s.Bimodule.YNames})
}

func (p *networkPane) Feature() ui.Features {
	switch x, y := p.Cursor(); {
	case p.ready && x >= 0:
		return ui.OneFeature(0, p.subject().Bimodule.XNames[x])
	case p.ready && y >= 0:
		return ui.OneFeature(1, p.subject().Bimodule.YNames[y])
	}
	return ui.Features{}
}

func (p *membersPane) Feature() ui.Features {
	row, ok := p.lists[p.side].Current()
	if !ok || !p.ready {
		return ui.Features{}
	}
	return ui.OneFeature(p.side, p.tables[p.side].names[row])
}
