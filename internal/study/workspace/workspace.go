// Package workspace keeps a session in a .biview file: its inputs, parameters,
// results, marks and notes. docs/outputs.md describes the format.
//
// Every version must open the files of all earlier ones. So fields may be added
// to the stored types, but none may be removed, renamed or given another meaning.
package workspace

import (
	"slices"

	"biview/engine"
	"biview/internal/study"
	"biview/internal/study/param"
)

// Extension ends the name of a workspace file.
const Extension = ".biview"

// Workspace is a session.
type Workspace struct {
	Settings param.Settings `json:"settings"`
	// Inputs are the files that the settings and results name.
	Inputs []study.File `json:"inputs"`
	// Report says how the inputs were read and cleaned.
	Report *engine.Report `json:"report,omitempty"`

	// Results have one type each. The file holds each in its [Field].
	Results []Result `json:"-"`

	Marks []Mark `json:"marks,omitempty"`
	// Tab is the method to show on opening.
	Tab Method `json:"tab,omitempty"`
	// Views say where the user was in each tab.
	Views []View `json:"views,omitempty"`

	// Moved is set by [Open]. It tells, in a sentence each, of inputs found in a new place.
	Moved []string `json:"-"`
	// missing lists the inputs that Open did not find.
	missing []string
}

// Method is one of the three analyses, by the name of its batch command.
type Method string

// Mark is an item that the user singled out. It holds all that is needed to list
// and export it, whatever the parameters have become since.
type Mark struct {
	Method Method `json:"method"`
	// Name is what the item was called, such as "Bimodule 3".
	Name string `json:"name"`
	// X and Y name its features.
	X    []string `json:"x"`
	Y    []string `json:"y"`
	Note string   `json:"note,omitempty"`
	// Settings and Inputs are those that found it.
	Settings param.Settings `json:"settings"`
	Inputs   []study.File   `json:"inputs"`

	// Item is the thing itself. The file holds it in its [Field].
	Item Stored `json:"-"`
}

// Same reports whether two marks are of the same features, by the same method.
func (m Mark) Same(other Mark) bool {
	return m.Method == other.Method && slices.Equal(m.X, other.X) && slices.Equal(m.Y, other.Y)
}

// New returns a workspace with no results yet. in may be nil.
func New(settings param.Settings, in *study.Inputs) *Workspace {
	w := &Workspace{Settings: settings}
	if in != nil {
		w.Inputs, w.Report = in.Files, in.Report
	}
	return w
}

// everySettings lists all the settings that the workspace holds.
func (w *Workspace) everySettings() []*param.Settings {
	all := []*param.Settings{&w.Settings}
	for _, r := range w.Results {
		all = append(all, r.FoundWith())
	}
	for i := range w.Marks {
		all = append(all, &w.Marks[i].Settings)
	}
	for _, view := range w.Views {
		if view.Cursor != nil {
			all = append(all, &view.Cursor.Settings)
		}
	}
	return all
}
