package bimodules

import (
	"fmt"
	"math"
	"strings"

	"biview/engine"
	"biview/internal/study"
	"biview/internal/study/param"
)

// Advice explains a giant bimodule, chance findings, fragile ones and an empty list, the most urgent first.
func (r *Result) Advice() []study.Advice {
	var all []study.Advice
	for _, advice := range []study.Advice{r.onEmptiness(), r.onGiants(), r.onChance(), r.onFragility()} {
		if advice.Text != "" {
			all = append(all, advice)
		}
	}
	return all
}

// SeedAccount says what became of every seed.
func (r *Result) SeedAccount() string {
	c := r.Seeds
	text := fmt.Sprintf("%d seeds: %d found a bimodule, %d came up empty, %d grew too large, %d cycled, %d were filtered as not significant",
		c.Found+c.Empty+c.TooLarge+c.Cycled+c.Filtered+c.Skipped, c.Found, c.Empty, c.TooLarge, c.Cycled, c.Filtered)
	if c.Skipped > 0 {
		text += fmt.Sprintf(", %d were skipped", c.Skipped)
	}
	return text
}

// Power sets the strongest correlation present beside the weakest that could be detected.
func (r *Result) Power() string {
	strongest := fmt.Sprintf("the strongest correlation is |r| = %.2f", r.StrongestR)
	if r.DetectableR >= 1 {
		return fmt.Sprintf("%s, and %d samples are too few for a lone pair to be a bimodule", strongest, r.Samples)
	}
	return fmt.Sprintf("%s, and with %d samples a lone pair needs |r| = %.2f", strongest, r.Samples, r.DetectableR)
}

func (r *Result) onEmptiness() study.Advice {
	if len(r.All) > 0 {
		return study.Advice{}
	}
	text := fmt.Sprintf("No bimodules: %s. Of %s.", r.Power(), r.SeedAccount())
	floor := SettingsOf(r.Settings).MinR
	switch {
	case r.SuggestedMinR > 0:
	case floor > 0 && r.StrongestR >= r.DetectableR:
		lower := math.Floor(20*0.8*min(floor, r.StrongestR)) / 20
		return study.Advice{Warning: true, Text: text + fmt.Sprintf(" The floor of %g is too high: try --min-r %g.", floor, lower), Remedy: setFloor(lower)}
	case r.Seeds.Skipped > 0:
		text += " Starting from every feature may find more."
	case r.Seeds.Filtered > r.Seeds.Empty:
		text += " Most searches settled but failed the final filter, which is strict when samples are few. Single pairs and co-communities may still be significant."
	case r.StrongestR < r.DetectableR:
		text += " More samples, fewer features or a larger --alpha would detect weaker links; a transform or covariates may uncover stronger ones."
	default:
		text += " A larger --alpha may let a search settle."
	}
	return study.Advice{Warning: true, Text: text}
}

func setFloor(floor float64) func(*param.Settings) {
	return func(s *param.Settings) { Edit(s, func(b *Settings) { b.MinR = floor }) }
}

// A bimodule is a giant when one side has this share of its view, and at least this many features.
const (
	giantShare    = 1.0 / 3
	giantFeatures = 20
)

// giant returns the largest giant among the representatives, or nil.
func (r *Result) giant() *Bimodule {
	covers := func(members []int32, features int) bool {
		return len(members) >= giantFeatures && float64(len(members)) >= giantShare*float64(features)
	}
	var largest *Bimodule
	for i := range r.All {
		b := &r.All[i]
		isGiant := b.Representative && (covers(b.X, r.XFeatures) || covers(b.Y, r.YFeatures))
		if isGiant && (largest == nil || len(b.X)*len(b.Y) > len(largest.X)*len(largest.Y)) {
			largest = b
		}
	}
	return largest
}

// suggestFloor returns a step of --min-r that should break up a giant, or 0 if there is none to break up.
// It is a rule of thumb: two fifths of the way from the giant's strength to the strongest correlation.
func (r *Result) suggestFloor() float64 {
	floor := SettingsOf(r.Settings).MinR
	if giant := r.giant(); giant != nil {
		floor = max(floor, giant.Strength)
	} else if r.Seeds.TooLarge > r.Seeds.Found {
		floor = max(floor, r.StrongestR/3)
	} else {
		return 0
	}
	suggested := math.Ceil(20*(floor+0.4*(r.StrongestR-floor))) / 20
	if suggested >= r.StrongestR || suggested <= SettingsOf(r.Settings).MinR {
		return 0
	}
	return suggested
}

func (r *Result) onGiants() study.Advice {
	var text string
	if b := r.giant(); b != nil {
		text = fmt.Sprintf("Bimodule %d is a giant: it holds %.0f%% of X and %.0f%% of Y.", b.ID,
			100*float64(len(b.X))/float64(r.XFeatures), 100*float64(len(b.Y))/float64(r.YFeatures))
	} else if r.Seeds.TooLarge > r.Seeds.Found {
		text = fmt.Sprintf("%d seeds grew into a giant, past the size cap.", r.Seeds.TooLarge)
	} else {
		return study.Advice{}
	}
	var remedy func(*param.Settings)
	if r.SuggestedMinR > 0 {
		text += fmt.Sprintf(" To split it, try --min-r %g.", r.SuggestedMinR)
		remedy = setFloor(r.SuggestedMinR)
	}
	return study.Advice{Warning: true, Text: text + " If a batch or a subtype drives it, remove that with --covariates or --remove-pcs.", Remedy: remedy}
}

func (r *Result) onChance() study.Advice {
	all := SettingsOf(r.Settings).All
	chance, _ := r.ByChance(all)
	found := len(r.Listed(all))
	// One stray finding in a few shuffles is expected at any α.
	if found == 0 || chance < 0.5 || chance < 0.25*float64(found) {
		return study.Advice{}
	}
	verdict := "Chance explains much of this list"
	if chance >= 0.5*float64(found) {
		verdict = "This list is mostly chance"
	}
	if r.giant() != nil {
		verdict = "The smaller bimodules may be chance"
	}
	suggestion, remedy := r.remedyForChance()
	return study.Advice{Warning: true, Text: fmt.Sprintf("%s: shuffled samples give %.1f bimodules, and the real ones %d. %s", verdict, chance, found, suggestion), Remedy: remedy}
}

func (r *Result) remedyForChance() (text string, remedy func(*param.Settings)) {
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
	return study.Advice{Text: fmt.Sprintf("Marked fragile, since they rest on three samples: %d of %d bimodules.", fragile, len(listed))}
}
