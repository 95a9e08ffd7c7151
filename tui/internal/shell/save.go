package shell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/workspace"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

// restore hands a workspace's results to the tabs.
func (s *Shell) restore(w *workspace.Workspace) {
	s.marks, s.savePath = w.Marks, s.options.WorkspacePath
	s.inputs.state.Settings, s.inputs.stored = w.Settings, w
	for _, tab := range s.tabs {
		if keeper, ok := tab.Tab.(ui.Keeper); ok {
			keeper.Restore(w)
		}
	}
	s.current = cmp.Or(s.tabOf(w.Tab), s.current)
	s.restoreViews(w.Views)
	for _, notice := range w.Moved {
		s.Say(sentence(notice))
	}
}

// snapshot is the session as a workspace.
func (s *Shell) snapshot() *workspace.Workspace {
	state := s.inputs.state
	w := workspace.New(state.Settings, state.Inputs)
	if stored := s.inputs.stored; stored != nil {
		w.Inputs, w.Report = stored.Inputs, stored.Report
	}
	w.Marks, w.Views = s.marks, s.savedViews()
	if exporter, ok := s.current.Tab.(ui.Exporter); ok {
		w.Tab = exporter.Method().Name
	}
	for _, tab := range s.tabs {
		if keeper, ok := tab.Tab.(ui.Keeper); ok {
			keeper.Save(w)
		}
	}
	return w
}

// save replaces, unasked, only the file that this session opened or last saved.
func (s *Shell) save(path string) error {
	if s.inputs.state.Inputs == nil && s.inputs.stored == nil {
		return errors.New("there is nothing to save until the data are read")
	}
	if path = ui.ExpandHome(cmp.Or(path, s.savePath, "session")); filepath.Ext(path) != workspace.Extension {
		path += workspace.Extension
	}
	v := s.newSaving(path)
	s.write("saving", path == s.savePath, func(ctx context.Context, replace bool, _ engine.Progress, _ func(string)) (string, error) {
		kept, err := v.write(ctx, replace, func() error { return v.Save(path, replace) })
		return fmt.Sprintf("Saved with %s.%s To reopen: %s", views.Plural(len(v.Marks), "mark"), kept, output.ShellCommand("biview", path)), err
	}, func() {
		s.savePath = path
		s.markSaved(v)
	})
	return nil
}

// saving is a snapshot on its way to a file, which others may have saved marks in.
type saving struct {
	*workspace.Workspace
	path string
	// own are the session's marks at the snapshot, and known those that it last saw in the file.
	own, known ui.Marks
}

func (s *Shell) newSaving(path string) *saving {
	return &saving{s.snapshot(), path, s.marks, s.recovery.known[placeOf(path)]}
}

// write calls do, which writes the workspace. It returns a sentence, after a space, if the file had marks to keep.
func (v *saving) write(ctx context.Context, replace bool, do func() error) (string, error) {
	if !replace {
		return "", do()
	}
	kept, err := v.Replace(ctx, v.path, v.known, do)
	if kept != "" {
		kept = " " + sentence(strings.ToUpper(kept[:1])+kept[1:])
	}
	return kept, err
}

func (s *Shell) markSaved(v *saving) {
	s.marks = workspace.Reconcile(v.own, s.marks, v.Marks)
	s.recovery.saved, s.recovery.known[placeOf(v.path)] = v.Marks, v.Marks
	s.keepUnsaved()
}

func placeOf(path string) string {
	absolute, _ := filepath.Abs(path)
	return cmp.Or(absolute, path)
}

// writer writes files and returns what it wrote. It may say something meanwhile.
type writer func(ctx context.Context, replace bool, progress engine.Progress, say func(string)) (string, error)

type written struct {
	// notice comes before the end, and message at it.
	notice, message string
	clash           *output.ExistsError
}

// write runs a writer in the background, and asks before letting it replace
// anything. Each gets a job of its own, since a later one must not cancel it.
func (s *Shell) write(label string, replace bool, work writer, done func()) {
	job := s.NewJob()
	s.writes = append(slices.DeleteFunc(s.writes, func(j *jobs.Job) bool { return !j.Busy() }), job)
	jobs.Run(job, label, func(ctx context.Context, progress engine.Progress, early func(written)) (written, error) {
		message, err := work(ctx, replace, progress, func(notice string) {
			if notice != "" {
				early(written{notice: notice})
			}
		})
		if clash, ok := errors.AsType[*output.ExistsError](err); ok {
			return written{clash: clash}, nil
		}
		return written{message: message}, err
	}, func(w written) {
		if w.notice != "" {
			s.Say(w.notice)
			return
		} else if w.clash == nil {
			done()
			s.messages.add(message{text: w.message, style: views.Good})
			return
		}
		s.quitting = false
		s.waiting = append(s.waiting, func() {
			s.confirm("Overwrite?", sentence(w.clash.Error()), "overwrite", func() { s.write(label, true, work, done) })
		})
	})
}

func (s *Shell) writing() bool { return slices.ContainsFunc(s.writes, (*jobs.Job).Busy) }

// storedSides lists the features that a workspace's bimodules and marks name, for finding them with no data.
func storedSides(w *workspace.Workspace) [2]study.Side {
	sides := [2]study.Side{{Label: "X"}, {Label: "Y"}}
	add := func(x, y []string) {
		sides[0].Names, sides[1].Names = append(sides[0].Names, x...), append(sides[1].Names, y...)
	}
	for _, mark := range w.Marks {
		add(mark.X, mark.Y)
	}
	for _, r := range w.Results {
		if indexed, ok := r.(workspace.Indexed); ok {
			add(indexed.Members())
		}
	}
	for i := range sides {
		slices.Sort(sides[i].Names)
		sides[i].Names = slices.Compact(sides[i].Names)
	}
	return sides
}
