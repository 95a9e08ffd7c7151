package cli

import (
	"context"
	"fmt"
	"time"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/base/parallel"
)

// A terminal shows a stage that outlasts one redrawing, and a log gets a line now and then.
const (
	redrawEvery = 200 * time.Millisecond
	logEvery    = 30 * time.Second
)

// stage is a named step of a run.
type stage struct {
	name string
	// start is when it began, and moved when done last changed.
	start, moved time.Time
	done         float64
	timer        *time.Timer
}

// Stage returns the progress of one named step, which lasts until the next. It is shown by the clock,
// so that a step that cannot tell how far it is still shows that it runs.
func (c *console) Stage(name string) engine.Progress {
	if c.quiet {
		return nil
	}
	c.clear()
	c.mu.Lock()
	defer c.mu.Unlock()
	interval := redrawEvery
	if c.width == 0 {
		interval = logEvery
	}
	s := &stage{name: name, start: time.Now(), moved: time.Now()}
	c.stage = s
	s.timer = time.AfterFunc(interval, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.stage != s {
			return
		}
		if line := s.line(time.Now()); c.width == 0 {
			fmt.Fprintln(c.out, line)
		} else {
			c.draw(canvas.Head(line, c.width-1))
		}
		s.timer.Reset(interval)
	})
	return func(done float64) {
		c.mu.Lock()
		defer c.mu.Unlock()
		if done != s.done {
			s.done, s.moved = done, time.Now()
		}
	}
}

// line gives the time left while the step advances, and otherwise the time spent.
func (s *stage) line(now time.Time) string {
	const stalled = 2 * time.Second
	elapsed, line := now.Sub(s.start), s.name
	if s.done > 0 {
		line += fmt.Sprintf(" %.0f%%", 100*s.done)
	}
	switch {
	case elapsed > 2*time.Second && s.done > 0.01 && s.done < 1 && now.Sub(s.moved) < max(stalled, elapsed/10):
		left := time.Duration(float64(elapsed) * (1 - s.done) / s.done)
		line += fmt.Sprintf(", about %s left", (left + time.Second).Truncate(time.Second))
	case elapsed >= time.Second && (s.done == 0 || elapsed > 2*time.Second):
		line += fmt.Sprintf(", %s so far", elapsed.Truncate(time.Second))
	}
	return line
}

// step runs a stage that writes no files, and so need not be waited for after an interruption.
func step[T any](ctx context.Context, c *console, name string, do func(engine.Progress) (T, error)) (T, error) {
	progress := c.Stage(name)
	return parallel.Detached(ctx, func() (T, error) { return do(progress) })
}
