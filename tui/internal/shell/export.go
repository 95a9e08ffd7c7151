package shell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"biview/engine"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/ui"
	"biview/views"
)

// scope is a choice of what to export.
type scope struct {
	name string
	// items is empty for the whole result.
	items  []workspace.Mark
	marked bool
}

// scopes lists the choices for the current tab, the usual one first and the whole result last.
func (s *Shell) scopes(exporter ui.Exporter) []scope {
	var scopes []scope
	marked := slices.DeleteFunc(slices.Clone(s.marks), func(m workspace.Mark) bool { return m.Method != exporter.Method().Name })
	if len(marked) > 0 {
		scopes = append(scopes, scope{views.Plural(len(marked), "marked item"), marked, true})
	}
	if item, ok := s.selection(); ok {
		scopes = append(scopes, scope{name: item.Name, items: []workspace.Mark{item}})
	}
	return append(scopes, scope{name: "the whole result"})
}

func defaultFolder(exporter ui.Exporter) string { return "biview-" + string(exporter.Method().Name) }

func (s *Shell) exportCommand(all bool) func(string) error {
	return func(path string) error {
		exporter, ok := s.current.Tab.(ui.Exporter)
		if !ok && slices.Contains(output.FigureFormats, fileFormat(path)) {
			return s.exportFigure(path)
		} else if !ok {
			return errors.New("this tab has nothing to export")
		}
		scopes := s.scopes(exporter)
		// A report of the one item that happens to be under the cursor is seldom what is meant.
		if all || fileFormat(path) == output.HTML && !scopes[0].marked {
			return s.export(exporter, scopes[len(scopes)-1], path)
		}
		return s.export(exporter, scopes[0], path)
	}
}

// fileFormat is the format that a path's ending names, or "" if it is to be a folder.
func fileFormat(path string) output.Format {
	if info, err := os.Stat(ui.ExpandHome(path)); err == nil && info.IsDir() {
		return ""
	}
	return output.FormatOf(path)
}

// export writes the one file that a path's ending names. Otherwise it writes what a
// batch command's --out does: the tab's files, and a workspace that reopens them.
func (s *Shell) export(exporter ui.Exporter, what scope, path string) error {
	format := fileFormat(path)
	if slices.Contains(output.FigureFormats, format) {
		return s.exportFigure(path)
	} else if filepath.Ext(path) == workspace.Extension {
		return s.save(path)
	}
	path = ui.ExpandHome(cmp.Or(path, defaultFolder(exporter)))
	request, data, err := s.exportRequest(exporter, what)
	if err != nil {
		return err
	} else if format != "" {
		request.Options.Formats = param.List(format)
	}
	command := exporter.Method().Commands[0]
	w := s.newSaving(filepath.Join(path, command.Name+workspace.Extension))
	var (
		bundle *output.Bundle
		// An export that is stopped and resumed may not have ended before it starts again.
		turn sync.Mutex
	)
	s.write("exporting", false, func(ctx context.Context, replace bool, progress engine.Progress, say func(string)) (string, error) {
		turn.Lock()
		defer turn.Unlock()
		if bundle == nil {
			made, err := data.newExport(ctx, command, request, progress.Span(0, 0.3))
			if err != nil {
				return "", err
			}
			made.Files = append(made.Files, w.File(w.path))
			for _, file := range w.Inputs {
				made.OtherInputs = append(made.OtherInputs, output.Input(file))
			}
			bundle = made
		}
		bundle.Announce = func(forecast output.Forecast) { say(largeExportNotice(forecast)) }
		if format != "" {
			name, err := bundle.WriteOne(ctx, path, replace, progress.Span(0.3, 1))
			return fmt.Sprintf("Exported %s to %s (as %s).%s", what.name, path, name, data.drawAbsence()), err
		}
		kept, err := w.write(ctx, replace, func() error { return bundle.Write(ctx, path, replace, progress.Span(0.3, 1)) })
		return fmt.Sprintf("Exported %s to %s (%s).%s%s", what.name, path, views.Plural(len(bundle.Names()), "file"), kept, data.drawAbsence()), err
	}, func() {
		// Only a folder gets a workspace, which keeps the marks.
		if format == "" {
			s.markSaved(w)
		}
	})
	return nil
}

// exportRequest describes the export of a scope, whose items still lack their data.
func (s *Shell) exportRequest(exporter ui.Exporter, what scope) (method.Request, *itemInputs, error) {
	request := method.Request{Options: s.Settings().Export}
	for _, item := range what.items {
		request.Marked = append(request.Marked, method.Marked{Mark: item})
	}
	for _, mark := range s.marks {
		if what.items == nil && mark.Note != "" && mark.Method == exporter.Method().Name {
			request.Noted = append(request.Noted, mark)
		}
	}
	if exporter.Export(&request); request.Result == nil && request.Marked == nil {
		return request, nil, errors.New("there is no result to export yet")
	}
	return request, &itemInputs{source: s.options.Loader, present: s.inputs.state, absent: s.inputs.absent}, nil
}

// itemInputs finds the data of items that may have been marked under other transforms or covariates.
type itemInputs struct {
	source  *study.Loader
	present ui.State
	absent  bool
	// lacking records that some item had to go without.
	lacking bool
}

func (d *itemInputs) newExport(ctx context.Context, command *method.Command, request method.Request, progress engine.Progress) (*output.Bundle, error) {
	request.Marked, request.Progress = slices.Clone(request.Marked), progress
	for i, item := range request.Marked {
		request.Marked[i].Data = d.load(ctx, item.Mark)
	}
	return command.NewExport(ctx, request)
}

func (d *itemInputs) drawAbsence() string {
	if d.lacking || d.present.Inputs == nil {
		return " Edges and figures need the data, and are left out where that is not at hand."
	}
	return ""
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
