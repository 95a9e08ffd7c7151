package bimodules

import (
	"biview/internal/method/bimodules"
	"biview/internal/study/param"
)

// choice is the settings that say which modules of a result are listed.
type choice struct{ all, withParts bool }

func choiceOf(s param.Settings) choice {
	own := bimodules.SettingsOf(s)
	return choice{own.All, own.WantsParts()}
}

// apply writes the choice into some settings.
func (c choice) apply(s *param.Settings) {
	bimodules.Edit(s, func(own *bimodules.Settings) {
		if own.All = c.all; c.withParts != own.WantsParts() {
			own.Parts = map[bool]string{true: "auto", false: "none"}[c.withParts]
		}
	})
}

// listing is the modules of a result that are listed.
type listing struct {
	result *found
	choice
	// rows end with the parts, so that the bimodules keep their rows when those arrive.
	rows  []*bimodules.Bimodule
	parts int
}

func newListing(result *found, c choice) listing {
	l, chosen := listing{result: result, choice: c}, *result.Result
	c.apply(&chosen.Settings)
	var parts []*bimodules.Bimodule
	for _, b := range chosen.Modules() {
		if b.IsPart() {
			parts = append(parts, b)
		} else {
			l.rows = append(l.rows, b)
		}
	}
	l.rows, l.parts = append(l.rows, parts...), len(parts)
	return l
}

// wholes are the rows that are bimodules.
func (l listing) wholes() []*bimodules.Bimodule { return l.rows[:len(l.rows)-l.parts] }

func (l listing) withoutParts() listing {
	l.rows, l.parts = l.wholes(), 0
	return l
}

// sameBimodules reports whether two listings differ at most in what was added to their result.
func (l listing) sameBimodules(other listing) bool {
	return l.result != nil && other.result != nil && !l.result.partial && !other.result.partial &&
		l.all == other.all && bimodules.SameSearch(l.result.Settings, other.result.Settings)
}
