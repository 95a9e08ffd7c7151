// Package shell is the part of the explorer that all tabs share: header, focus,
// keys, command line, help, undo, links, marks, export and saving.
//
// It knows no terminal. Events come in through methods such as [Shell.Key], all
// on one goroutine, and [Shell.Draw] paints the result on a canvas.
package shell

import (
	"slices"
	"time"

	"biview/internal/method/blockmodel"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
)

// Options say what a [Shell] opens, and how it reaches the world outside.
type Options struct {
	// Settings must name the inputs of Workspace, if that is set.
	Settings      param.Settings
	Workspace     *workspace.Workspace
	WorkspacePath string
	// RecoveryFolder is where unsaved marks are kept.
	RecoveryFolder string

	Loader *study.Loader
	Tabs   []func(ui.Host) ui.Tab
	// Copy puts text on the clipboard.
	Copy func(text string) error
}

// Shell is the whole state of the explorer. It is the tabs' [ui.Host].
type Shell struct {
	options       Options
	pool          *jobs.Pool
	width, height int

	tabs    []*tabView
	current *tabView
	// followed leads back from the links that were taken.
	followed []place

	inputs   inputs
	history  history
	messages messages
	commands []string

	marks    ui.Marks
	recovery recoveryState
	// savePath is the workspace last opened or saved, and writes are the saves and exports.
	savePath string
	writes   []*jobs.Job

	// opening reads the data of the successor.
	opening   *jobs.Job
	successor *Shell

	finding *jobs.Job
	prompt  *prompt
	dialog  ui.Pane
	frame   dialogFrame
	// waiting are questions from the background, held back so that no key meant for something else answers one.
	waiting   []func()
	lastClick click

	quitting bool
	// fatal is why the explorer could not start.
	fatal error
}

// tabView is a tab and how the user is looking at it.
type tabView struct {
	ui.Tab
	// focus is a place in the tab's panels.
	focus    int
	enlarged bool
	// reopened is the view that a workspace holds, until it has been resumed, and resumed what that came to so far.
	reopened, resumed *workspace.View
}

// New returns a shell that has begun to load its inputs.
func New(options Options) *Shell {
	s := &Shell{options: options, width: minWidth, height: minHeight}
	s.pool = jobs.NewPool(s.Fail)
	s.finding, s.opening = s.NewJob(), s.NewJob()
	s.history.now = options.Settings
	s.inputs = inputs{job: s.NewJob(), state: ui.State{Settings: options.Settings, Absence: "Reading the data…"}}
	for _, newTab := range options.Tabs {
		s.tabs = append(s.tabs, &tabView{Tab: newTab(s)})
	}
	s.current = s.firstTab()
	if options.Workspace != nil {
		s.restore(options.Workspace)
	}
	s.startRecovery()
	s.load()
	s.sync()
	return s
}

// firstTab is the one that the flags give something to analyse, as --network and --by do.
func (s *Shell) firstTab() *tabView {
	for _, p := range param.In(param.NetworkInput, param.TableInput, blockmodel.Tabulating) {
		i := slices.IndexFunc(s.tabs, func(tab *tabView) bool { return slices.Contains(tab.Parameters(), p.Group) })
		if i >= 0 && p.Get(s.Settings()) != p.Default() {
			return s.tabs[i]
		}
	}
	return s.tabs[0]
}

// NewJob implements [ui.Host].
func (s *Shell) NewJob() *jobs.Job { return s.pool.NewJob() }

// Ready receives when background work has something for [Shell.Deliver]. Unlike
// the other methods, any goroutine may use it.
func (s *Shell) Ready() <-chan struct{} { return s.pool.Ready() }

// Deliver takes in the results of background work.
func (s *Shell) Deliver() {
	s.pool.Deliver()
	s.sync()
}

// Idle reports whether all background work has ended.
func (s *Shell) Idle() bool { return s.pool.Idle() }

// Working reports whether there is progress to animate.
func (s *Shell) Working() bool { return s.pool.Working() }

// Resize sets the size of the screen.
func (s *Shell) Resize(width, height int) {
	s.width, s.height = width, height
	s.sync()
}

// Done reports whether the explorer should end, and if it could not start, why.
// Quitting waits for files that are being written.
func (s *Shell) Done() (bool, error) { return s.quitting && !s.writing() || s.fatal != nil, s.fatal }

// Close ends all background work. If marks are unsaved, it says where they are kept.
func (s *Shell) Close() (closingMessage string, err error) {
	const timeout = time.Second
	defer s.pool.Close(timeout)
	return s.closingMessage()
}

// sync follows every event, and lets what is in view catch up with the state.
func (s *Shell) sync() {
	s.current.Sync(s.inputs.state)
	s.resumeView()
	if dialog, ok := s.dialog.(refresher); ok {
		dialog.refresh()
	}
	if len(s.waiting) > 0 && s.prompt == nil && s.dialog == nil {
		ask := s.waiting[0]
		s.waiting = s.waiting[1:]
		ask()
	}
}

func (s *Shell) showTab(tab *tabView) {
	if leaver, ok := s.current.Tab.(ui.Leaver); ok && tab != s.current {
		leaver.Leave()
	}
	s.current = tab
}
