// Package blockmodel is the explorer's third tab: a mixed-membership blockmodel
// of the correlations, or of a ready table.
package blockmodel

import (
	"biview/internal/base/canvas"
	"biview/internal/method"
	"biview/internal/method/blockmodel"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/traits"
	"biview/tui/internal/ui"
	"biview/views"
)

// pane is a [ui.Pane] that shows part of a fit.
type pane interface {
	ui.Pane
	// show replaces the contents, and says whether the fit has any for this pane.
	show(f *fitted) bool
}

type tab struct {
	host  ui.Host
	state ui.State
	fits  *fits
	// shown is the fit that the panes hold.
	shown *fitted

	members            []*membersPane
	cells              []*cellsPane
	blocks             *blocksPane
	left, upper, lower ui.Deck
	traits             *traits.View
	// chooser is the pane whose cursor Space marks, and revealed a mark to go to once its fit is shown.
	chooser  chooser
	revealed *workspace.Mark
}

// New returns the Blockmodel tab.
func New(host ui.Host) ui.Tab {
	t := &tab{host: host, fits: &fits{job: host.NewJob()}}
	t.fits.kept.Most = keptFits
	t.addWays(2)
	t.traits = traits.New(host, traits.Owner{Home: func() ui.Pane { return t.left.Shown() }, Tested: t.relistGroups})
	t.blocks, t.chooser = &blocksPane{tab: t}, t.members[0]
	t.upper.Pages = []ui.Page{
		{Name: "B", Pane: t.blocks},
		{Name: "Groups", Pane: &groupsPane{listPane: listPane{tab: t}}},
		{Name: "Enrichment", Pane: &enrichmentPane{listPane: listPane{tab: t}}},
		{Name: "Compare", Pane: &comparePane{listPane: listPane{tab: t}}, Hidden: true},
		{Name: "Classes", Pane: &predictionPane{listPane: listPane{tab: t}}, Hidden: true},
	}
	for i, kind := range []blockmodel.CellKind{blockmodel.Observed, blockmodel.Fitted, blockmodel.Residual} {
		t.cells = append(t.cells, &cellsPane{tab: t, kind: kind, job: host.NewJob()})
		t.lower.Pages = append(t.lower.Pages, ui.Page{Name: []string{"Observed", "Fitted", "Residual"}[i], Pane: t.cells[i]})
	}
	t.lower.Pages = append(t.lower.Pages, ui.Page{Name: "Convergence", Pane: &tracePane{tab: t}}, ui.Page{Name: "k", Pane: &choicePane{tab: t}})
	return t
}

// addWays makes sure of a page of memberships for each of so many ways.
func (t *tab) addWays(ways int) {
	for w := len(t.members); w < ways; w++ {
		t.members = append(t.members, &membersPane{listPane: listPane{tab: t}, way: w})
		t.left.Pages = append(t.left.Pages, ui.Page{Name: wayLetter(w), Pane: t.members[w]})
	}
}

func (t *tab) Name() string { return "Blockmodel" }

func (t *tab) Parameters() []param.Group { return blockmodel.Method.Commands[0].Groups }

func (t *tab) Sync(state ui.State) {
	t.state = state
	t.fits.sync(state)
	if f := t.fits.current; f != t.shown {
		t.shown = f
		t.addWays(len(f.Ways))
		for _, deck := range []*ui.Deck{&t.left, &t.upper, &t.lower} {
			for i, page := range deck.Pages {
				deck.Pages[i].Hidden = !page.Pane.(pane).show(f)
			}
		}
	}
	if f := t.shown; f != nil && !f.provisional {
		t.traits.Show(method.Source{Settings: f.Settings, Inputs: f.inputs}, f.Model)
	} else {
		t.traits.Withdraw()
	}
	t.reveal()
	for _, p := range t.cells {
		p.refresh(!state.Aside && t.lower.Shown() == p)
	}
}

func (t *tab) Panels(area canvas.Rect) []ui.Panel {
	if t.traits.IsOpen() {
		return t.traits.Panels(area)
	}
	if t.shown == nil {
		return []ui.Panel{{Area: area, Deck: &t.left}}
	}
	left, right := ui.SplitLeft(area, min(area.W*9/20, 76))
	// B wants two rows for each group, and its labels and legend.
	upper, lower := ui.SplitTop(right, min(max(2*t.shown.Fit.K[0]+7, 14), right.H/2))
	return []ui.Panel{{Area: left, Deck: &t.left}, {Area: upper, Deck: &t.upper}, {Area: lower, Deck: &t.lower}}
}

func (t *tab) Keys() []ui.Binding {
	settings, remedy := t.host.Settings(), t.fits.refusal.Remedy
	change := func(edit func(*param.Settings)) func() {
		return func() {
			edit(&settings)
			t.host.Change(settings)
		}
	}
	table := blockmodel.SettingsOf(settings).Table
	keys := []ui.Binding{
		ui.Key("r", "remedy", "use the method that the warning suggests", change(remedy)).When(remedy != nil),
		ui.Key("a", "", "choose k automatically", change(func(s *param.Settings) {
			blockmodel.Edit(s, func(own *blockmodel.Settings) { own.K = blockmodel.Auto })
		})),
		ui.Key("b", "", "fit only the features of the marked bimodules and co-communities", t.fitMarked),
		ui.Key("B", "all features", "fit all features again", change(func(s *param.Settings) {
			blockmodel.Edit(s, func(own *blockmodel.Settings) {
				own.Table.Names, own.Table.Lists = param.PerView[blockmodel.Names]{}, param.PerView[string]{}
			})
		})).When(table.Names != param.PerView[blockmodel.Names]{} || table.Lists != param.PerView[string]{}),
	}
	if !t.hasWay(2) {
		// The dial has these once they apply. Until then they are here, to be documented.
		keys = append(keys, t.kKeys(2, "(", ")")...)
	}
	return append(t.traits.Keys(), keys...)
}

func (t *tab) fitMarked() {
	if settings := t.host.Settings(); blockmodel.FitMarked(&settings, t.host.Marks()) {
		t.host.Change(settings)
	} else {
		t.host.Say("Nothing is marked. Press space on some bimodules in tab 1, then b here.")
	}
}

// drawAbsence says why there is no fit to draw, and reports whether that is so.
func (t *tab) drawAbsence(c canvas.Canvas) bool {
	if t.shown != nil {
		return false
	}
	switch problem := t.fits.problem(); {
	case t.state.Inputs == nil:
		views.Message(c, t.state.Absence, views.Muted)
	case t.state.Inputs.Network != nil:
		views.Message(c, "A blockmodel needs two views, or a table of values.\nTo fit a network's incidence table: biview --table FILE", views.Muted)
	case problem != "":
		views.Message(c, problem, views.Warning)
	default:
		views.Message(c, "Fitting…", views.Muted)
	}
	return true
}

func (t *tab) Method() *method.Method { return blockmodel.Method }

func (t *tab) Export(request *method.Request) {
	if f := t.shown; f != nil {
		request.Result, request.Source = f.Model, method.Source{Settings: f.Settings, Files: f.files, Inputs: f.inputs}
	}
}

func (t *tab) Save(w *workspace.Workspace) {
	if f := t.fits.current; f != nil && !f.provisional {
		w.Results = append(w.Results, f.Model)
	}
}

func (t *tab) Restore(w *workspace.Workspace) {
	if r := workspace.ResultOf[*blockmodel.Model](w); r != nil {
		t.fits.take(outcome{fit: newFitted(r, nil, w.Inputs)})
	}
}
