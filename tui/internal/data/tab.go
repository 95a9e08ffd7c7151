// Package data is the explorer's Data tab: what was read, matched, dropped and
// filled, and the settings that change it.
package data

import (
	"cmp"
	"fmt"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/ui"
	"biview/views"
)

type tab struct {
	host ui.Host
	// The panes have been filled from inputs, or without them from a workspace's stored report.
	filled  bool
	inputs  *study.Inputs
	absence string
	stored  *engine.Report

	sides [2]sidePane
	log   logPane
	deck  ui.Deck
	omits omittedPane
}

// New returns the Data tab.
func New(host ui.Host) ui.Tab {
	t := &tab{host: host, sides: [2]sidePane{{letter: "X"}, {letter: "Y"}}}
	t.deck.Pages = []ui.Page{{Name: "Notes", Pane: &t.log}, {Name: "Left out", Pane: &t.omits}}
	return t
}

func (t *tab) Name() string { return "Data" }

func (t *tab) Parameters() []param.Group {
	return []param.Group{param.Cleaning, param.Matching, param.Reading, param.Annotating}
}

func (t *tab) Sync(state ui.State) {
	if t.filled && state.Inputs == t.inputs && state.Absence == t.absence {
		return
	}
	t.inputs, t.absence, t.filled = state.Inputs, state.Absence, true
	t.log.fill(t.inputs, t.report(), t.absence)
	t.omits.fill(t.report())
	for i, summary := range summarise(t.inputs, t.report()) {
		t.sides[i].preparation = ui.FigureSource(t.host, state.Settings, t.inputs).Preparation()
		t.sides[i].fill(summary, follow(state.Settings, t.report(), i) != state.Settings)
	}
}

// report is nil unless the input is two views.
func (t *tab) report() *engine.Report {
	if t.inputs == nil {
		return t.stored
	}
	return t.inputs.Report
}

func (t *tab) Save(w *workspace.Workspace) { w.Report = cmp.Or(w.Report, t.stored) }

func (t *tab) Restore(w *workspace.Workspace) { t.stored = w.Report }

func (t *tab) Panels(area canvas.Rect) []ui.Panel {
	if t.inputs == nil && t.stored == nil {
		return []ui.Panel{{Area: area, Pane: &t.log}}
	}
	top, bottom := ui.SplitTop(area, min(26, area.H*5/7))
	left, right := ui.SplitLeft(top, area.W/2)
	panels := []ui.Panel{{Area: left, Pane: &t.sides[0]}, {Area: right, Pane: &t.sides[1]}}
	const widthForBoth = 130
	if len(t.omits.rows) == 0 {
		return append(panels, ui.Panel{Area: bottom, Pane: &t.log})
	} else if area.W < widthForBoth {
		return append(panels, ui.Panel{Area: bottom, Deck: &t.deck})
	}
	left, right = ui.SplitLeft(bottom, area.W/2)
	return append(panels, ui.Panel{Area: left, Pane: &t.log}, ui.Panel{Area: right, Pane: &t.omits})
}

func (t *tab) Status() ui.Status {
	if t.inputs != nil && t.report() == nil {
		return ui.Status{}
	}
	status := ui.Status{Dials: []ui.Dial{
		t.transformDial(0, param.TransformX, "t"),
		t.transformDial(1, param.TransformY, "T"),
		ui.StepDial(t.host, param.MinVarying, "min varying", "f", "F",
			"Drops a feature when a smaller share of samples than this differ from its commonest value. Such features cause chance findings."),
		ui.StepDial(t.host, param.RemovePCs, "PCs", "c", "C",
			"How many leading principal components are regressed out of both views, as hidden factors such as batches."),
	}}
	if t.inputs != nil && len(t.inputs.Warnings) > 0 {
		status.Summary = views.Line{{Text: views.Plural(len(t.inputs.Warnings), "warning"), Style: views.Warning}}
	}
	return status
}

// transformDial goes round the transforms, passing over those that negative values rule out.
func (t *tab) transformDial(side int, p *param.Param, key string) ui.Dial {
	letter, now := t.sides[side].letter, p.Get(t.host.Settings())
	choices := p.Choices
	if r := t.report(); r != nil && [2]engine.ViewReport{r.X, r.Y}[side].Distribution.Min < 0 {
		choices = slices.DeleteFunc(slices.Clone(choices), func(name string) bool {
			return !slices.Contains([]engine.Transform{engine.NoTransform, engine.Rank, engine.RankNormal}, engine.Transform(name))
		})
	}
	return ui.Dial{
		Label: letter, Value: now,
		Meaning: fmt.Sprintf("The transform of %s, applied before covariates: none, log, clr (for compositions), rank (Spearman), rank-normal, or tmm and median-ratio (log counts per million).", letter),
		Keys: []ui.Binding{ui.Key(key, "", "the next transform of "+letter, func() {
			ui.Set(t.host, p, choices[(slices.Index(choices, now)+1)%len(choices)])
		})},
	}
}

func (t *tab) Keys() []ui.Binding {
	advised := follow(follow(t.host.Settings(), t.report(), 0), t.report(), 1)
	wild := wildSamples(t.report())
	return []ui.Binding{
		ui.Key("D", "drop wild samples", "leave out the samples that a warning calls wild", func() { ui.Set(t.host, param.DropSamples, wild) }).When(wild != ""),
		ui.Key("A", "take advice", "apply the advice on both views", func() { t.host.Change(advised) }).When(advised != t.host.Settings()),
	}
}

// wildSamples is the value of drop-samples that a warning suggests, or "".
func wildSamples(r *engine.Report) string {
	for _, concern := range cmp.Or(r, &engine.Report{}).Concerns {
		if concern.Cause == engine.WildSample {
			return concern.Remedy[0].Value
		}
	}
	return ""
}

// follow returns the settings with the advice on one view taken, wherever the user has chosen nothing.
func follow(s param.Settings, r *engine.Report, side int) param.Settings {
	if r == nil {
		return s
	}
	p, view := &s.Preparation, [2]engine.ViewReport{r.X, r.Y}[side]
	if transform := [2]*engine.Transform{&p.Transform.X, &p.Transform.Y}[side]; *transform == engine.NoTransform {
		*transform = cmp.Or(view.SuggestedTransform, engine.NoTransform)
	}
	p.MinVarying = cmp.Or(p.MinVarying, view.SuggestedMinVarying)
	return s
}
