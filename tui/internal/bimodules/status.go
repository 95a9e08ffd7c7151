package bimodules

import (
	"errors"
	"fmt"
	"slices"

	"biview/internal/method/bimodules"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

// advice is that on a listing, kept because working it out reads every bimodule.
type advice struct {
	result *found
	all    bool
	items  []study.Advice
}

func (t *tab) Status() ui.Status {
	status := ui.Status{Summary: t.summary(), Dials: []ui.Dial{
		ui.AlphaDial(t.host, "The false discovery rate of each step of the search. Lower gives fewer, smaller and surer bimodules."),
		ui.StepDial(t.host, bimodules.MinR, "min r", "{", "}",
			"The strength floor: a member's root mean square correlation with the other side must reach it. Raise it to split a giant."),
		t.detail.Dial(),
	}}
	status.Warnings = slices.Clone(t.overlays.replication.Warnings())
	// An empty list explains itself.
	for _, item := range t.currentAdvice() {
		if item.Warning && len(t.list.rows) > 0 {
			status.Warnings = append(status.Warnings, item.Live())
		}
	}
	return status
}

func (t *tab) currentAdvice() []study.Advice {
	l := t.list
	if l.result == nil || l.result.partial {
		return nil
	}
	if t.advice.result != l.result || t.advice.all != l.all {
		t.advice = advice{l.result, l.all, t.reported().Advice()}
	}
	return t.advice.items
}

// reported is the result with the settings that say how it is reported, which
// may have changed since it was found.
func (t *tab) reported() *bimodules.Result {
	r := *t.list.result.Result
	if bimodules.SameSearch(r.Settings, t.state.Settings) {
		r.Settings = t.state.Settings
	}
	t.list.apply(&r.Settings)
	return &r
}

// remedied is the settings with the first remedy that the advice holds. It waits for those of the inputs, which the shell applies.
func (t *tab) remedied() param.Settings {
	settings := t.host.Settings()
	advice := t.currentAdvice()
	if _, earlier := study.Remedied(settings, t.state.Inputs.Advice()); earlier < 0 && advice != nil && bimodules.SameSearch(t.list.result.Settings, settings) {
		settings, _ = study.Remedied(settings, advice)
	}
	return settings
}

func (t *tab) summary() views.Line {
	r := t.list.result
	if r == nil {
		return nil
	}
	line := views.Line{{Text: views.Plural(len(t.list.wholes()), "bimodule"), Style: views.Strong}}
	if t.list.parts > 0 {
		line[0].Text += ", " + views.Plural(t.list.parts, "part")
	}
	chance, checked := r.ByChance(t.list.all)
	switch asked := t.host.Settings(); {
	case !bimodules.SameSearch(r.Settings, asked):
		line[0].Style = views.Muted
		line = append(line, views.Span{Text: " " + differing(r.Settings, asked), Style: views.Muted})
	case r.partial:
		line = append(line, views.Span{Text: " so far", Style: views.Muted})
	case checked:
		style := views.Plain
		if slices.ContainsFunc(t.currentAdvice(), func(a study.Advice) bool { return a.Fault == bimodules.ChanceFault }) {
			style = views.Warning
		}
		line = append(line, views.Span{Text: fmt.Sprintf(" · %.1f by chance", chance), Style: style})
		if runs := bimodules.SettingsOf(asked).Shuffles; len(r.Shuffled) < runs {
			line = append(line, views.Span{Text: fmt.Sprintf(" %d/%d", len(r.Shuffled), runs), Style: views.Muted})
		}
	case t.state.Inputs != nil && bimodules.SettingsOf(asked).Shuffles > 0:
		line = append(line, views.Span{Text: " · … by chance", Style: views.Muted})
	}
	return line
}

// differing says which settings a list on its way out was found with.
func differing(shown, asked param.Settings) string {
	switch {
	case shown.Alpha != asked.Alpha:
		return fmt.Sprintf("at α %g", shown.Alpha)
	case bimodules.SettingsOf(shown).MinR != bimodules.SettingsOf(asked).MinR:
		return fmt.Sprintf("at min r %g", bimodules.SettingsOf(shown).MinR)
	}
	return "before the change"
}

// absence says why there is no result.
func (t *tab) absence() string {
	switch err := t.search.main.Err(); {
	case t.state.Inputs == nil:
		return t.state.Absence
	case t.state.Inputs.Data == nil:
		return "Bimodules are found in two tables measured on the same samples: biview X Y. This input has no samples."
	case errors.Is(err, jobs.ErrStopped):
		return "The search was stopped. x resumes it."
	case err != nil:
		return "The search failed: " + err.Error()
	}
	return "Searching…"
}

func (t *tab) Explain() []ui.Term {
	return []ui.Term{
		{Label: "bimodules", Meaning: "Each is a set of X features and a set of Y features that are correlated as wholes. Of those that overlap heavily, one is listed."},
		{Label: "parts", Meaning: "A bimodule that holds several signals is listed with a part for each. Parts describe it, and have no p-values: a second cohort is their test."},
		{Label: "by chance", Meaning: "How many bimodules the same search finds, on average, after Y's samples are shuffled (2/5 while only two of five shuffles are done). It should be near 0; near the real count, the list is mostly chance."},
	}
}
