// Package ui is the contract between the explorer's shell and its tabs.
//
// A tab owns its state and its panes, and reaches everything else through
// [Host]. All calls, in both directions, are made on one goroutine; slow work
// goes to a job. Keys go to the prompt or dialog if one is open, and otherwise
// to the focused pane, then the tab, then the shell.
package ui

import (
	"fmt"

	"biview/internal/base/canvas"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/views"
)

// Tab is one method's screen.
type Tab interface {
	Name() string
	// Parameters are the groups that the tab's results depend on, its own
	// first. They settle which "k" the command line means.
	Parameters() []param.Group
	// Sync is called after every event while the tab is in view. It compares the
	// state with what the tab last started, and starts a job if they differ.
	Sync(State)
	// Panels divides the area among panes. The first has the focus at the start.
	Panels(area canvas.Rect) []Panel
	Status() Status
	// Keys are active whichever pane has the focus.
	Keys() []Binding
}

// State is what results are computed from. Its settings are always those of its
// inputs, so while new inputs load it stays as it was.
type State struct {
	Settings param.Settings
	// Inputs is nil until the first load ends, and for good if a workspace's files are gone.
	Inputs *study.Inputs
	// Absence then says why, in words fit for an empty panel.
	Absence string
	// Aside is set when the tab is out of view, and is only asked for its links.
	Aside bool
}

// Status is what a tab shows outside its panels.
type Status struct {
	Dials []Dial
	// Summary stands beside the dials, as in "64 bimodules · 0.4 by chance".
	Summary views.Line
	// Warnings stand below the panels, the gravest first. Each is a sentence or two.
	Warnings []string
}

// Leaver is a [Tab] that wants to know when it goes out of view, to give up
// work that nobody is waiting for.
type Leaver interface{ Leave() }

// Commander is a [Tab] with commands of its own.
type Commander interface{ Commands() []Command }

// Command is something typed after a colon. Every parameter is one already.
type Command struct {
	Name string
	// Argument stands for what follows the name. DIR and FILE complete as paths.
	Argument string
	Help     string
	// Choices are offered as completions of the argument.
	Choices []string
	Do      func(argument string) error
}

// Linker is a [Tab] whose items hold features.
type Linker interface {
	// Links lists the items that hold any of the features, the closest match
	// first. A link with no Go explains why there are none, as in "not fitted yet".
	Links(Features) []Link
}

// Features names some features of each side.
type Features struct{ X, Y []string }

// OneFeature names a feature of X, which is side 0, or of Y.
func OneFeature(side int, name string) Features {
	if side == 0 {
		return Features{X: []string{name}}
	}
	return Features{Y: []string{name}}
}

// AreSeveral reports whether either side has more than one feature.
func (f Features) AreSeveral() bool { return len(f.X) > 1 || len(f.Y) > 1 }

// Overlap says how many of the features, on each side, are in the module with a name.
func (f Features) Overlap(x, y int, name string) string {
	if len(f.X) == 0 || len(f.Y) == 0 {
		return fmt.Sprintf("holding %d, %s", x+y, name)
	}
	return fmt.Sprintf("sharing %d×%d", x, y)
}

// Link leads to an item of some tab.
type Link struct {
	// Text describes the item, as in "Bimodule 3: 47 × 260, 12 shared".
	Text string
	// Go puts the tab's cursor on the item, and returns what puts it back, or nil.
	Go func() (back func())
	// Tab is filled in by the shell.
	Tab Tab
}
