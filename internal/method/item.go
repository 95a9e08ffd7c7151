package method

import (
	"cmp"
	"strconv"
	"strings"

	"biview/engine"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/workspace"
)

// Module is a finding with members on both sides, such as a bimodule or a co-community.
type Module interface {
	workspace.Stored
	// Label is what it is called among the others of its result, such as "3".
	Label() string
	// Features returns the indices and the names of its members in X and in Y.
	Features() (indices [2][]int32, names [2][]string)
}

// BelongsTo reports whether a module's indices point to features of its names
// in some inputs, which may be nil. A stored one may come from other data.
func BelongsTo(m Module, in *study.Inputs) bool {
	indices, names := m.Features()
	return in != nil && in.X.Holds(indices[0], names[0]) && in.Y.Holds(indices[1], names[1])
}

// Item is a module as an export holds it.
type Item[M Module] struct {
	Module M
	// Source has no Inputs unless the module belongs to them.
	*Source
	// Key is its label, with the number of its Run if that is not the first.
	Key  string
	Run  int
	Note string
	// Drawn is set if it is marked, or among the first that --figures counts.
	Drawn bool
}

// Items returns what is marked, or else the modules of the result, and records their runs.
func Items[M Module](e *Export, ofResult func() []M) (items []Item[M]) {
	add := func(m M, source *Source, run int, note string, drawn bool) {
		item := Item[M]{m, source, m.Label(), run, note, drawn}
		if run > 1 {
			item.Key += "_run" + strconv.Itoa(run)
		}
		if !BelongsTo(m, source.Inputs) {
			item.Source = &Source{Settings: source.Settings, Files: source.Files}
		}
		items = append(items, item)
	}
	for _, mark := range e.Marked {
		source := Source{mark.Settings, mark.Inputs, mark.Data}
		add(workspace.ItemOf[M](mark.Mark), &source, e.AddRun(source), mark.Note, true)
	}
	if items == nil {
		run := e.AddRun(e.Source)
		for i, m := range ofResult() {
			add(m, &e.Source, run, e.NoteOn(m), i < e.Options.Figures)
		}
	}
	return items
}

// Sets are the item's two sides, described by its note if it has one.
func (item Item[M]) Sets(noun, description string) (sets []engine.FeatureSet) {
	_, names := item.Module.Features()
	for side, members := range names {
		sets = append(sets, engine.FeatureSet{Name: noun + "_" + item.Key + "_" + SideNames[side], Description: cmp.Or(item.Note, description), Members: members})
	}
	return sets
}

// Entry is an [Item], or a method's own struct that embeds one.
type Entry interface{ entry() Item[Module] }

func (item Item[M]) entry() Item[Module] {
	return Item[Module]{item.Module, item.Source, item.Key, item.Run, item.Note, item.Drawn}
}

// KeyColumn starts an item's rows in tables, and its object in JSON, under the noun for it.
func KeyColumn[E Entry](noun string) output.Columns[E] {
	cell := func(e E) output.Cell {
		if key := e.entry().Key; strings.Contains(key, ".") {
			return output.Text(key) // As numbers, 3.1 and 3.10 would be one.
		}
		return output.Annotation(e.entry().Key)
	}
	return output.Columns[E]{{Name: noun, Value: cell, Nested: func(e E) any { return e.entry().Key }}}
}

// RunColumn numbers the run that found an item.
func RunColumn[E Entry]() output.Column[E] {
	return output.Column[E]{Name: "run", Value: func(e E) output.Cell { return output.Int(e.entry().Run) }}
}

// NoteColumn holds the note of a marked item.
func NoteColumn[E Entry]() output.Column[E] {
	return output.Column[E]{Name: "note", Value: func(e E) output.Cell { return output.Text(e.entry().Note) }, Nested: func(e E) any {
		if note := e.entry().Note; note != "" {
			return note
		}
		return nil
	}}
}
