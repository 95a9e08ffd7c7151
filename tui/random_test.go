package tui

import (
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/charmbracelet/x/ansi"

	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/internal/method/blockmodel"
	"biview/internal/method/communities"
	"biview/internal/study/param"
	"biview/tui/internal/ui"
	"biview/tui/internal/uitest"
)

// randomKeys lacks "/" and "~", lest they be typed into a path that leads out of the test's folder.
var randomKeys = slices.Concat(
	strings.Split("1234[]{},.<>+-0?!:abcdefghijklmnopqrstuvwxyzACFGHLMNRSTUV", ""),
	strings.Fields("up down left right pgup pgdown home end backspace ctrl+w shift+tab space"),
	slices.Repeat(strings.Fields("esc esc enter tab j v"), 4),
)

var randomLines = []string{
	":transform rank", ":transform log", ":transform none", ":min-varying 0.2", ":remove-pcs 1", ":remove-pcs 500", ":k 1x1", ":k 3x2",
	":k 90x90", ":k auto", ":alpha 0.5", ":alpha 1e-30", ":min-r 0.99", ":min-r 0", ":all", ":stability", ":shuffles 0", ":export out",
	":export-all out", ":save", ":note 注 \u0301", ":filter x>2", ":filter", ":covariates absent", "/a1", "/b", "/遺伝", "/nothing",
}

// awkwardViews has names that could break a line's width or reach the terminal as commands.
func awkwardViews(t *testing.T) param.Settings {
	t.Helper()
	settings := uitest.Views(t,
		uitest.Planted{X: uitest.Names("a", 9), Y: uitest.Names("b", 12), Loading: 1},
		uitest.Planted{X: []string{"遺伝子の名前", "e\u0301\u0323x", "\x1b[31mred\x1b]0;title\a"}, Y: []string{"=SUM(A1)", "🇯🇵👩‍🔬", "\u202eright\u009b2J"}, Loading: 2},
		uitest.Planted{X: uitest.Names(strings.Repeat("k__Long|", 30), 2), Y: []string{"lone"}, Loading: 1.5})
	settings.Export.Formats = "tsv"
	bimodules.Edit(&settings, func(own *bimodules.Settings) { own.Shuffles = 1 })
	bimodules.EditTuning(&settings, func(own *bimodules.TuneSettings) { own.Runs = 2 })
	communities.Edit(&settings, func(own *communities.Settings) { own.Restarts = 3 })
	blockmodel.Edit(&settings, func(own *blockmodel.Settings) { own.MaxK, own.Starts, own.BurnIn, own.Thin, own.Draws = 3, 2, 4, 1, 8 })
	return settings
}

// monkey uses the explorer at random, mostly without waiting for its work to end.
type monkey struct {
	*uitest.Session
	t             *testing.T
	random        *rand.Rand
	tabs          []ui.Tab
	width, height int
}

func newMonkey(t *testing.T, settings param.Settings, seed uint64) *monkey {
	t.Helper()
	m := &monkey{t: t, random: rand.New(rand.NewPCG(seed, 0)), width: 80, height: 24}
	var recorded []func(ui.Host) ui.Tab
	for _, newTab := range tabs {
		recorded = append(recorded, func(host ui.Host) ui.Tab {
			m.tabs = append(m.tabs, newTab(host))
			return m.tabs[len(m.tabs)-1]
		})
	}
	m.Session = uitest.Start(t, settings, recorded...)
	return m
}

func (m *monkey) resize(width, height int) {
	m.width, m.height = width, height
	m.Resize(width, height)
}

// closeAll leaves any prompt, and any dialog with the question over it.
func (m *monkey) closeAll() {
	for range 3 {
		m.Key("esc")
	}
}

func (m *monkey) act() {
	r := m.random
	switch roll := r.IntN(100); {
	case m.width < 80 || m.height < 24:
		m.Key("j")
		m.resize(80+r.IntN(60), 24+r.IntN(20))
	case roll < 3:
		m.resize(max(0, 130-r.IntN(60)-r.IntN(2)*r.IntN(2)*r.IntN(130)), max(0, 45-r.IntN(24)-r.IntN(2)*r.IntN(2)*r.IntN(45)))
		m.Terminal = canvas.Terminal{Colors: canvas.Depth(r.IntN(4)), ASCII: r.IntN(4) == 0, Light: r.IntN(2) == 0}
	case roll < 10:
		m.Click(r.IntN(m.width), r.IntN(m.height), time.Now())
	case roll < 13:
		m.Wheel(r.IntN(m.width), r.IntN(m.height), r.IntN(3)-1, r.IntN(3)-1, r.IntN(2) == 0)
	case roll < 17:
		line := randomLines[r.IntN(len(randomLines))]
		m.closeAll()
		m.Key(line[:1])
		m.Paste(line[1:])
		m.Key("enter")
	default:
		m.Key(randomKeys[r.IntN(len(randomKeys))])
	}
	if runtime.Gosched(); r.IntN(2) == 0 {
		m.Deliver()
	}
}

// withoutStyles removes the codes that set colours and attributes, and no others.
func withoutStyles(line string) string {
	parts := strings.Split(line, "\x1b[")
	for i, part := range parts[1:] {
		rest, isStyle := strings.CutPrefix(strings.TrimLeft(part, "0123456789;"), "m")
		if parts[i+1] = rest; !isStyle {
			parts[i+1] = "\x1b[" + part
		}
	}
	return strings.Join(parts, "")
}

func (m *monkey) checkScreen() error {
	screen := m.Canvas().String()
	lines := strings.Split(screen, "\n")
	if len(lines) > max(1, m.height) {
		return fmt.Errorf("%d lines in a window of %d", len(lines), m.height)
	}
	for _, line := range lines {
		text := withoutStyles(line)
		switch {
		case ansi.StringWidth(text) > m.width:
			return fmt.Errorf("a line is wider than %d: %q", m.width, text)
		case strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) || m.Terminal.ASCII && r > unicode.MaxASCII }):
			return fmt.Errorf("a line has a forbidden character: %q", text)
		}
	}
	return nil
}

// summaries visits every tab, and returns what each says of its result.
func (m *monkey) summaries() []ui.Status {
	var all []ui.Status
	for i, tab := range m.tabs {
		m.closeAll()
		m.Press(strconv.Itoa(i + 1))
		status := tab.Status()
		all = append(all, ui.Status{Summary: status.Summary, Warnings: status.Warnings})
	}
	return all
}

// checkFresh asks for new settings amid whatever is running. Every tab must then agree with a fresh session.
func (m *monkey) checkFresh(base param.Settings) {
	base.Alpha = []float64{0.002, 0.03, 0.1}[m.random.IntN(3)]
	m.resize(100, 30)
	base.Seed, base.Preparation.MinVarying = m.random.Uint64N(1<<30), 0.01
	m.Change(base)
	m.Settle()
	// Going back along links may change the settings again.
	for range 20 {
		m.closeAll()
	}
	m.Change(base)
	got, want := m.summaries(), newMonkey(m.t, base, 0).summaries()
	if !reflect.DeepEqual(got, want) {
		m.t.Fatalf("stale results:\n got %v\nwant %v", got, want)
	}
}

func TestRandomKeys(t *testing.T) {
	seeds, steps := 1, 2000
	if os.Getenv("BIVIEW_SHARED") != "" {
		seeds, steps = 4, 3000
	}
	goroutines := runtime.NumGoroutine()
	for seed := range uint64(seeds) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			// One level down, since ".." can be typed.
			folder := t.TempDir() + "/inner"
			if err := os.Mkdir(folder, 0o777); err != nil {
				t.Fatal(err)
			}
			t.Chdir(folder)
			settings := awkwardViews(t)
			m := newMonkey(t, settings, seed)
			for step := 1; step <= steps; step++ {
				m.act()
				if err := m.checkScreen(); err != nil {
					t.Fatalf("step %d: %v\n%s", step, err, m.Screen())
				}
				if step%1000 == 0 {
					m.checkFresh(settings)
				}
			}
		})
	}
	for deadline := time.Now().Add(time.Minute); runtime.NumGoroutine() > goroutines; runtime.Gosched() {
		if time.Now().After(deadline) {
			stacks := make([]byte, 1<<20)
			t.Fatalf("goroutines were left running:\n%s", stacks[:runtime.Stack(stacks, true)])
		}
	}
}
