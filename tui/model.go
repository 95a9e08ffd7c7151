package tui

import (
	"cmp"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"biview/internal/base/canvas"
	"biview/tui/internal/shell"
)

// model joins the shell to bubbletea.
type model struct {
	shell    *shell.Shell
	terminal canvas.Terminal
	// ended releases the goroutine that waits for results.
	ended          <-chan struct{}
	sized, ticking bool
}

type (
	resultsReady struct{}
	tick         struct{}
)

func (m *model) Init() tea.Cmd { return m.awaitResults }

func (m *model) awaitResults() tea.Msg {
	select {
	case <-m.shell.Ready():
		return resultsReady{}
	case <-m.ended:
		return nil
	}
}

func (m *model) Update(message tea.Msg) (tea.Model, tea.Cmd) {
	var next tea.Cmd
	switch message := message.(type) {
	case tea.WindowSizeMsg:
		m.resize(message.Width, message.Height)
	case tea.KeyMsg:
		next = m.key(message)
	case tea.MouseMsg:
		m.mouse(message)
	case tea.ResumeMsg:
		next = tea.EnableMouseCellMotion
	case resultsReady:
		m.shell.Deliver()
		m.shell = cmp.Or(m.shell.Successor(), m.shell)
		next = m.awaitResults
	case tick:
		m.ticking = false
	}
	if done, _ := m.shell.Done(); done {
		return m, tea.Quit
	}
	return m, tea.Batch(next, m.animate())
}

// animate redraws the progress indicator, and only while there is one.
func (m *model) animate() tea.Cmd {
	if m.ticking || !m.shell.Working() {
		return nil
	}
	m.ticking = true
	return tea.Tick(100*time.Millisecond, func(time.Time) tea.Msg { return tick{} })
}

func (m *model) resize(width, height int) {
	m.sized = true
	// A serial line or a bare pseudo-terminal has no size, and then the least will do.
	if width > 0 && height > 0 {
		m.shell.Resize(width, height)
	}
}

func (m *model) key(key tea.KeyMsg) tea.Cmd {
	if key.Alt {
		// Esc and the next key, typed quickly, arrive as one.
		m.shell.Key("esc")
		key.Alt = false
	}
	switch {
	case key.Type == tea.KeyCtrlC:
		return tea.Interrupt
	case key.Type == tea.KeyCtrlZ:
		return tea.Suspend
	case key.Type == tea.KeyCtrlL:
		return tea.ClearScreen
	case key.Paste:
		m.shell.Paste(string(key.Runes))
	case key.Type == tea.KeySpace:
		m.shell.Key("space")
	case key.Type == tea.KeyCtrlJ:
		m.shell.Key("enter")
	case key.Type == tea.KeyRunes:
		// So do several characters over a slow connection.
		for _, char := range key.Runes {
			m.shell.Key(string(char))
		}
	default:
		m.shell.Key(key.String())
	}
	return nil
}

var wheelSteps = map[tea.MouseButton][2]int{
	tea.MouseButtonWheelUp: {0, -1}, tea.MouseButtonWheelDown: {0, +1},
	tea.MouseButtonWheelLeft: {-1, 0}, tea.MouseButtonWheelRight: {+1, 0},
}

func (m *model) mouse(event tea.MouseMsg) {
	if step, ok := wheelSteps[event.Button]; ok {
		if event.Shift {
			step = [2]int{step[1], step[0]}
		}
		m.shell.Wheel(event.X, event.Y, step[0], step[1], event.Ctrl)
	} else if event.Button == tea.MouseButtonLeft && event.Action == tea.MouseActionPress {
		m.shell.Click(event.X, event.Y, time.Now())
	}
}

func (m *model) View() string {
	if !m.sized {
		return ""
	}
	return m.shell.Draw(m.terminal, time.Now()).String()
}
