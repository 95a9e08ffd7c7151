package shell

import (
	"context"
	"errors"
	"fmt"

	"biview/engine"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
)

// inputs keeps the data in step with the settings.
type inputs struct {
	state ui.State
	job   *jobs.Job
	// loading is what the job was last started for.
	loading param.Settings

	// stored is the workspace that was opened, until its inputs have been read and found unchanged.
	stored *workspace.Workspace
	// absent is set if they cannot be. The warning then says why, and storedSides stand in for their features.
	absent      bool
	warning     string
	storedSides [2]study.Side
}

// loaded is the outcome of a load, failure included, which the shell deals with itself.
type loaded struct {
	settings    param.Settings
	inputs      *study.Inputs
	err         error
	storedSides [2]study.Side
}

// load brings the state up to the newest settings, at once if they need no other inputs.
func (s *Shell) load() {
	in, want := &s.inputs, s.Settings()
	same := study.SameInputs(want, in.state.Settings)
	if same {
		in.state.Settings = want
	}
	switch {
	case in.absent && !same:
		s.abandonChange(errors.New("the data are not at hand"))
	case in.absent:
	case in.state.Inputs != nil && same:
		in.job.Cancel()
	case in.stored != nil:
		if !in.job.Busy() {
			s.loadStored(in.stored)
		}
	case !in.job.Busy() || !study.SameInputs(want, in.loading):
		s.loadFresh(want)
	}
}

func (s *Shell) loadFresh(want param.Settings) {
	label, source := "preparing", s.options.Loader
	if s.inputs.state.Inputs == nil {
		label = "reading"
	}
	s.inputs.loading = want
	jobs.Run(s.inputs.job, label, func(ctx context.Context, progress engine.Progress, _ func(loaded)) (loaded, error) {
		inputs, err := source.Load(ctx, want, progress)
		return loaded{settings: want, inputs: inputs, err: err}, nil
	}, s.takeInputs)
}

func (s *Shell) loadStored(w *workspace.Workspace) {
	source := s.options.Loader
	jobs.Run(s.inputs.job, "reading", func(ctx context.Context, progress engine.Progress, _ func(loaded)) (loaded, error) {
		inputs, err := w.Load(ctx, source, progress)
		if err != nil {
			return loaded{err: err, storedSides: storedSides(w)}, nil
		}
		return loaded{settings: w.Settings, inputs: inputs}, nil
	}, s.takeInputs)
}

func (s *Shell) takeInputs(l loaded) {
	in := &s.inputs
	switch {
	case l.err == nil:
		if in.stored == nil {
			s.reportWarnings(unusedFlags(l.settings, l.inputs))
		}
		in.state, in.stored = ui.State{Settings: l.settings, Inputs: l.inputs}, nil
		s.reportWarnings(l.inputs.OtherWarnings())
		s.load()
	case in.stored != nil:
		in.absent, in.storedSides = true, l.storedSides
		in.state.Absence = "This needs the data, which are not at hand."
		in.warning = "Showing stored results only: " + l.err.Error()
		s.load()
	case in.state.Inputs != nil:
		s.abandonChange(l.err)
	default:
		s.fatal = l.err
	}
}

// unusedFlags warns of parameters that were set, and that these inputs leave without effect.
func unusedFlags(settings param.Settings, in *study.Inputs) (warnings []string) {
	for _, rule := range in.Unused(settings) {
		var flags []string
		// Following the flags as they are written spares those that an earlier one already set.
		given := param.Defaults()
		for _, p := range rule.Params {
			if value := p.Get(settings); rule.When && value != p.Get(given) && p.Set(&given, value) == nil {
				flags = append(flags, "--"+p.Name)
			}
		}
		warnings = append(warnings, study.NoEffect(flags, rule.Because)...)
	}
	return warnings
}

// abandonChange goes back to the settings that worked, so that the header never
// shows what the results were not made with.
func (s *Shell) abandonChange(cause error) {
	h, working := &s.history, s.inputs.state.Settings
	s.Fail(fmt.Errorf("cannot use %s: %w", differences(working, h.now), cause))
	for len(h.past) > 0 && !study.SameInputs(h.now, working) {
		h.now, h.past = h.past[len(h.past)-1], h.past[:len(h.past)-1]
	}
	if !study.SameInputs(h.now, working) {
		h.now = working
	}
	s.load()
}
