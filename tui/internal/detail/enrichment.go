package detail

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"biview/engine"
	"biview/engine/enrich"
	"biview/internal/base/canvas"
	"biview/internal/base/naming"
	"biview/tui/internal/ui"
	"biview/views"
)

// enrichmentPane lists the known sets that are over-represented on either side.
type enrichmentPane struct {
	base
	list  views.List
	found enrichment
}

type enrichment struct {
	hits []hit
	// matched says how well the sets' names fit the data, and is empty without sets.
	matched string
}

type hit struct {
	enrich.Hit
	side side
}

func (p *enrichmentPane) refresh() {
	compute(&p.base, "enrichment", func(_ context.Context, s Subject, _ engine.Progress) (enrichment, error) {
		var found enrichment
		var matched []string
		for _, side := range s.sides() {
			if l := side.Library; l != nil {
				matched = append(matched, fmt.Sprintf("%s: %s, %s of %s names matched",
					side.Label, views.Plural(l.Sets, "set"), views.Count(l.Matched), views.Count(l.Names)))
			}
			for _, h := range side.Enrichment(side.members) {
				found.hits = append(found.hits, hit{h, side})
			}
		}
		slices.SortStableFunc(found.hits, func(a, b hit) int { return cmp.Compare(a.Log10Q, b.Log10Q) })
		found.matched = strings.Join(matched, " · ")
		return found, nil
	}, p.show)
}

func (p *enrichmentPane) show(found enrichment) {
	hits := found.hits
	p.found, p.list = found, views.List{}
	p.list.SetRows(len(hits), views.EnrichmentColumns(func(row int) (enrich.Hit, string) { return hits[row].Hit, hits[row].side.letter }))
}

func (p *enrichmentPane) Title() string { return "Enrichment" }

func (p *enrichmentPane) Draw(c canvas.Canvas, focused bool) {
	switch {
	case p.drawAbsence(c):
	case len(p.found.hits) == 0:
		views.Message(c, ui.NoEnrichment(p.found.matched != ""), views.Muted)
	default:
		p.drawHits(c, focused)
	}
}

// drawHits shows the list, and under it the members that are in the cursor's set.
func (p *enrichmentPane) drawHits(c canvas.Canvas, focused bool) {
	row, _ := p.list.Current()
	h := p.found.hits[row]
	height := min(1+len(p.found.hits), c.Height()-1-c.Height()/4)
	p.list.Draw(c.Sub(0, 0, c.Width(), height), focused)
	c.HLine(1, height, c.Width()-2, views.Border)
	below := c.Below(height+1).Inset(2, 0)
	// Each name takes at least two cells.
	names := naming.LastRanks(h.side.DisplayNames(h.side.NamesOf(h.Members[:min(len(h.Members), c.Width()*c.Height()/2)])))
	text := canvas.Truncate(strings.Join(names, ", "), below.Height()*(below.Width()-10))
	for y, line := range canvas.Wrap(text, below.Width()) {
		below.Text(0, y, line, views.Plain)
	}
}

func (p *enrichmentPane) Move(dx, dy int) { p.list.Move(dx, dy) }

func (p *enrichmentPane) Click(x, y int) { p.list.Click(x, y) }

func (p *enrichmentPane) Footer() string { return p.footer(p.found.matched) }

func (p *enrichmentPane) Keys() []ui.Binding { return ui.SortKeys(&p.list) }

func (p *enrichmentPane) Explain() []ui.Term {
	return []ui.Term{
		{Label: "members", Meaning: "How many of the set's measured features are in this side of the bimodule."},
		{Label: "fold", Meaning: "That count over the one expected by chance."},
		{Label: "−log q", Meaning: "−log₁₀ of the q-value of Fisher's exact test against the measured features. Above 1.3 is significant at 0.05."},
		{Label: "names matched", Meaning: "How many of the names in the sets were measured. Few usually means two kinds of identifier."},
	}
}
