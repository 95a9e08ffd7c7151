package communities

import (
	"context"
	"fmt"

	"biview/engine"
	"biview/internal/output"
	"biview/internal/pipeline"
	"biview/internal/report"
	"biview/internal/workspace"
	"biview/tui/internal/ui"
)

func (t *tab) Method() workspace.Method { return workspace.Communities }

// Selection has nothing while the groups are provisional, since no command would reproduce them.
func (t *tab) Selection() (workspace.Mark, bool) {
	item := t.list.item
	if item == nil || !t.shown.Tested {
		return workspace.Mark{}, false
	}
	return workspace.Mark{
		Method: workspace.Communities, Name: fmt.Sprint("Co-community ", item.ID), X: item.XNames, Y: item.YNames,
		Settings: t.shown.Settings, Inputs: t.shown.files, CoCommunity: item,
	}, true
}

func (t *tab) Reveal(mark workspace.Mark) { t.list.goTo(mark.CoCommunity) }

func (t *tab) Export(request ui.ExportRequest) func(context.Context, engine.Progress) (*output.Bundle, error) {
	f := t.shown
	whole := f != nil && f.Tested
	if !whole && len(request.Items) == 0 {
		return nil
	}
	return func(ctx context.Context, _ engine.Progress) (*output.Bundle, error) {
		var items []report.CommunityItem
		for _, mark := range request.Items {
			whole = whole && pipeline.SameCommunities(mark.Settings, f.Settings)
			items = append(items, report.CommunityItem{
				CoCommunity: mark.CoCommunity, Settings: mark.Settings, Files: mark.Inputs, Inputs: request.Load(ctx, mark), Marked: true, Note: mark.Note,
			})
		}
		if !whole {
			return report.CommunityBundle(request.Options, nil, nil, nil, items), nil
		}
		if items == nil {
			items = report.CommunityItems(f.inputs, f.files, f.Communities)
		}
		return report.CommunityBundle(request.Options, report.ListCommunities(f.inputs, f.Communities), f.inputs, f.files, items), nil
	}
}

// Save keeps the last finished result, even while another is under way.
func (t *tab) Save(w *workspace.Workspace) {
	if len(t.search.kept) > 0 {
		w.Communities = t.search.kept[0].Communities
	}
}

func (t *tab) Restore(w *workspace.Workspace) {
	if w.Communities != nil {
		t.search.take(prepare(w.Communities, nil, w.Inputs))
	}
}
