package ui

import "biview/internal/base/canvas"

// Pane is the content of one framed panel. The shell draws the frame, and tells
// panes apart with ==, so a Pane must be a pointer.
type Pane interface {
	Title() string
	// Draw fills the inside of the frame. It runs for every frame, so whatever
	// takes more than a millisecond or two belongs in a job.
	Draw(c canvas.Canvas, focused bool)
	// Keys are active while the pane has the focus.
	Keys() []Binding
}

// Mover is a [Pane] with a cursor or a scroll position. Arrows, page keys and
// the wheel all arrive here, and g and G as a distance of [Far].
type Mover interface{ Move(dx, dy int) }

// Far is farther than any pane can move.
const Far = 1 << 30

// Zoomer is a [Pane] that zooms in (+1), out (-1) or to fit (0).
type Zoomer interface{ Zoom(step int) }

// Clicker is a [Pane] that takes clicks, in the coordinates of its canvas. A
// double click also presses Enter.
type Clicker interface{ Click(x, y int) }

// Footed is a [Pane] with a read-out on its bottom border. Footer is called after Draw.
type Footed interface{ Footer() string }

// FeatureCursor is a [Pane] whose cursor is on a feature. Feature names just that one, or none.
type FeatureCursor interface{ Feature() Features }

// Sized is a [Pane] that, opened as a dialog, needs only so much room inside its frame.
type Sized interface {
	Size(mostWidth int) (width, height int)
}

// Explainer is a [Pane] or [Tab] that explains the numbers it shows.
type Explainer interface{ Explain() []Term }

// Term is a label as it stands on screen, and a sentence on what it means.
type Term struct{ Label, Meaning string }

// Binding is what some keys do. The help screen, the hints on the bottom line
// and docs/keys.md are all made from bindings.
type Binding struct {
	// Keys are characters, or names such as "enter", "esc", "space" and "ctrl+r".
	Keys []string
	// Help is a phrase with no full stop.
	Help string
	// Hint is a word or two for the bottom line, which only the most useful keys get.
	Hint string
	// Off passes the key on while it would do nothing. Return a binding as Off
	// rather than leave it out, so that it is documented.
	Off bool
	Do  func()
}

// Key binds one key.
func Key(key, hint, help string, do func()) Binding {
	return Binding{Keys: []string{key}, Hint: hint, Help: help, Do: do}
}

// When turns the binding off unless it applies.
func (b Binding) When(applies bool) Binding {
	b.Off = b.Off || !applies
	return b
}
