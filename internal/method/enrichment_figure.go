package method

import (
	"cmp"
	"fmt"
	"slices"

	"biview/engine/enrich"
	"biview/internal/output/figure"
	"biview/views"
)

// Bars shows the most significant sets of both sides.
func (e Enrichment) Bars(caption figure.Caption) figure.Bars {
	const most = 15
	f := figure.Bars{Caption: caption, Classes: []string{caption.XLabel, caption.YLabel}}
	f.XLabel, f.Subtitle = "−log10 q", f.Subtitle+" Sets that are over-represented among the members, by Fisher's exact test. Beside each: the members in it, of its size."
	for side, sets := range e {
		for _, s := range sets {
			f.Bars = append(f.Bars, s.Bar(side))
		}
	}
	slices.SortStableFunc(f.Bars, func(a, b figure.Bar) int { return cmp.Compare(b.Value, a.Value) })
	if len(f.Bars) > most {
		f.Subtitle += fmt.Sprintf(" The first %d of %s are shown.", most, views.Count(len(f.Bars)))
		f.Bars = f.Bars[:most]
	}
	return f
}

// Title is the set's name, with its description if that adds anything.
func (s EnrichedSet) Title() string {
	return views.SetName(enrich.Hit{Set: s.Set, Description: s.Description})
}

// Bar shows how significant the set is on a side.
func (s EnrichedSet) Bar(side int) figure.Bar {
	return figure.Bar{Name: s.Title(), Value: -s.Log10Q, Note: fmt.Sprintf("%d of %d", len(s.Members), s.Size), Class: side}
}
