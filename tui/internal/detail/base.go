package detail

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/study"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

// pane is what [Panes] needs of each. All but refresh have a default in [base].
type pane interface {
	ui.Pane
	// refresh starts the pane's job, unless that has been done.
	refresh()
	// outdated reports whether what was computed for an earlier subject no longer holds.
	outdated(old Subject) bool
	hidden() bool
	forget()
	pause()
	current() bool
}

type base struct {
	panes *Panes
	job   *jobs.Job
	// started and ready concern the present subject. filled says that the pane
	// has something to draw, if only from the subject before.
	started, ready, filled bool
}

func (d *Panes) newBase() base { return base{panes: d, job: d.host.NewJob()} }

func (b *base) subject() Subject          { return b.panes.subject }
func (b *base) outdated(old Subject) bool { return !b.subject().sameBimodule(old) }
func (b *base) hidden() bool              { return false }
func (b *base) current() bool             { return b.ready }

// Keys is for the panes that have none of their own.
func (b *base) Keys() []ui.Binding { return nil }

func (b *base) forget() {
	b.job.Cancel()
	b.started, b.ready = false, false
}

// pause is called while the pane is out of view, where an old picture need not be kept.
func (b *base) pause() {
	if b.job.Busy() {
		b.forget()
	}
	b.filled = b.ready
}

// compute runs work once for a subject that has its data and a bimodule.
func compute[T any](b *base, label string, work func(context.Context, Subject, engine.Progress) (T, error), show func(T)) {
	if b.subject().complete() {
		start(b, label, work, show)
	} else {
		b.filled = false
	}
}

func start[T any](b *base, label string, work func(context.Context, Subject, engine.Progress) (T, error), show func(T)) {
	if b.started {
		return
	}
	subject := b.subject()
	b.started = true
	jobs.Run(b.job, label, func(ctx context.Context, progress engine.Progress, _ func(T)) (T, error) {
		return work(ctx, subject, progress)
	}, func(result T) {
		b.ready, b.filled = true, true
		show(result)
	})
}

// drawAbsence draws why the pane has nothing to show, and reports whether that is so.
func (b *base) drawAbsence(c canvas.Canvas) bool {
	switch err := b.job.Err(); {
	case errors.Is(err, jobs.ErrStopped):
		views.Message(c, "Stopped. Press x to go on.", views.Muted)
	case err != nil:
		views.Message(c, err.Error(), views.Failure)
	case b.filled:
		return false
	case b.started:
		views.Message(c, "Working…", views.Muted)
	default:
		views.Message(c, cmp.Or(b.subject().Absence, "No bimodule is selected."), views.Muted)
	}
	return true
}

// footer withholds a read-out that belongs to the subject before.
func (b *base) footer(text string) string {
	if !b.filled || b.job.Err() != nil {
		return ""
	}
	return text
}

// memberEdges returns the essential edges, with their ends counted among the bimodule's members.
func memberEdges(s Subject) []engine.Edge {
	edges := s.Bimodule.Edges(s.Inputs)
	for i, e := range edges {
		x, _ := slices.BinarySearch(s.Bimodule.X, e.X)
		y, _ := slices.BinarySearch(s.Bimodule.Y, e.Y)
		edges[i].X, edges[i].Y = int32(x), int32(y)
	}
	return edges
}

// side is one view's part of a subject.
type side struct {
	*study.Side
	letter  string
	members []int32
}

func (s Subject) sides() [2]side {
	return [2]side{{&s.Inputs.X, "X", s.Bimodule.X}, {&s.Inputs.Y, "Y", s.Bimodule.Y}}
}

// meanOver averages f of each member's correlations with the other side.
func meanOver(s Subject, f func(r float64) float64) (means [2][]float64) {
	x, y := s.Bimodule.X, s.Bimodule.Y
	means = [2][]float64{make([]float64, len(x)), make([]float64, len(y))}
	for i, r := range s.Inputs.Data.Correlations(x, y) {
		means[0][i/len(y)] += f(r) / float64(len(y))
		means[1][i%len(y)] += f(r) / float64(len(x))
	}
	return means
}
