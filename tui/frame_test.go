package tui

import (
	"context"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"biview/engine/bimodule"
	"biview/internal/dev/testenv"
	"biview/internal/method/blockmodel"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/tui/internal/uitest"
)

// stopwatch is the explorer and its terminal at once. It reports when the frame
// that answers a key has been written.
type stopwatch struct {
	*model
	lastView string
	keyed    bool
	// drawn is when the last key's frame was ready.
	drawn time.Time
	// awaited is set from when that frame is drawn until it is written.
	awaited  atomic.Bool
	answered chan time.Time
}

func (s *stopwatch) Update(message tea.Msg) (tea.Model, tea.Cmd) {
	_, s.keyed = message.(tea.KeyMsg)
	_, next := s.model.Update(message)
	return s, next
}

func (s *stopwatch) View() string {
	view := s.model.View()
	if s.keyed {
		s.drawn = time.Now()
	}
	switch {
	case s.keyed && view == s.lastView:
		s.answered <- time.Now()
	case s.keyed:
		s.awaited.Store(true)
	}
	s.lastView, s.keyed = view, false
	return view
}

func (s *stopwatch) Write(frame []byte) (int, error) {
	if s.awaited.Swap(false) {
		s.answered <- time.Now()
	}
	return len(frame), nil
}

// tour presses keys of every kind in every tab, and ends where it began.
var tour = strings.Fields(`j j j G g s S s ] ] [ [ } { . > , < space y ? j ? tab j l + + - 0 z j z v v v v tab j l + + - 0 z j l z v v v v tab
	c esc / L E U 2 enter esc M esc space e esc : a l tab esc
	2 j j . , > < tab + + l j - 0 z z tab tab 3 j j . , tab j v tab j v z z tab tab 4 tab j tab 1`)

// BenchmarkKeyToFrame times each key from its arrival on a pipe until its frame
// is drawn, and until bubbletea's next flush has written that, at 200×60 on
// yeast-brem. Searches keep every core busy. The target is one frame at 60 Hz.
func BenchmarkKeyToFrame(b *testing.B) {
	file := func(name string) string { return testenv.Shared(b, "data", "yeast-brem", name) }
	settings := param.Defaults()
	settings.Input = param.InputSettings{X: file("x.csv"), Y: file("y.csv.gz")}
	settings.Annotation.XFeatures, settings.Annotation.YFeatures = file("x-features.csv"), file("y-features.csv")
	settings.Annotation.Sets = param.List(file("go-slim.gmt"))
	blockmodel.Edit(&settings, func(own *blockmodel.Settings) { own.K = "4x4" })
	defer reserveSchedulerSlots()()
	session := uitest.Start(b, settings, tabs...).Size(200, 60).Press("2", "3", "1")

	ctx, cancel := context.WithCancel(b.Context())
	var running sync.WaitGroup
	defer running.Wait()
	defer cancel()
	running.Go(func() { searchUntilCancelled(ctx, b, settings) })

	keyboard, keys, err := os.Pipe()
	if err != nil {
		b.Fatal(err)
	}
	defer func() { _ = keys.Close() }()
	watch := &stopwatch{model: &model{shell: session.Shell, terminal: session.Terminal, ended: ctx.Done(), sized: true}, answered: make(chan time.Time, 1)}
	program := newProgram(ctx, watch, tea.WithInput(keyboard), tea.WithOutput(watch))
	running.Go(func() { _, _ = program.Run() }) // It ends by being cancelled.

	bytesOf := strings.NewReplacer("space", " ", "tab", "\t", "esc", "\x1b", "enter", "\r")
	var drawn, written []time.Duration
	for b.Loop() {
		for i, key := range tour {
			time.Sleep(31 * time.Millisecond) // A key held down repeats about this fast.
			pressed := time.Now()
			if _, err := keys.WriteString(bytesOf.Replace(key)); err != nil {
				b.Fatal(err)
			}
			written = append(written, (<-watch.answered).Sub(pressed))
			drawn = append(drawn, watch.drawn.Sub(pressed))
			if late := watch.drawn.Sub(pressed); late > time.Second/60 && testing.Verbose() {
				b.Logf("key %d, %s, was drawn after %v", i, key, late)
			}
		}
	}
	reportDelays(b, "drawn", drawn)
	reportDelays(b, "written", written)
}

func reportDelays(b *testing.B, name string, delays []time.Duration) {
	slices.Sort(delays)
	within, _ := slices.BinarySearch(delays, time.Second/60)
	b.ReportMetric(100*float64(within)/float64(len(delays)), name+"-%-in-frame")
	b.ReportMetric(delays[len(delays)/2].Seconds()*1000, name+"-median-ms")
	b.ReportMetric(delays[len(delays)-1].Seconds()*1000, name+"-worst-ms")
}

func searchUntilCancelled(ctx context.Context, b *testing.B, settings param.Settings) {
	in, err := study.NewLoader(study.Options{}).Load(ctx, settings, nil)
	for err == nil {
		_, err = bimodule.Search(ctx, in.Data, bimodule.Options{Alpha: settings.Alpha}, nil)
	}
	if ctx.Err() == nil {
		b.Error(err)
	}
}
