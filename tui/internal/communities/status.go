package communities

import (
	"errors"
	"fmt"
	"slices"

	"biview/internal/base/canvas"
	"biview/internal/method/communities"
	"biview/internal/study/param"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

func (t *tab) Status() ui.Status {
	asked := t.host.Settings()
	var (
		status      ui.Status
		shown, most param.K
	)
	k := communities.SettingsOf(asked).K
	if f := t.shown; f != nil {
		status.Summary, status.Warnings = t.headline(), slices.Clip(f.Warnings)
		if t.hasGroups() && f.Emptiness() != "" {
			status.Warnings = append(status.Warnings, f.Emptiness())
		}
		shown, most = f.K(), param.K{X: len(f.ordered.Nodes[0]), Y: len(f.ordered.Nodes[1])}
		if f.Tested && communities.Same(f.Settings, asked) {
			// The level in view may be coarser than the k asked for.
			k = shown
		}
	}
	if asked.Input.Network == "" {
		status.Dials = append(status.Dials, ui.AlphaDial(t.host, "The false discovery rate at which a correlation becomes an edge. Lower gives a sparser and surer network."))
	}
	status.Dials = append(status.Dials, ui.KDial(t.host, communities.K, k, shown, most,
		"The numbers of groups of X and of Y in view. :k auto gives levels, from an overview to as many groups as the edges can tell apart."))
	return status
}

func (t *tab) headline() views.Line {
	f := t.shown
	global := fmt.Sprintf("co-modularity %.3f", f.Comodularity)
	switch {
	case !communities.Same(f.Settings, t.host.Settings()):
		return views.Line{{Text: global + " before the change", Style: views.Muted}}
	case !f.Tested:
		return views.Line{{Text: global}, {Text: " so far", Style: views.Muted}}
	}
	line := views.Line{{Text: f.Count(), Style: views.Strong}}
	if len(t.levels.all) > 1 {
		line = append(line, views.Span{Text: " · " + t.levels.name()})
	}
	return append(line, views.Span{Text: " · " + global})
}

// drawAbsence draws why there are no groups to show, and reports whether that is so.
func (t *tab) drawAbsence(c canvas.Canvas) bool {
	text := "Grouping the network…"
	switch err := t.search.job.Err(); {
	case t.hasGroups():
		return false
	case errors.Is(err, jobs.ErrStopped):
		text = "The search was stopped. x resumes it."
	case err != nil:
		text = "The search failed: " + err.Error()
	case t.shown != nil:
		text = t.shown.Emptiness()
	case t.state.Inputs == nil:
		text = t.state.Absence
	case t.state.Inputs.Table != nil:
		text = "Co-communities are found in two views, or in a network: biview --network FILE."
	}
	views.Message(c, text, views.Muted)
	return true
}

func (t *tab) Explain() []ui.Term {
	return []ui.Term{
		{Label: "co-communities", Meaning: "Pairs of an X group and a Y group that are joined more densely than their nodes' degrees explain, on held-out edges too."},
		{Label: "overview, level", Meaning: "Many groups are shown from coarse to fine. Each level is fitted and tested on its own, so a finer group lies mostly, not wholly, within a coarser one."},
		{Label: "co-modularity", Meaning: "The sum of every block's |Q|, from 0 towards 2. It rises with k even on noise, so compare it only at one k."},
	}
}
