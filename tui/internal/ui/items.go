package ui

import (
	"slices"

	"biview/internal/method"
	"biview/internal/study/workspace"
	"biview/views"
)

// Keeper is a [Tab] with results to keep in a workspace.
type Keeper interface {
	// Save adds the tab's finished results. They are written in the background, so must never change.
	Save(*workspace.Workspace)
	// Restore comes before the first Sync, and the tab then shows what was stored
	// without computing it again. The inputs arrive later, or never.
	Restore(*workspace.Workspace)
}

// Exporter is a [Tab] whose results can be exported.
type Exporter interface {
	Method() *method.Method
	// Export adds the tab's result, if it has a finished one, to a request. It must not change afterwards.
	Export(*method.Request)
}

// Selector is an [Exporter] with a cursor on items, which can be marked, noted and copied.
type Selector interface {
	Exporter
	// Selection is the item under the cursor. It is called for every key, so it must be cheap.
	Selection() (workspace.Mark, bool)
	// Reveal puts the cursor on a marked item as soon as the tab has it. The
	// shell has by then asked for the settings that found it.
	Reveal(workspace.Mark)
}

// Marks are the user's marks, oldest first. Every change makes a new slice.
type Marks []workspace.Mark

// Index is the place of the mark on a method's item with exactly these features, or -1.
func (m Marks) Index(method workspace.Method, x, y []string) int {
	for i := range m {
		if m[i].Method == method && slices.Equal(m[i].X, x) && slices.Equal(m[i].Y, y) {
			return i
		}
	}
	return -1
}

// Unchanged reports whether m is the very slice that earlier was.
func (m Marks) Unchanged(earlier Marks) bool {
	return len(m) == len(earlier) && (len(m) == 0 || &m[0] == &earlier[0])
}

// Tick is the sign of a marked row in a list's gutter.
var Tick = views.Span{Text: "✓", Style: views.Good}
