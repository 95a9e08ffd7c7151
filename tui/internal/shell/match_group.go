package shell

import (
	"slices"
	"strings"

	"biview/engine/enrich"
	"biview/internal/study"
	"biview/tui/internal/ui"
	"biview/views"
)

// setMatch is a set whose name or description holds the text sought.
type setMatch struct {
	enrich.Hit
	side, fit int
}

// matchSets returns the matching sets of both sides, the best first.
func matchSets(sides [2]study.Side, text string) (matches []setMatch) {
	lower := strings.ToLower(text)
	for i := range sides {
		for _, set := range sides[i].AllSets() {
			if fits := min(fit(set.Set, text, lower), fit(views.SetName(set), text, lower)); fits < unlike {
				matches = append(matches, setMatch{set, i, fits})
			}
		}
	}
	slices.SortStableFunc(matches, func(a, b setMatch) int { return a.fit - b.fit })
	return matches
}

// groupOf returns the features that a text describes, by an annotation or by a set that holds
// them. Where some describe it exactly, those that only mention it are left out.
func groupOf(sides [2]study.Side, sets []setMatch, best []match, text string) ui.Features {
	lower, loosest := strings.ToLower(text), within
	if len(sets) > 0 && sets[0].fit <= exactButCase || len(best) > 0 && best[0].rank/2 <= exactButCase {
		loosest = exactButCase
	}
	var names [2][]string
	for i, side := range sides {
		inSet := make([]bool, len(side.Names))
		for _, set := range sets {
			for k := 0; set.side == i && set.fit <= loosest && k < len(set.Members); k++ {
				inSet[set.Members[k]] = true
			}
		}
		for feature, name := range side.Names {
			if inSet[feature] || matchFeature(&side, feature, text, lower).rank/2 <= loosest {
				names[i] = append(names[i], name)
			}
		}
	}
	return ui.Features{X: names[0], Y: names[1]}
}
