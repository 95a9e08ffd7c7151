package shell

import (
	"slices"
	"strings"

	"biview/internal/base/canvas"
	"biview/tui/internal/ui"
	"biview/views"
)

// helpDialog has a page of keys and a page on the numbers: side by side where
// there is room, and otherwise in turn.
type helpDialog struct {
	shell         *Shell
	keys, numbers ui.Text
	onNumbers     bool
}

func (s *Shell) showHelp() {
	d := &helpDialog{shell: s}
	focused := s.focusedPanel()
	addKeys(&d.keys, "In this tab", tabKeys(s.current))
	addKeys(&d.keys, "In this panel", focused.Shown().Keys())
	addKeys(&d.keys, "Everywhere", s.shellKeys())
	addKeys(&d.keys, "Moving", moveKeys(focused))
	addTerms(&d.keys, "Commands", commandTerms(s.ownCommands()))
	d.keys.Entry(":NAME VALUE", "set any parameter, named as its flag is, such as :alpha 0.03")

	var header []ui.Term
	for _, dial := range s.current.Status().Dials {
		header = append(header, ui.Term{Label: dial.Label, Meaning: dial.Meaning})
	}
	if explainer, ok := s.current.Tab.(ui.Explainer); ok {
		header = append(header, explainer.Explain()...)
	}
	addTerms(&d.numbers, "The header", header)
	for _, panel := range s.visiblePanels() {
		if explainer, ok := panel.Shown().(ui.Explainer); ok {
			addTerms(&d.numbers, panel.Shown().Title(), explainer.Explain())
		}
	}
	s.Open(d)
}

func (d *helpDialog) wide() bool { return d.shell.width >= 130 }

func (d *helpDialog) Size(int) (width, height int) {
	if d.wide() {
		return 180, ui.Far
	}
	return ui.ReadableWidth, ui.Far
}

func (d *helpDialog) Title() string {
	switch {
	case d.wide():
		return "Keys, and what the numbers mean"
	case d.onNumbers:
		return "What the numbers mean · Tab shows the keys"
	}
	return "Keys · Tab shows what the numbers mean"
}

// page is the one in view, or that of the keys where both are.
func (d *helpDialog) page() *ui.Text {
	if d.onNumbers && !d.wide() {
		return &d.numbers
	}
	return &d.keys
}

func (d *helpDialog) Draw(c canvas.Canvas, focused bool) {
	if !d.wide() {
		d.page().Draw(c, focused)
		return
	}
	left := c.Width() * 9 / 20
	d.keys.Draw(c.Sub(0, 0, left, c.Height()), focused)
	c.VLine(left, 0, c.Height(), views.Border)
	d.numbers.Draw(c.Sub(left+1, 0, c.Width()-left-1, c.Height()), focused)
}

func (d *helpDialog) Footer() string { return d.page().Footer() }

func (d *helpDialog) Move(_, dy int) {
	d.page().Move(0, dy)
	if d.wide() {
		d.numbers.Move(0, dy)
	}
}

func (d *helpDialog) Keys() []ui.Binding {
	turn := ui.Binding{Keys: []string{"tab", "shift+tab", "left", "right"}, Hint: "other page", Help: "the other page",
		Do: func() { d.onNumbers = !d.onNumbers }}
	return []ui.Binding{turn.When(!d.wide()), ui.Key("?", "", "close", d.shell.CloseDialog)}
}

func addTerms(page *ui.Text, heading string, terms []ui.Term) {
	if len(terms) > 0 {
		page.Heading(heading)
	}
	for _, term := range terms {
		page.Entry(term.Label, term.Meaning)
	}
}

func addKeys(page *ui.Text, heading string, bindings []ui.Binding) {
	addTerms(page, heading, keyTerms(bindings))
}

func keyTerms(bindings []ui.Binding) []ui.Term {
	var terms []ui.Term
	for _, b := range bindings {
		labels := slices.Clone(b.Keys)
		for i, key := range labels {
			labels[i] = keyLabel(key)
		}
		terms = append(terms, ui.Term{Label: strings.Join(labels, " "), Meaning: b.Help})
	}
	return terms
}

func commandTerms(commands []ui.Command) []ui.Term {
	var terms []ui.Term
	for _, command := range commands {
		terms = append(terms, ui.Term{Label: ":" + usage(command), Meaning: command.Help})
	}
	return terms
}
