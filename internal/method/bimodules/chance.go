package bimodules

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/study"
	"biview/internal/study/param"
)

// clearOfChance is how many powers of ten a bimodule's p-value must lie below both the
// filter's and the best of any shuffle for it not to be taken for a stray finding.
const clearOfChance = 2

// ChanceFault is that of the advice by which the shuffle check casts doubt on a list.
const ChanceFault = "chance findings"

func (r *Result) onChance() study.Advice {
	all := SettingsOf(r.Settings).All
	chance, checked := r.ByChance(all)
	listed := r.Listed(all)
	found := float64(len(listed))
	switch {
	case found == 0 || !checked:
		return study.Advice{}
	case chance < 1:
		// Counts this small say little: a search of any data has a stray finding now and then.
		return r.onStrays(listed)
	case chance < 0.25*found || r.farBeyondChance(listed):
		return study.Advice{}
	}
	verdict := "Chance explains much of this list"
	if chance >= 0.5*found {
		verdict = "This list is mostly chance"
	}
	if r.giant() != nil {
		verdict = "The smaller bimodules may be chance"
	}
	suggestion, remedy := r.remedyForChance()
	return study.Advice{
		Warning: true, Fault: ChanceFault, Remedy: remedy,
		Text: fmt.Sprintf("%s: shuffled samples give %.1f bimodules, and the real ones %d. %s", verdict, chance, len(listed), suggestion),
	}
}

// strayLog10P is the filter's log10 p, or the best of any shuffle if that is lower.
func (r *Result) strayLog10P() float64 {
	stray := math.Log10(r.Settings.Alpha / float64(r.XFeatures) / float64(r.YFeatures))
	for _, run := range r.Shuffled {
		stray = min(stray, run.Log10P)
	}
	return stray
}

// farBeyondChance reports whether even the weakest of a list has several times the log p of any
// chance finding. Shuffles that find as many as one strong giant then say nothing against it.
func (r *Result) farBeyondChance(listed []Bimodule) bool {
	const times = 3
	limit := times * r.strayLog10P()
	return !slices.ContainsFunc(listed, func(b Bimodule) bool { return b.Log10P > limit })
}

// onStrays warns of a short list in which nothing is clearly stronger than a stray finding.
func (r *Result) onStrays(listed []Bimodule) study.Advice {
	const short = 3
	stray := r.strayLog10P()
	if len(listed) > short || slices.ContainsFunc(listed, func(b Bimodule) bool { return b.Log10P < stray-clearOfChance }) {
		return study.Advice{}
	}
	return study.Advice{Warning: true, Fault: ChanceFault, Text: fmt.Sprintf(
		"This may be chance: unrelated views give a bimodule now and then, with a log10 p near %.0f, and the best here has %.0f.", stray, listed[0].Log10P)}
}

func (r *Result) remedyForChance() (text string, remedy func(*param.Settings)) {
	if r.Settings.PValues != engine.PermutationPValues {
		return "Normal p-values fail on skewed or rarely varying features: try --p-values permutation.",
			func(s *param.Settings) { s.PValues = engine.PermutationPValues }
	}
	var remedies []string
	p := r.Settings.Preparation
	ranked := func(t engine.Transform) bool { return t == engine.Rank || t == engine.RankNormal }
	if !ranked(p.Transform.X) || !ranked(p.Transform.Y) {
		remedies = append(remedies, "--transform rank-normal")
		p.Transform.X, p.Transform.Y = engine.RankNormal, engine.RankNormal
	}
	if p.MinVarying < 0.1 {
		remedies = append(remedies, "--min-varying 0.1")
		p.MinVarying = 0.1
	}
	if remedies == nil {
		return "Try a smaller --alpha or a larger --min-varying.", nil
	}
	return fmt.Sprintf("Skewed or rarely varying features are the usual cause: try %s.", strings.Join(remedies, " ")),
		func(s *param.Settings) { s.Preparation = p }
}

// Fragility says in plain words what a fragile bimodule is.
const Fragility = "leave out just three samples and the link between its sides all but vanishes, so it may tell of those samples alone"

func (r *Result) onFragility() study.Advice {
	listed, fragile := r.Listed(SettingsOf(r.Settings).All), 0
	for _, b := range listed {
		if b.Fragile {
			fragile++
		}
	}
	if fragile == 0 {
		return study.Advice{}
	}
	return study.Advice{Text: fmt.Sprintf("Marked fragile: %d of %d bimodules. For each, %s.", fragile, len(listed), Fragility)}
}
