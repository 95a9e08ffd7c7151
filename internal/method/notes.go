package method

import (
	"slices"

	"biview/internal/output/htmlreport"
	"biview/internal/study/param"
)

// NoteOn returns the user's note on a module of the whole result, under whatever settings it was marked.
func (r *Request) NoteOn(m Module) string {
	_, names := m.Features()
	for _, mark := range r.Noted {
		if slices.Equal(mark.X, names[0]) && slices.Equal(mark.Y, names[1]) {
			return mark.Note
		}
	}
	return ""
}

// AddNotes gives the report a section of the notes on the result, for a method that lists only some of what can be marked.
func (e *Export) AddNotes(same func(a, b param.Settings) bool) {
	section := htmlreport.Section{Title: "Notes"}
	for _, mark := range e.Noted {
		if same(mark.Settings, e.Settings) {
			section.Blocks = append(section.Blocks, htmlreport.Paragraph(mark.Name+": "+mark.Note))
		}
	}
	if section.Blocks != nil {
		e.AddSection(section, "")
	}
}
