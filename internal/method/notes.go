package method

import (
	"slices"

	"biview/internal/output/htmlreport"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

// NoteOn returns the user's note on a module of the whole result, under whatever settings it was marked.
func (r *Request) NoteOn(m Module) string {
	if i := slices.IndexFunc(r.Noted, func(mark workspace.Mark) bool { return isOf(mark, m) }); i >= 0 {
		return r.Noted[i].Note
	}
	return ""
}

// isOf reports whether a mark, which is of the module's method, is on it.
func isOf(mark workspace.Mark, m Module) bool {
	_, names := m.Features()
	return mark.Same(workspace.Mark{Method: mark.Method, X: names[0], Y: names[1]})
}

// AddNotes gives the report a section of the notes on the result, for a method that lists only some of what can be marked.
// The listed modules show their notes themselves.
func (e *Export) AddNotes(same func(a, b param.Settings) bool, listed ...Module) {
	section := htmlreport.Section{Title: "Notes"}
	for _, mark := range e.Noted {
		if same(mark.Settings, e.Settings) && !slices.ContainsFunc(listed, func(m Module) bool { return isOf(mark, m) }) {
			section.Blocks = append(section.Blocks, htmlreport.Paragraph(mark.Name+": "+mark.Note))
		}
	}
	if section.Blocks != nil {
		e.AddSection(section, "")
	}
}
