package bimodules

import (
	"context"
	"fmt"
	"slices"

	"biview/engine"
	"biview/internal/output"
	"biview/internal/pipeline"
	"biview/internal/report"
	"biview/internal/workspace"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

func (t *tab) Method() workspace.Method { return workspace.Bimodules }

func (t *tab) Selection() (workspace.Mark, bool) {
	b := t.list.current()
	if b == nil {
		return workspace.Mark{}, false
	}
	return workspace.Mark{
		Method: workspace.Bimodules, Name: fmt.Sprint("Bimodule ", b.ID), X: b.XNames, Y: b.YNames,
		Settings: t.reported().Settings, Inputs: t.list.result.files, Bimodule: b,
	}, true
}

func (t *tab) Reveal(mark workspace.Mark) { t.list.goTo(mark.Bimodule) }

func (t *tab) Export(request ui.ExportRequest) func(context.Context, engine.Progress) (*output.Bundle, error) {
	var (
		result *pipeline.Bimodules
		files  []pipeline.File
	)
	if r := t.list.result; r != nil && !r.partial {
		result, files = t.reported(), r.files
	} else if len(request.Items) == 0 {
		return nil
	}
	in, k := t.search.inputs, t.host.Settings().Bimodules.K
	onScreen, _ := t.Selection()
	return func(ctx context.Context, _ engine.Progress) (*output.Bundle, error) {
		var items []report.BimoduleItem
		for _, mark := range request.Items {
			if mark.Same(onScreen) {
				mark.Settings.Bimodules.K = k
			}
			items = append(items, report.BimoduleItem{
				Bimodule: *mark.Bimodule, Settings: mark.Settings, Files: mark.Inputs, Inputs: request.Load(ctx, mark), Marked: true, Note: mark.Note,
			})
		}
		if items == nil {
			items = report.BimoduleItems(in, files, result)
		}
		return report.BimoduleBundle(ctx, request.Options, result, files, items)
	}
}

func (t *tab) Save(w *workspace.Workspace) {
	t.detail.Save(w)
	if r := t.list.result; r != nil && !r.partial {
		w.Bimodules = t.reported()
	}
}

func (t *tab) Restore(w *workspace.Workspace) {
	t.detail.Restore(w)
	if w.Bimodules != nil {
		t.search.restore(&found{Bimodules: w.Bimodules, files: w.Inputs})
		t.list.show(t.search.shown, w.Settings.Bimodules.All)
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
	var absent []*pipeline.Bimodule
	for _, mark := range m.marks {
		if mark.Method != workspace.Bimodules {
			continue
		}
		same := func(b *pipeline.Bimodule) bool {
			return slices.Equal(b.XNames, mark.X) && slices.Equal(b.YNames, mark.Y)
		}
		if row := slices.IndexFunc(l.rows, same); row >= 0 {
			m.notes[row] = mark.Note
		} else {
			absent = append(absent, mark.Bimodule)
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
