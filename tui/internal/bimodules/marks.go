package bimodules

import (
	"context"
	"slices"

	"biview/engine"
	"biview/internal/method"
	"biview/internal/method/bimodules"
	"biview/internal/study/workspace"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

func (t *tab) Method() *method.Method { return bimodules.Method }

func (t *tab) Selection() (workspace.Mark, bool) {
	b := t.list.current()
	if b == nil {
		return workspace.Mark{}, false
	}
	return workspace.Mark{
		Method: bimodules.Name, Name: b.Title(), X: b.XNames, Y: b.YNames,
		Settings: t.reported().Settings, Inputs: t.list.result.files, Item: b,
	}, true
}

func (t *tab) Reveal(mark workspace.Mark) { t.list.goTo(workspace.ItemOf[*bimodules.Bimodule](mark)) }

func (t *tab) Export(request *method.Request) {
	if r := t.list.result; r != nil && !r.partial {
		result := t.overlays.completed(t.reported())
		request.Result, request.Source = result, method.Source{Settings: result.Settings, Files: r.files, Inputs: t.search.inputs}
	}
	onScreen, _ := t.Selection()
	for i, mark := range request.Marked {
		if mark.Same(onScreen) {
			bimodules.Edit(&request.Marked[i].Settings, func(own *bimodules.Settings) { own.K = bimodules.SettingsOf(t.host.Settings()).K })
		}
	}
}

func (t *tab) Save(w *workspace.Workspace) {
	t.detail.Save(w)
	if r := t.list.result; r != nil && !r.partial {
		w.Results = append(w.Results, t.overlays.completed(t.reported()))
	}
}

func (t *tab) Restore(w *workspace.Workspace) {
	t.detail.Restore(w)
	if r := workspace.ResultOf[*bimodules.Result](w); r != nil {
		t.overlays.replication.Restore(r)
		t.search.restore(&found{Result: r, files: w.Inputs})
		t.list.show(t.search.shown, choiceOf(w.Settings))
	}
}

// marking says how the rows stand to the user's marks.
type marking struct {
	marks ui.Marks
	// notes holds the note of each row that is marked, and near the rows most
	// like marks that are not in the list.
	notes map[int]string
	near  map[int]bool
	job   *jobs.Job
}

// matchMarks finds the marked rows at once, and the near ones in the background.
func (l *list) matchMarks() {
	m := &l.marking
	m.marks, m.notes, m.near = l.host.Marks(), map[int]string{}, nil
	m.job.Cancel()
	var absent []*bimodules.Bimodule
	for _, mark := range m.marks {
		if mark.Method != bimodules.Name {
			continue
		}
		same := func(b *bimodules.Bimodule) bool {
			return slices.Equal(b.XNames, mark.X) && slices.Equal(b.YNames, mark.Y)
		}
		if row := slices.IndexFunc(l.rows, same); row >= 0 {
			m.notes[row] = mark.Note
		} else {
			absent = append(absent, workspace.ItemOf[*bimodules.Bimodule](mark))
		}
	}
	if rows := l.rows; absent != nil {
		jobs.Run(m.job, "", func(context.Context, engine.Progress, func(map[int]bool)) (map[int]bool, error) {
			near, in := map[int]bool{}, newIndex(rows)
			for _, b := range absent {
				near[in.kin(b)] = true
			}
			return near, nil
		}, func(near map[int]bool) {
			m.near = near
			l.refilter()
		})
	}
}

func (l *list) gutter(row int) views.Span {
	if _, marked := l.marking.notes[row]; marked {
		return ui.Tick
	}
	if l.marking.near[row] {
		return views.Span{Text: "◇", Style: views.Good}
	}
	return views.Span{}
}
