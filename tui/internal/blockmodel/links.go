package blockmodel

import (
	"fmt"

	"biview/tui/internal/ui"
)

func (t *tab) Links(features ui.Features) []ui.Link {
	f := t.shown
	switch {
	case f == nil && t.fits.job.Busy():
		return []ui.Link{{Text: "fitting…"}}
	case f == nil && t.state.Inputs != nil && t.state.Inputs.Network == nil:
		return []ui.Link{{Text: "Memberships are not fitted yet; Enter goes to the blockmodel", Go: func() func() { return nil }}}
	case f == nil:
		return nil
	}
	var links []ui.Link
	for w, names := range [][]string{features.X, features.Y} {
		// The mean of several features' memberships says where a bimodule lies.
		mean, found := make([]float64, f.Fit.K[w]), []string(nil)
		for _, name := range names {
			if row, ok := f.ways[w].row[name]; ok {
				found = append(found, name)
				for g, weight := range f.Fit.Memberships[w][f.ways[w].order[row]] {
					mean[g] += (weight - mean[g]) / float64(len(found))
				}
			}
		}
		if found != nil {
			text := fmt.Sprintf("Memberships: %s", blend(f.Ways[w].Groups, mean))
			links = append(links, ui.Link{Text: text, Go: func() func() {
				t.traits.Close()
				return t.members[w].goTo(found[0])
			}})
		}
	}
	if links == nil {
		return []ui.Link{{Text: "not among the features fitted"}}
	}
	return links
}
