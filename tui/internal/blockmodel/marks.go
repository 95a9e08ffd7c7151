package blockmodel

import (
	"slices"

	"biview/internal/method/blockmodel"
	"biview/internal/study/workspace"
	"biview/tui/internal/ui"
	"biview/views"
)

// chooser is a pane whose cursor is on a group or a block.
type chooser interface {
	// chosen gives a group of X and one of Y, with [blockmodel.NoGroup] for a side that it leaves out.
	chosen() (groups [2]int, ok bool)
}

func groupAlone(way, group int) (groups [2]int, ok bool) {
	groups = [2]int{blockmodel.NoGroup, blockmodel.NoGroup}
	if way < 2 {
		groups[way] = group
	}
	return groups, way < 2
}

func (p *blocksPane) chosen() ([2]int, bool) { return [2]int(p.tab.shown.Fit.Groups(p.block())), true }

func (p *groupsPane) chosen() ([2]int, bool) {
	row, _ := p.list.Current()
	return groupAlone(p.groups[row].way, p.groups[row].index)
}

func (p *membersPane) chosen() ([2]int, bool) {
	row, ok := p.list.Current()
	if !ok || p.fit != p.tab.shown {
		return [2]int{}, false
	}
	return groupAlone(p.way, p.association(row).Group[0])
}

// chosen gives the group under the traits' cursor while they are shown, and otherwise that of the last pane in focus.
func (t *tab) chosen() ([2]int, bool) {
	if !t.traits.IsOpen() {
		return t.chooser.chosen()
	}
	for w, way := range t.shown.Ways {
		if g := slices.IndexFunc(way.Groups, func(id string) bool { return blockmodel.GroupLabel(w, id) == t.traits.Current() }); g >= 0 {
			return groupAlone(w, g)
		}
	}
	return [2]int{}, false
}

// noteFocus makes a pane, when it is drawn with the focus, the one whose cursor Space marks.
func (t *tab) noteFocus(p chooser, focused bool) {
	if focused {
		t.chooser = p
	}
}

// item is kept, since it is asked for on every key.
func (f *fitted) item(groups [2]int) *blockmodel.Item {
	if f.items[groups] == nil {
		f.items[groups] = f.Item(groups)
	}
	return f.items[groups]
}

// Selection has nothing for a group that is no feature's first, nor while the fit is provisional.
func (t *tab) Selection() (workspace.Mark, bool) {
	f := t.shown
	if f == nil || f.provisional {
		return workspace.Mark{}, false
	}
	groups, ok := t.chosen()
	if !ok || f.item(groups).Validate() != nil {
		return workspace.Mark{}, false
	}
	item := f.item(groups)
	return workspace.Mark{Method: blockmodel.Name, Name: item.Title(), X: item.Names[0], Y: item.Names[1], Settings: f.Settings, Inputs: f.files, Item: item}, true
}

func (t *tab) Reveal(mark workspace.Mark) { t.revealed = &mark }

// reveal goes to the awaited item once its fit is shown.
func (t *tab) reveal() {
	mark, f := t.revealed, t.shown
	if mark == nil || f == nil || f.provisional || !blockmodel.Same(f.Settings, mark.Settings) {
		return
	}
	t.revealed = nil
	item := workspace.ItemOf[*blockmodel.Item](*mark)
	if item == nil || !f.Has(item) {
		return
	}
	if !slices.Contains(item.Groups[:], blockmodel.NoGroup) {
		t.blocks.SetCursor(item.Groups[0], item.Groups[1])
		t.upper.Show(t.blocks)
		t.chooser = t.blocks
		if !t.state.Aside {
			t.host.Focus(t.blocks)
		}
		return
	}
	way := 1 - slices.Index(item.Groups[:], blockmodel.NoGroup)
	t.members[way].goTo(item.Names[way][0])
	t.chooser = t.members[way]
}

func (t *tab) isMarked(groups [2]int, markable bool) bool {
	marks := t.host.Marks()
	if !markable || len(marks) == 0 {
		return false
	}
	item := t.shown.item(groups)
	return marks.Index(blockmodel.Name, item.Names[0], item.Names[1]) >= 0
}

// tick is a row's sign in the gutter: a tick if its group is marked.
func (t *tab) tick(way, group int, unmarked views.Span) views.Span {
	if t.isMarked(groupAlone(way, group)) {
		return ui.Tick
	}
	return unmarked
}
