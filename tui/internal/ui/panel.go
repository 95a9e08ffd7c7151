package ui

import (
	"slices"

	"biview/internal/base/canvas"
)

// Panel places a pane, with its frame, on the screen.
type Panel struct {
	Area canvas.Rect
	// Pane is used unless Deck is set.
	Pane Pane
	Deck *Deck
}

// Shown is the pane in view.
func (p Panel) Shown() Pane {
	if p.Deck != nil {
		return p.Deck.Shown()
	}
	return p.Pane
}

// SplitLeft cuts an area into its first columns and the rest.
func SplitLeft(area canvas.Rect, width int) (left, right canvas.Rect) {
	left, right = area, area
	left.W = min(width, area.W)
	right.X, right.W = area.X+left.W, area.W-left.W
	return left, right
}

// SplitTop cuts an area into its first rows and the rest.
func SplitTop(area canvas.Rect, height int) (top, bottom canvas.Rect) {
	top, bottom = area, area
	top.H = min(height, area.H)
	bottom.Y, bottom.H = area.Y+top.H, area.H-top.H
	return top, bottom
}

// Deck is several panes that take turns in one frame, whose border names them all.
type Deck struct {
	Pages   []Page
	current int
}

// Page is one pane of a [Deck].
type Page struct {
	// Name is one word.
	Name string
	Pane Pane
	// Hidden pages, such as a map without coordinates, are passed over. The first is never hidden.
	Hidden bool
}

// Shown is the pane in view.
func (d *Deck) Shown() Pane {
	if d.Pages[d.current].Hidden {
		d.current = 0
	}
	return d.Pages[d.current].Pane
}

// ShownName is the name of the page in view.
func (d *Deck) ShownName() string {
	d.Shown()
	return d.Pages[d.current].Name
}

// ShowName turns to the page of that name, if there is one.
func (d *Deck) ShowName(name string) {
	if i := slices.IndexFunc(d.Pages, func(page Page) bool { return page.Name == name }); i >= 0 {
		d.current = i
	}
}

// Turn shows the next page (+1) or the one before (-1).
func (d *Deck) Turn(step int) {
	for range d.Pages {
		if d.current = (d.current + step + len(d.Pages)) % len(d.Pages); !d.Pages[d.current].Hidden {
			return
		}
	}
}

// Show turns to a pane, and reports whether the deck has it.
func (d *Deck) Show(pane Pane) bool {
	for i, page := range d.Pages {
		if page.Pane == pane {
			d.current = i
			return true
		}
	}
	return false
}
