package communities

import (
	"cmp"
	"slices"
	"strings"

	"biview/engine/cocommunity"
	"biview/engine/enrich"
	"biview/internal/study"
	"biview/tui/internal/ui"
	"biview/views"
)

// hit is a set that is over-represented in a group of one side.
type hit struct {
	enrich.Hit
	side int
}

func (f *found) hitsAt(side, group int) []hit {
	var hits []hit
	for _, h := range f.enrichment[side][group-1] {
		hits = append(hits, hit{h, side})
	}
	return hits
}

// hitsOf merges those of a block's two groups, the most significant first.
func (f *found) hitsOf(b cocommunity.Block) []hit {
	hits := append(f.hitsAt(0, b.XGroup), f.hitsAt(1, b.YGroup)...)
	slices.SortStableFunc(hits, func(a, b hit) int { return cmp.Compare(a.Log10Q, b.Log10Q) })
	return hits
}

func topSet(hits []hit) string {
	if len(hits) == 0 {
		return ""
	}
	return views.SetName(hits[0].Hit)
}

func (d *detail) showEnrichment() {
	f, pane := d.tab.shown, d.enrichment
	pane.empty = "Enrichment needs the input files."
	if sides := f.Features(f.inputs); sides[0] != nil {
		pane.empty = ui.NoEnrichment(sides[0].Library != nil || sides[1].Library != nil)
	}
	hits := f.hitsOf(d.item.Block)
	pane.readout = func(row int) string {
		const enough = 60
		members := hits[row].Members
		return strings.Join((&study.Side{Names: f.shownNames[hits[row].side]}).NamesOf(members[:min(enough, len(members))]), " ")
	}
	pane.fill(len(hits), views.EnrichmentColumns(func(row int) (enrich.Hit, string) { return hits[row].Hit, sideLetters[hits[row].side] })...)
}
