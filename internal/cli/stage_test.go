package cli

import (
	"testing"
	"time"
)

func TestAStageAlwaysShowsThatItRuns(t *testing.T) {
	start := time.Now()
	for want, c := range map[string]struct {
		done       float64
		moved, now time.Duration
	}{
		"reading":                     {0, 0, time.Second / 2},
		"reading, 3s so far":          {0, 0, 3 * time.Second},
		"reading 50%":                 {0.5, time.Second, time.Second},
		"reading 25%, about 13s left": {0.25, 4 * time.Second, 4 * time.Second},
		"reading 25%, 9s so far":      {0.25, 4 * time.Second, 9 * time.Second},
	} {
		s := &stage{name: "reading", start: start, moved: start.Add(c.moved), done: c.done}
		if got := s.line(start.Add(c.now)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
