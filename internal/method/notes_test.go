package method

import (
	"context"
	"slices"
	"testing"

	"biview/internal/output/htmlreport"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

// namedModule has one member on each side, of its own name.
type namedModule struct {
	Module
	name string
}

func (m namedModule) Features() (indices [2][]int32, names [2][]string) {
	return indices, [2][]string{{m.name}, {m.name}}
}

func TestANoteStandsOnceInAReport(t *testing.T) {
	e := &Export{Page: func(context.Context) (Page, error) { return Page{}, nil }}
	for _, name := range []string{"listed", "other"} {
		e.Noted = append(e.Noted, workspace.Mark{Name: name, X: []string{name}, Y: []string{name}, Note: "on " + name})
	}
	listed := namedModule{name: "listed"}
	e.AddNotes(func(_, _ param.Settings) bool { return true }, listed)
	page, err := e.Page(t.Context())
	if err != nil || e.NoteOn(listed) != "on listed" || len(page.Opening) != 1 ||
		!slices.Equal(page.Opening[0].Blocks, []htmlreport.Block{htmlreport.Paragraph("other: on other")}) {
		t.Errorf("got %q, %v and %v", e.NoteOn(listed), page.Opening, err)
	}
}
