package communities

import (
	"biview/internal/method"
	"biview/internal/method/communities"
	"biview/internal/study/workspace"
)

func (t *tab) Method() *method.Method { return communities.Method }

// Selection has nothing while the groups are provisional, since no command would reproduce them.
func (t *tab) Selection() (workspace.Mark, bool) {
	item := t.list.item
	if item == nil || !t.shown.Tested {
		return workspace.Mark{}, false
	}
	return workspace.Mark{
		Method: communities.Name, Name: item.Title(), X: item.XNames, Y: item.YNames,
		Settings: t.shown.Settings, Inputs: t.shown.files, Item: item,
	}, true
}

func (t *tab) Reveal(mark workspace.Mark) {
	t.reveal(workspace.ItemOf[*communities.CoCommunity](mark))
}

func (t *tab) Export(request *method.Request) {
	if f := t.shown; f != nil && f.Tested {
		request.Result, request.Source = t.levels.finest().Grouping, method.Source{Settings: f.Settings, Files: f.files, Inputs: f.inputs}
	}
}

// Save keeps the last finished result, even while another is under way.
func (t *tab) Save(w *workspace.Workspace) {
	if t.search.finished != nil {
		w.Results = append(w.Results, t.search.finished)
	}
}

func (t *tab) Restore(w *workspace.Workspace) {
	if c := workspace.ResultOf[*communities.Grouping](w); c != nil {
		t.search.take(prepare(c, nil, w.Inputs))
	}
}
