package blockmodel

import (
	"fmt"
	"slices"

	model "biview/engine/blockmodel"
	"biview/internal/method/blockmodel"
	"biview/tui/internal/ui"
	"biview/views"
)

func (t *tab) Status() ui.Status {
	status := ui.Status{Dials: []ui.Dial{t.kDial(), t.methodDial()}}
	f := t.shown
	if f == nil {
		return status
	}
	status.Summary = t.summary()
	if problem := t.fits.problem(); problem != "" {
		status.Warnings = append(status.Warnings, problem)
	}
	for _, advice := range f.Advice() {
		if advice.Warning && !f.provisional {
			status.Warnings = append(status.Warnings, advice.Live())
		}
	}
	return status
}

// upToDate reports whether the fit shown is the one asked for.
func (t *tab) upToDate() bool {
	return t.shown != nil && (blockmodel.KeyOf(t.shown.Settings) == blockmodel.KeyOf(t.host.Settings()))
}

func (t *tab) summary() views.Line {
	fit := t.shown.Fit
	text := fmt.Sprintf("%s%% explained", views.Fixed(100*fit.Explained, 1))
	if !t.upToDate() {
		return views.Line{{Text: fmt.Sprintf("showing %s %s", fit.Method, blockmodel.Times(fit.K)), Style: views.Muted}}
	}
	line := views.Line{{Text: text, Style: views.Strong}}
	if fit.Method == model.Gibbs {
		return append(line, views.Span{Text: fmt.Sprintf(" · R-hat %.2f", fit.RHat)})
	}
	if fit.Response == model.Normal {
		line = append(line, views.Span{Text: " · σ² " + views.Number(fit.Sigma2)})
	}
	return line
}

// groupCounts are those asked for, with the fit on screen supplying any that are automatic or fixed by classes.
func (t *tab) groupCounts() []int {
	counts := blockmodel.SettingsOf(t.host.Settings()).K.Counts(2)
	if f := t.shown; f != nil {
		counts = blockmodel.SettingsOf(t.host.Settings()).K.Counts(len(f.Ways))[:len(f.Ways)]
		for w, way := range f.Ways {
			if counts[w] == 0 || way.Known != nil {
				counts[w] = f.Fit.K[w]
			}
		}
	}
	return counts
}

func (t *tab) kDial() ui.Dial {
	dial := ui.Dial{
		Label: "k", Value: times(blockmodel.SettingsOf(t.host.Settings()).K),
		Meaning: "The number of groups in each way of the table. It is chosen for you until you turn it; a goes back to that.",
	}
	if t.upToDate() {
		dial.Value = blockmodel.Times(t.shown.Fit.K)
	}
	dial.Keys = slices.Concat(t.kKeys(0, ",", "."), t.kKeys(1, "<", ">"))
	if t.hasWay(2) {
		dial.Keys = append(dial.Keys, t.kKeys(2, "(", ")")...)
	}
	return dial
}

func (t *tab) hasWay(w int) bool { return w < 2 || t.shown != nil && w < len(t.shown.Ways) }

func (t *tab) kKeys(w int, down, up string) []ui.Binding {
	return []ui.Binding{
		ui.Key(down, "", "fewer groups of "+wayLetter(w), func() { t.turn(w, -1) }).When(t.hasWay(w)),
		ui.Key(up, "", "more groups of "+wayLetter(w), func() { t.turn(w, +1) }).When(t.hasWay(w)),
	}
}

func (t *tab) turn(w, step int) {
	counts := t.groupCounts()
	counts[w] += step
	switch f := t.shown; {
	case counts[w] == step:
		t.host.Say("k is not chosen yet; :k 4x6 sets it outright.")
	case counts[w] < 1:
		t.host.Say("There cannot be fewer than one group.")
	case f != nil && f.Ways[w].Known != nil:
		t.host.Say(fmt.Sprintf("The groups of %s are its known classes.", f.Ways[w].Name))
	case f != nil && counts[w] > len(f.Ways[w].Levels):
		t.host.Say(fmt.Sprintf("There cannot be more groups than the %d levels of %s.", len(f.Ways[w].Levels), f.Ways[w].Name))
	default:
		ui.Set(t.host, blockmodel.K, string(blockmodel.NewGroups(counts...)))
	}
}

func (t *tab) methodDial() ui.Dial {
	methods, method := []model.Method{model.Direct, model.VEM, model.Gibbs}, blockmodel.SettingsOf(t.host.Settings()).Method
	if f := t.shown; f != nil && f.Fit.Response == model.Bernoulli {
		methods = methods[1:]
	}
	if method == blockmodel.Auto {
		method = methods[0]
	}
	next := methods[(slices.Index(methods, method)+1)%len(methods)]
	return ui.Dial{
		Label: "method", Value: string(method),
		Meaning: "direct fits each cell as a blend of blocks, and is the most accurate on real values. vem and gibbs are the paper's fits, in which each cell picks one block.",
		Keys:    []ui.Binding{ui.Key("m", "", "fit by the next method", func() { ui.Set(t.host, blockmodel.FitMethod, string(next)) })},
	}
}

func (t *tab) Explain() []ui.Term {
	return []ui.Term{
		{Label: "explained", Meaning: "The share of the table's variance that the fitted means account for."},
		{Label: "σ²", Meaning: "The variance of the noise. For correlations it is never put below 1/(n − 3), the sampling variance of Fisher's z."},
		{Label: "R-hat", Meaning: "How much the Gibbs chains disagree, at worst. Under 1.1 they have converged."},
	}
}
