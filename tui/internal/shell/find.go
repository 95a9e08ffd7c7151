package shell

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/base/naming"
	"biview/internal/study"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

func (s *Shell) askFeature() {
	s.Ask(ui.Question{Label: "/", Suggest: s.suggestFeatures, Answer: s.findFeature})
}

// sides are the features that can be found.
func (s *Shell) sides() [2]study.Side {
	if in := s.inputs.state.Inputs; in != nil {
		return [2]study.Side{in.X, in.Y}
	}
	return s.inputs.storedSides
}

// sought is what a text matches.
type sought struct {
	features []match
	sets     []setMatch
	// group is all that it describes, when it is no feature's name.
	group ui.Features
}

// match searches in the background, since there may be millions of names.
func (s *Shell) match(text string, show func(sought)) {
	sides := s.sides()
	jobs.Run(s.finding, "finding", func(ctx context.Context, _ engine.Progress, _ func(sought)) (found sought, err error) {
		found.features, err = matchFeatures(ctx, sides, text)
		found.sets = matchSets(sides, text)
		exactSet := len(found.sets) > 0 && found.sets[0].fit <= exactButCase
		if err == nil && (len(found.features) == 0 || found.features[0].by != "" || exactSet && found.features[0].rank/2 > exactButCase) {
			found.group = groupOf(sides, found.sets, found.features, text)
		}
		return found, err
	}, show)
}

// suggestFeatures keeps the earlier suggestions until the new ones arrive.
func (s *Shell) suggestFeatures(text string) []ui.Suggestion {
	const few = 3
	p := s.prompt
	if text = strings.TrimSpace(text); text == "" {
		s.finding.Cancel()
		return nil
	}
	s.match(text, func(found sought) {
		var features, sets []ui.Suggestion
		for _, m := range found.features {
			side := s.sides()[0]
			if m.inY {
				side = s.sides()[1]
			}
			features = append(features, ui.Suggestion{Text: m.name, Name: naming.LastRank(side.DisplayName(m.name)), Detail: strings.TrimSpace(side.Label + "  " + m.by)})
		}
		for _, set := range found.sets[:min(len(found.sets), mostMatches)] {
			sets = append(sets, ui.Suggestion{Text: set.Set, Detail: s.sides()[set.side].Label + "  a set of " + views.Count(set.Size)})
		}
		// A few features, a few sets, and then the rest, so that both kinds are in view.
		f, k := min(len(features), few), min(len(sets), few)
		p.suggestions, p.chosen = slices.Concat(features[:f], sets[:k], features[f:], sets[k:]), -1
	})
	return p.suggestions
}

// findFeature shows what holds the best match, on both sides if both have its
// name, or else what holds the features that the text describes.
func (s *Shell) findFeature(text string) error {
	if text == "" {
		return nil
	}
	s.match(text, func(found sought) {
		if count := len(found.group.X) + len(found.group.Y); count > 1 || count == 1 && len(found.features) == 0 {
			s.Open(&linkDialog{shell: s, name: text + ": " + views.Plural(count, "feature"), features: found.group})
			return
		}
		if len(found.features) == 0 {
			s.Say(fmt.Sprintf("No feature matches %q, nor does a set. The Data tab lists any that were dropped.", text))
			return
		}
		d := &linkDialog{shell: s, name: found.features[0].name}
		for _, m := range found.features {
			if m.name == d.name && m.inY {
				d.features.Y = []string{m.name}
			} else if m.name == d.name {
				d.features.X = []string{m.name}
			}
		}
		s.Open(d)
	})
	return nil
}

// linkDialog lists what holds a feature. It fills in as the tabs' analyses finish.
type linkDialog struct {
	shell    *Shell
	name     string
	features ui.Features
	links    []ui.Link
	list     views.List
	// moved is set once the user has placed the cursor.
	moved bool
}

func (d *linkDialog) refresh() {
	d.links = nil
	for _, tab := range d.shell.tabs {
		d.links = append(d.links, d.shell.linksIn(tab, d.features)...)
	}
	d.list.SetRows(len(d.links), []views.Column{
		{Title: "tab", Text: func(row int) string { return d.links[row].Tab.Name() }, Style: muted},
		{Title: "what holds it", Text: func(row int) string { return d.links[row].Text }, Style: func(row int) canvas.Style {
			if d.links[row].Go == nil {
				return views.Muted
			}
			return views.Plain
		}},
	})
	if row, ok := d.list.Current(); ok && !d.moved && d.links[row].Go == nil {
		d.list.Select(slices.IndexFunc(d.links, func(link ui.Link) bool { return link.Go != nil }))
	}
}

func (d *linkDialog) Title() string {
	sides := d.shell.sides()
	var labels []string
	if d.features.X != nil {
		labels = append(labels, sides[0].Label)
	}
	if d.features.Y != nil {
		labels = append(labels, sides[1].Label)
	}
	name := naming.LastRank(sides[0].DisplayName(sides[1].DisplayName(d.name)))
	return shortenStart(name, 56) + " · " + strings.Join(labels, " and ")
}

func (d *linkDialog) isOneFeature() bool { return max(len(d.features.X), len(d.features.Y)) == 1 }

func (d *linkDialog) Footer() string {
	if d.isOneFeature() {
		return "P lists its partners"
	}
	return ""
}

func (d *linkDialog) Size(int) (width, height int)       { return ui.ReadableWidth, 1 + max(3, len(d.links)) }
func (d *linkDialog) Draw(c canvas.Canvas, focused bool) { d.list.Draw(c, focused) }

func (d *linkDialog) Move(_, dy int) {
	d.moved = true
	d.list.Move(0, dy)
}

func (d *linkDialog) Click(x, y int) {
	d.moved = true
	d.list.Click(x, y)
}

func (d *linkDialog) Keys() []ui.Binding {
	row, ok := d.list.Current()
	again := func() {
		d.shell.CloseDialog()
		d.shell.askFeature()
	}
	return []ui.Binding{
		ui.Key("enter", "go there", "go there", func() { d.shell.Follow(d.links[row]) }).When(ok && d.links[row].Go != nil),
		ui.Key("P", "partners", "list its partners by strength, and centre the network on it", func() { d.shell.showPartners(d.features) }).When(d.isOneFeature()),
		ui.Key("/", "find another", "find another feature", again),
	}
}
