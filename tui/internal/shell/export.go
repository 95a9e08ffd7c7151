package shell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"biview/engine"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/workspace"
	"biview/tui/internal/ui"
	"biview/views"
)

// scope is a choice of what to export.
type scope struct {
	name string
	// items is empty for the whole result.
	items []workspace.Mark
}

// scopes lists the choices for the current tab, the usual one first and the whole result last.
func (s *Shell) scopes(exporter ui.Exporter) []scope {
	var scopes []scope
	marked := slices.DeleteFunc(slices.Clone(s.marks), func(m workspace.Mark) bool { return m.Method != exporter.Method().Name })
	if len(marked) > 0 {
		scopes = append(scopes, scope{views.Plural(len(marked), "marked item"), marked})
	}
	if item, ok := s.selection(); ok {
		scopes = append(scopes, scope{item.Name, []workspace.Mark{item}})
	}
	return append(scopes, scope{name: "the whole result"})
}

func defaultFolder(exporter ui.Exporter) string { return "biview-" + string(exporter.Method().Name) }

func (s *Shell) exportCommand(all bool) func(string) error {
	return func(folder string) error {
		exporter, ok := s.current.Tab.(ui.Exporter)
		if !ok {
			return errors.New("this tab has nothing to export")
		}
		scopes := s.scopes(exporter)
		if all {
			return s.export(exporter, scopes[len(scopes)-1], folder)
		}
		return s.export(exporter, scopes[0], folder)
	}
}

// export writes what a batch command's --out does: the tab's files, and a workspace that reopens them.
func (s *Shell) export(exporter ui.Exporter, what scope, folder string) error {
	folder = expandHome(cmp.Or(folder, defaultFolder(exporter)))
	data := &itemInputs{source: s.options.Loader, present: s.inputs.state, absent: s.inputs.absent}
	request := method.Request{Options: s.Settings().Export}
	for _, item := range what.items {
		request.Marked = append(request.Marked, method.Marked{Mark: item})
	}
	if exporter.Export(&request); request.Result == nil && request.Marked == nil {
		return errors.New("there is no result to export yet")
	}
	w, command := s.snapshot(), exporter.Method().Commands[0]
	var (
		bundle *output.Bundle
		// An export that is stopped and resumed may not have ended before it starts again.
		turn sync.Mutex
	)
	s.write("exporting", false, func(ctx context.Context, replace bool, progress engine.Progress) (string, error) {
		turn.Lock()
		defer turn.Unlock()
		if bundle == nil {
			for i, item := range request.Marked {
				request.Marked[i].Data = data.load(ctx, item.Mark)
			}
			made, err := command.NewExport(ctx, request)
			if err != nil {
				return "", err
			}
			made.Files = append(made.Files, w.File(filepath.Join(folder, made.Name+workspace.Extension)))
			bundle = made
		}
		message := fmt.Sprintf("Exported %s to %s (%s).", what.name, folder, views.Plural(len(bundle.Names()), "file"))
		if data.lacking || data.present.Inputs == nil {
			message += " Edges and figures need the data, and are left out where that is not at hand."
		}
		return message, bundle.Write(ctx, folder, replace, progress.Span(0.3, 1))
	}, func() { s.markSaved(w.Marks) })
	return nil
}

// itemInputs finds the data of items that may have been marked under other transforms or covariates.
type itemInputs struct {
	source  *study.Loader
	present ui.State
	absent  bool
	// lacking records that some item had to go without.
	lacking bool
}

func (d *itemInputs) load(ctx context.Context, item workspace.Mark) *study.Inputs {
	in, settings := d.present.Inputs, item.Settings
	if (in == nil || !study.SameData(settings, d.present.Settings)) && !d.absent {
		// The same files may go by other paths in a mark from an earlier session.
		settings.Input, settings.Annotation = d.present.Settings.Input, d.present.Settings.Annotation
		var err error
		if in, err = d.source.Load(ctx, settings, nil); err != nil {
			in = nil
		}
	}
	if in == nil || workspace.Changed(item.Inputs, in.Files) != nil {
		d.lacking = true
		return nil
	}
	return in
}
