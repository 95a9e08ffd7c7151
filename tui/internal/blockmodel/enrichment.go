package blockmodel

import (
	"fmt"
	"slices"
	"strings"

	"biview/engine/enrich"
	"biview/internal/base/canvas"
	"biview/internal/method/blockmodel"
	"biview/tui/internal/ui"
	"biview/views"
)

// enrichmentPane lists the known sets that are over-represented in groups and classes.
type enrichmentPane struct {
	listPane
	hits []blockmodel.Enrichment
}

func (p *enrichmentPane) show(f *fitted) bool {
	hits := f.Enrichment
	p.hits = hits
	columns := views.EnrichmentColumns(func(row int) (enrich.Hit, string) { return hits[row].Hit(), wayLetter(hits[row].Way) })
	// The last is a bar, which needs the most significant set to come first.
	columns = slices.Insert(columns[:len(columns)-1], 1, views.Column{Title: "features", Text: func(row int) string { return hits[row].Label() }})
	p.list.SetRows(len(hits), columns)
	return true
}

func (p *enrichmentPane) Title() string { return "Enrichment" }

func (p *enrichmentPane) Draw(c canvas.Canvas, focused bool) {
	if len(p.hits) > 0 {
		p.list.Draw(c, focused)
		return
	}
	in := p.tab.shown.inputs
	views.Message(c, ui.NoEnrichment(in == nil || in.X.Library != nil || in.Y.Library != nil), views.Muted)
}

func (p *enrichmentPane) Footer() string {
	return p.about(func(row int) string {
		h := p.hits[row]
		return fmt.Sprintf("%s: %s", h.Set, strings.Join(h.Members[:min(6, len(h.Members))], " "))
	})
}

func (p *enrichmentPane) Keys() []ui.Binding {
	return append(ui.SortKeys(&p.list), p.onRow("y", "", "copy the names of the members", func(row int) { p.tab.host.Copy(p.hits[row].Members) }))
}

func (p *enrichmentPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "features", Meaning: "Those tested. X1: first membership X1. 2nd in X1: second membership. with Y2: associated class Y2. keep, only with: that class in both compared conditions, or in one."},
		{Label: "members", Meaning: "How many of the set's features in the table are among them."},
		{Label: "fold", Meaning: "That count over the one expected by chance."},
		{Label: "−log q", Meaning: "−log₁₀ of the q-value of Fisher's exact test against the table's features. Above 1.3 is significant at 0.05."},
	}
}
