package bimodules

import (
	"fmt"
	"math"

	"biview/engine"
	"biview/internal/study"
	"biview/internal/study/param"
)

// Advice explains an empty list, chance findings, a giant and fragile bimodules. The floor
// is the last remedy, since it hides the other troubles without mending them.
func (r *Result) Advice() []study.Advice {
	var all []study.Advice
	for _, advice := range []study.Advice{r.onEmptiness(), r.onChance(), r.onGiants(), r.onFragility()} {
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
		text += fmt.Sprintf(" The floor of %g is too high: try --min-r %g.", floor, lower)
		return study.Advice{Warning: true, Text: text, Fault: "too high a floor", Remedy: setFloor(lower)}
	case r.Seeds.Skipped > 0:
		text += " Starting from every feature may find more."
	case r.Seeds.Filtered > r.Seeds.Empty:
		text += " Most searches settled but failed the final filter, which is strict when samples are few. Single pairs and co-communities may still be significant."
	case r.StrongestR < r.DetectableR:
		text += " More samples, fewer features or a larger --alpha would detect weaker links; a transform or covariates may uncover stronger ones."
	case r.Settings.PValues == engine.PermutationPValues:
		text += " Skewed or sparse features need more than that, since shuffled samples reach it too. A transform or a larger --alpha may let a search settle."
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
		if len(b.Parts) > 0 {
			return r.onPartedGiant(text, len(b.Parts))
		}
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
	return study.Advice{Warning: true, Text: text + hiddenFactor, Fault: "a giant", Remedy: remedy}
}

const hiddenFactor = " If a batch or a subtype drives it, remove that with --covariates or --remove-pcs."

// onPartedGiant is no warning, since the parts can be read as they are.
func (r *Result) onPartedGiant(text string, parts int) study.Advice {
	advice := study.Advice{Text: text + fmt.Sprintf(" Its %d parts are listed under it.", parts)}
	if r.SuggestedMinR > 0 {
		advice.Text += fmt.Sprintf(" For smaller bimodules with p-values of their own, try --min-r %g.", r.SuggestedMinR)
		advice.Remedy = setFloor(r.SuggestedMinR)
	}
	advice.Text += hiddenFactor
	return advice
}
