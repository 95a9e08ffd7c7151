package bimodules

import (
	"context"
	"fmt"
	"time"
	"weak"

	"biview/engine"
	"biview/internal/method/bimodules"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
)

// found is the result of one search. It is never changed, so that a new pointer means a new result.
type found struct {
	*bimodules.Result
	// names has, by label, those of the first so many bimodules and their parts, and namedIn the inputs that gave them,
	// which a kept result must not keep in memory.
	names   map[string]bimodules.ModuleName
	namedIn weak.Pointer[study.Inputs]
	files   []study.File
	// partial is set while the search that found it is still running.
	partial bool
}

// search keeps a result in step with the settings, and uses the time between
// the user's requests to check it and to get the next one ready.
type search struct {
	// shown stays until its successor is ready. inputs are what it was found in, or nil.
	shown  *found
	inputs *study.Inputs

	// asked is the search that the user wants, and before is the one they wanted last.
	asked, before param.Settings
	started       bool
	// stored is set while only a workspace's result has been looked at. It may
	// have taken a cluster, so its neighbours are not computed unasked.
	stored bool
	cache  study.Cache[bimodules.SearchKey, *found]
	// main runs the search that the user is waiting for, and idle all others.
	main, idle *jobs.Job
	// task is what idle was last started on, and looked lists the
	// neighbouring searches that it has done since the last request.
	task   idleTask
	looked []param.Settings
}

func newSearch(host ui.Host) *search {
	s := &search{main: host.NewJob(), idle: host.NewJob()}
	// A member takes 20 bytes. The fewest kept are a result and its four neighbours.
	s.cache.Most, s.cache.Fewest, s.cache.Budget, s.cache.Weight = 64, 5, 4<<20, (*found).members
	return s
}

func (f *found) members() (n int) {
	for i := range f.All {
		n += len(f.All[i].X) + len(f.All[i].Y)
	}
	return n
}

func (s *search) keep(f *found) { s.cache.Put(bimodules.KeyOf(f.Settings), f) }

func (s *search) restore(f *found) {
	s.shown, s.asked, s.before, s.started, s.stored = f, f.Settings, f.Settings, true, true
	s.keep(f)
}

func (s *search) sync(state ui.State) {
	in := state.Inputs
	if in == nil || in.Data == nil {
		return
	}
	s.cache.Within(in.Budget)
	if !s.started || !bimodules.SameSearch(state.Settings, s.asked) {
		s.before, s.asked = s.asked, state.Settings
		if !s.started {
			s.before, s.started = s.asked, true
		}
		s.ask(in)
	}
	s.asked = state.Settings
	if s.shown != nil && study.SameData(s.shown.Settings, state.Settings) {
		s.inputs = in
	}
	if s.current() {
		s.useIdleTime(in)
	}
}

// current reports whether what is shown is the whole answer to what was asked.
func (s *search) current() bool {
	return s.shown != nil && !s.shown.partial && bimodules.SameSearch(s.shown.Settings, s.asked)
}

func (s *search) ask(in *study.Inputs) {
	s.idle.Cancel()
	s.main.Cancel()
	s.looked, s.stored = nil, false
	if cached, kept := s.cache.Get(bimodules.KeyOf(s.asked)); kept {
		s.shown, s.inputs = cached, in
		s.keep(cached)
		return
	}
	// A whole list is worth more than part of the next, unless that is slow to come.
	const patience = 5 * time.Second
	started := time.Now()
	jobs.Run(s.main, s.label(), find(in, s.asked, true), func(f *found) {
		if f.partial && s.shown != nil && !s.shown.partial && time.Since(started) < patience {
			return
		}
		s.shown, s.inputs = f, in
		if !f.partial {
			s.keep(f)
		}
	})
}

// label names the running search by what has changed.
func (s *search) label() string {
	switch {
	case s.asked.Alpha != s.before.Alpha:
		return fmt.Sprintf("α %g", s.asked.Alpha)
	case bimodules.SettingsOf(s.asked).MinR != bimodules.SettingsOf(s.before).MinR:
		return fmt.Sprintf("min r %g", bimodules.SettingsOf(s.asked).MinR)
	}
	return "searching"
}

// rest gives up looking ahead. The checks of what is shown go on, since they may be minutes in.
func (s *search) rest() {
	if s.task.kind == lookingAhead {
		s.idle.Cancel()
	}
}

func find(in *study.Inputs, settings param.Settings, stream bool) jobs.Work[*found] {
	return func(ctx context.Context, progress engine.Progress, early func(*found)) (*found, error) {
		var partial func(*bimodules.Result)
		if stream {
			partial = func(r *bimodules.Result) {
				if len(r.All) > 0 {
					early(&found{Result: r, files: in.Files, partial: true})
				}
			}
		}
		r, err := bimodules.Search(ctx, in, settings, partial, progress)
		if err != nil {
			return nil, err
		}
		return found{Result: r, files: in.Files}.named(ctx, in)
	}
}

// named adds the names that are missing. Other annotations give other names.
func (f found) named(ctx context.Context, in *study.Inputs) (_ *found, err error) {
	if f.namedIn != weak.Make(in) {
		f.names, f.namedIn = nil, weak.Make(in)
	}
	f.names, err = f.Names(ctx, in, f.names)
	return &f, err
}
