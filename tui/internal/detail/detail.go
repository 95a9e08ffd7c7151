// Package detail has the panes that describe the selected bimodule.
//
// A pane works only while it is in view. It computes in a job, and redraws from
// what the job left it.
package detail

import (
	"slices"

	"biview/internal/method/bimodules"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/ui"
)

// Subject is what the panes describe.
type Subject struct {
	// Inputs and Settings are those that the bimodule was found with. Inputs is nil without the data.
	Inputs   *study.Inputs
	Settings param.Settings
	// Bimodule is nil if none is selected.
	Bimodule *bimodules.Bimodule
	// Absence says why either is missing.
	Absence string
}

func (s Subject) hasData() bool { return s.Inputs != nil && s.Inputs.Data != nil }

func (s Subject) complete() bool { return s.hasData() && s.Bimodule != nil }

func (s Subject) sameBimodule(other Subject) bool {
	a, b := s.Bimodule, other.Bimodule
	if s.Inputs != other.Inputs || a == nil || b == nil {
		return s.Inputs == other.Inputs && a == b
	}
	return slices.Equal(a.XNames, b.XNames) && slices.Equal(a.YNames, b.YNames)
}

// sameParts reports, of one bimodule, that its parts have not come or gone.
func (s Subject) sameParts(other Subject) bool {
	return s.Bimodule == nil || other.Bimodule == nil || len(s.Bimodule.Parts) == len(other.Bimodule.Parts)
}

// Panes is all the detail panes, in the two decks that the bimodule tab places.
type Panes struct {
	Upper, Lower *ui.Deck

	host    ui.Host
	subject Subject
	sought  *sought

	heatmap *heatmapPane
	samples *samplesPane
	tuning  *tuningPane
}

// New returns the panes with nothing selected.
func New(host ui.Host) *Panes {
	d := &Panes{host: host}
	d.heatmap = &heatmapPane{base: d.newBase()}
	d.samples = &samplesPane{base: d.newBase()}
	d.tuning = &tuningPane{base: d.newBase()}
	d.Upper = &ui.Deck{Pages: []ui.Page{
		{Name: "Network", Pane: &networkPane{base: d.newBase()}},
		{Name: "Genome", Pane: &genomePane{base: d.newBase()}},
		{Name: "Map", Pane: &mapPane{base: d.newBase()}},
		{Name: "Members", Pane: &membersPane{base: d.newBase()}},
		{Name: "Pairs", Pane: &pairsPane{base: d.newBase()}},
	}}
	d.Lower = &ui.Deck{Pages: []ui.Page{
		{Name: "Heatmap", Pane: d.heatmap},
		{Name: "Samples", Pane: d.samples},
		{Name: "Enrichment", Pane: &enrichmentPane{base: d.newBase()}},
		{Name: "Stability", Pane: &stabilityPane{base: d.newBase()}},
		{Name: "Tuning", Pane: d.tuning},
	}}
	return d
}

// Show makes the panes in view describe a subject. It is cheap when nothing has changed.
func (d *Panes) Show(s Subject) {
	old := d.subject
	if d.subject = s; !s.sameBimodule(old) {
		d.samples.edge = nil
	}
	// A change of k shows nowhere else.
	if asked := d.heatmap.asked; asked != (param.K{}) && asked != bimodules.SettingsOf(d.host.Settings()).K {
		d.Lower.Show(d.heatmap)
	}
	for _, deck := range []*ui.Deck{d.Upper, d.Lower} {
		for i, page := range deck.Pages {
			deck.Pages[i].Hidden = page.Pane.(pane).hidden()
		}
		for _, page := range deck.Pages {
			p := page.Pane.(pane)
			if p.outdated(old) {
				p.forget()
			}
			if page.Pane == deck.Shown() {
				p.refresh()
			} else {
				p.pause()
			}
		}
	}
	d.pinpoint()
}

// Leave gives up unfinished work, which starts again at the next Show.
func (d *Panes) Leave() {
	for _, page := range slices.Concat(d.Upper.Pages, d.Lower.Pages) {
		page.Pane.(pane).pause()
	}
}

// Save keeps the tuning curve, which is slow to compute.
func (d *Panes) Save(w *workspace.Workspace) {
	if d.tuning.tuning != nil {
		w.Results = append(w.Results, d.tuning.tuning)
	}
}

// Restore takes back what Save kept, or what biview tune wrote.
func (d *Panes) Restore(w *workspace.Workspace) {
	tuning := workspace.ResultOf[*bimodules.Tuning](w)
	if tuning == nil || len(tuning.Points) == 0 {
		return
	}
	d.tuning.show(tuning)
	if workspace.ResultOf[*bimodules.Result](w) == nil {
		d.Lower.Show(d.tuning)
	}
}

// Dial turns the number of groups in the heatmap.
func (d *Panes) Dial() ui.Dial {
	var most param.K
	if b := d.subject.Bimodule; b != nil {
		most = param.K{X: len(b.X), Y: len(b.Y)}
	}
	// The groups of a heatmap that is out of view may be those of an earlier bimodule.
	var shown param.K
	if d.heatmap.filled {
		shown = d.heatmap.groups
	}
	dial := ui.KDial(d.host, bimodules.HeatmapK, bimodules.SettingsOf(d.host.Settings()).K, shown, most,
		"How many groups the heatmap's rows and columns are sorted into. It leaves the bimodules as they are, and the other tabs have a k of their own.")
	dial.Label = "heatmap k"
	for i := 0; i < len(dial.Keys) && d.Lower.Shown() != ui.Pane(d.heatmap) && dial.Value == param.AutoK.Rule; i++ {
		dial.Keys[i].Do = func() { d.Lower.Show(d.heatmap) }
	}
	return dial
}

// Keys are for the tab to offer whichever pane has the focus.
func (d *Panes) Keys() []ui.Binding { return []ui.Binding{d.tuning.adoptKey()} }

// Commands open the panes that have something to set.
func (d *Panes) Commands() []ui.Command {
	return []ui.Command{
		{Name: "tune", Help: "estimate the edge error at each α, carrying on in the background", Do: d.tuning.command},
		{Name: "color", Argument: "COLUMN", Help: "colour the samples by an annotation, or by none", Choices: d.samples.choices(), Do: d.samples.command},
	}
}
