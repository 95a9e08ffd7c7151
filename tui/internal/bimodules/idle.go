package bimodules

import (
	"context"
	"slices"
	"weak"

	"biview/engine"
	"biview/internal/method/bimodules"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/tui/internal/jobs"
)

// idleTask is work for the time between requests. Its zero value is none.
type idleTask struct {
	kind     taskKind
	settings param.Settings
}

type taskKind int

const (
	noTask taskKind = iota
	naming
	dividing
	shuffling
	measuringStability
	lookingAhead
)

// same ignores the settings that make no difference to the task, so that they do not restart it.
func (e idleTask) same(other idleTask) bool {
	a, b := bimodules.SettingsOf(e.settings), bimodules.SettingsOf(other.settings)
	return e.kind == other.kind && bimodules.SameSearch(e.settings, other.settings) &&
		(e.kind != shuffling || a.Shuffles == b.Shuffles) && (e.kind != measuringStability && e.kind != dividing || a.All == b.All)
}

// useIdleTime runs one task at a time, so that they do not crowd out the screen.
func (s *search) useIdleTime(in *study.Inputs) {
	next := s.nextTask(in)
	if next.same(s.task) && (s.idle.Busy() || s.idle.Err() != nil) {
		return
	}
	s.idle.Cancel()
	s.task = next
	base := *s.shown
	switch next.kind {
	case naming:
		jobs.Run(s.idle, "naming", func(ctx context.Context, _ engine.Progress, _ func(*found)) (*found, error) {
			return base.named(ctx, in)
		}, s.amend)
	case dividing:
		jobs.Run(s.idle, "parts", func(ctx context.Context, progress engine.Progress, _ func(*found)) (*found, error) {
			divided, err := base.under(next.settings).WithParts(ctx, in, progress)
			if err != nil {
				return nil, err
			}
			return base.with(divided).named(ctx, in)
		}, s.amend)
	case shuffling:
		jobs.Run(s.idle, "shuffling", func(ctx context.Context, progress engine.Progress, early func(*found)) (*found, error) {
			partial := func(runs []bimodules.Shuffled) { early(base.with(base.WithShuffled(runs))) }
			runs, err := bimodules.Shuffle(ctx, in, next.settings, base.Shuffled, partial, progress)
			return base.with(base.WithShuffled(runs)), err
		}, s.amend)
	case measuringStability:
		jobs.Run(s.idle, "stability", func(ctx context.Context, _ engine.Progress, _ func(*found)) (*found, error) {
			stable, err := base.under(next.settings).WithStability(ctx, in)
			return base.with(stable), err
		}, s.amend)
	case lookingAhead:
		jobs.Run(s.idle, "", find(in, next.settings, false), func(f *found) {
			s.keep(f)
			s.looked = append(s.looked, next.settings)
		})
	}
}

// nextTask puts first what the list still lacks, then the step that would carry on the
// way the user is going, then the checks of what is shown, and then the other steps.
func (s *search) nextTask(in *study.Inputs) idleTask {
	settings := s.asked
	switch {
	case s.shown.namedIn != weak.Make(in):
		return idleTask{naming, settings}
	case s.shown.under(settings).LacksParts():
		return idleTask{dividing, settings}
	}
	var other []param.Settings
	for _, p := range []*param.Param{param.Alpha, bimodules.MinR} {
		for _, direction := range []int{-1, +1} {
			next, last := settings, settings
			moved := p.Step(&next, direction)
			if _, kept := s.cache.Get(bimodules.KeyOf(next)); !moved || kept || slices.Contains(s.looked, next) {
				continue
			}
			if p.Step(&last, -direction) && bimodules.SameSearch(last, s.before) {
				return idleTask{lookingAhead, next}
			}
			other = append(other, next)
		}
	}
	switch report := bimodules.SettingsOf(settings); {
	case len(s.shown.Shuffled) != report.Shuffles:
		return idleTask{shuffling, settings}
	case report.Stability && slices.ContainsFunc(s.shown.All, func(b bimodules.Bimodule) bool { return b.Stable == nil && (report.All || b.Representative) }):
		return idleTask{measuringStability, settings}
	case other != nil && !s.stored:
		return idleTask{lookingAhead, other[0]}
	}
	return idleTask{}
}

// amend replaces what is shown by a copy with more in it.
func (s *search) amend(f *found) {
	s.shown = f
	s.keep(f)
}

// under is the result with other settings for the same search.
func (f *found) under(settings param.Settings) *bimodules.Result {
	r := *f.Result
	r.Settings = settings
	return &r
}

func (f found) with(r *bimodules.Result) *found {
	f.Result = r
	return &f
}
