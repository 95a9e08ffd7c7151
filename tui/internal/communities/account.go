package communities

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"biview/internal/method/communities"
	"biview/tui/internal/ui"
	"biview/views"
)

// showAccount tells how the result came about.
func (t *tab) showAccount() {
	f, a := t.shown, &ui.TextDialog{Name: "About these co-communities"}
	edges := views.Plural(len(f.Edges), "edge")
	if f.Settings.Input.Network == "" {
		edges += fmt.Sprintf(", each a correlation that is significant under Benjamini–Hochberg at α %g", f.Settings.Alpha)
	}
	a.Entry("network", fmt.Sprintf("%s × %s nodes and %s.", views.Count(len(f.XNames)), views.Count(len(f.YNames)), edges))
	if len(f.Restarts) > 0 {
		a.Entry("groups", fmt.Sprintf("%s, from k %s. The best of %s reached a co-modularity of %.4f, and moving nodes %.4f.",
			f.K(), communities.SettingsOf(f.Settings).K, views.Plural(len(f.Restarts), "restart"), slices.Max(f.Restarts), f.Comodularity))
	}
	if len(t.levels.all) > 1 {
		var levels []string
		for _, level := range t.levels.all {
			levels = append(levels, fmt.Sprintf("%s at %s", level.Count(), level.K()))
		}
		a.Entry("levels", strings.Join(levels, "; ")+".")
	}
	if calibrated, paper := f.Significant(); f.Tested {
		a.Entry("tests", cmp.Or(f.Emptiness(), fmt.Sprintf("Of %s, the paper's z-test accepts %d, and %d of those also stay dense on held-out edges.",
			views.Plural(len(f.Blocks), "block"), paper, calibrated)))
	}
	for _, notice := range f.Notices {
		a.Entry("note", notice+".")
	}
	t.host.Open(a)
}
