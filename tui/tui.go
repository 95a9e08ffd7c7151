// Package tui is biview's interactive explorer.
package tui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	tea "github.com/charmbracelet/bubbletea"
	"golang.org/x/term"

	"biview/internal/base/canvas"
	"biview/internal/base/memory"
	"biview/internal/base/parallel"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	_ "biview/tui/internal/noprobe" // Spares a wait on terminals that do not answer.
	"biview/tui/internal/shell"
)

// Options say what the explorer opens.
type Options struct {
	Settings param.Settings
	// Workspace, if set, was read from WorkspacePath. Settings must name its inputs.
	Workspace     *workspace.Workspace
	WorkspacePath string
	// Tell is given a last word for the user, once the terminal is theirs again.
	Tell func(text string)
	// Memory is the budget for all the caches together, in bytes. Zero means the default.
	Memory int64
	// ASCII draws with ASCII characters alone.
	ASCII bool
	// Theme is "light" or "dark", for the terminal's background. Anything else takes it from the environment.
	Theme string
}

func (o Options) terminal(getenv func(string) string) canvas.Terminal {
	terminal := canvas.Detect(getenv)
	terminal.ASCII, terminal.Light = o.ASCII, o.Theme == "light" || terminal.Light && o.Theme != "dark"
	return terminal
}

// Run shows the explorer on the process's terminal until the user quits. However
// it ends, the terminal is left as it was found. After Ctrl-C, a hang-up or the
// end of ctx, the error is [context.Canceled].
func Run(ctx context.Context, options Options) (err error) {
	if !term.IsTerminal(int(os.Stdout.Fd())) || os.Getenv("TERM") == "dumb" {
		return errors.New("the explorer needs a terminal; in a script or a pipe, use a batch command: " +
			"biview bimodules X Y, biview communities X Y or biview blockmodel X Y (see biview --help)")
	}
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGHUP)
	defer stop()
	defer reserveSchedulerSlots()()
	defer memory.KeepCollectorSettings()()

	explorer := &model{terminal: options.terminal(os.Getenv), shell: shell.New(shell.Options{
		Settings: options.Settings, Workspace: options.Workspace, WorkspacePath: options.WorkspacePath,
		RecoveryFolder: workspace.RecoveryFolder(),
		Loader:         study.NewLoader(study.Options{Memory: options.Memory, Interactive: true}),
		Tabs:           tabs,
		Copy:           copyToClipboard,
	})}
	defer func() {
		closingMessage, closeErr := explorer.shell.Close()
		if closingMessage != "" && options.Tell != nil {
			options.Tell(closingMessage)
		}
		err = errors.Join(err, closeErr)
	}()

	if err := show(ctx, explorer); err != nil {
		return err
	}
	_, err = explorer.shell.Done()
	return err
}

func show(ctx context.Context, explorer *model) error {
	waiting, stopWaiting := context.WithCancel(ctx)
	defer stopWaiting()
	explorer.ended = waiting.Done()
	program := newProgram(ctx, explorer)
	switch _, err := program.Run(); {
	case ctx.Err() != nil, errors.Is(err, tea.ErrInterrupted):
		return context.Canceled
	case err != nil:
		return fmt.Errorf("the explorer stopped: %w", err)
	}
	return nil
}

func newProgram(ctx context.Context, m tea.Model, more ...tea.ProgramOption) *tea.Program {
	// At bubbletea's default of 60, a key could wait a whole frame for the next flush.
	const flushesPerSecond = 120
	return tea.NewProgram(m, append(more,
		tea.WithContext(ctx), tea.WithoutSignalHandler(), tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithFPS(flushesPerSecond))...)
}

// reserveSchedulerSlots lets the screen's goroutines run at once while every core
// computes. Go would queue them behind 10 ms time slices; the kernel favours a
// thread that has been asleep. One spare slot is not enough, since a search and
// two panes may each have a loop running, and the collector takes a quarter.
// The loops also give way, or they would share a core with the screen equally.
func reserveSchedulerSlots() (release func()) {
	workers := parallel.Workers()
	parallel.SetWorkers(workers)
	before := runtime.GOMAXPROCS(3*workers + 6)
	parallel.SetBackground(true)
	return func() {
		parallel.SetBackground(false)
		runtime.GOMAXPROCS(before)
	}
}
