package shell

import (
	"cmp"
	"strings"

	"biview/internal/base/canvas"
	"biview/tui/internal/ui"
	"biview/views"
)

const menuHeight = 10

// prompt is a question on the bottom line. Its suggestions rise from it, the best one nearest.
type prompt struct {
	ui.Question
	line        editor
	suggestions []ui.Suggestion
	// chosen is the suggestion that fills the line, or -1 for what was typed.
	chosen int
	typed  string
}

// Ask implements [ui.Host].
func (s *Shell) Ask(question ui.Question) {
	s.prompt = &prompt{Question: question, line: editor{prose: question.Prose}}
	s.prompt.line.set(question.Text)
	s.prompt.edited()
}

func (s *Shell) promptKey(key string) {
	p := s.prompt
	switch {
	case key == "esc", key == "backspace" && p.line.text() == "" && p.Text == "":
		s.prompt = nil
	case key == "enter":
		s.prompt = nil
		if err := p.Answer(strings.TrimSpace(p.line.text())); err != nil {
			s.Fail(err)
		}
	case key == "tab" && len(p.suggestions) == 1:
		p.choose(0)
		p.edited()
	case key == "tab", key == "up", key == "ctrl+p":
		p.choose(p.chosen + 1)
	case key == "shift+tab", key == "down", key == "ctrl+n":
		p.choose(p.chosen - 1)
	case p.line.key(key):
		p.edited()
	}
}

func (s *Shell) clickPrompt(y int) {
	p := s.prompt
	first, shown := p.window()
	if row := s.height - 2 - y; row >= 0 && row < shown {
		p.choose(first + row)
		p.edited()
	}
}

func (p *prompt) edited() {
	p.typed, p.chosen = p.line.text(), -1
	if p.Suggest != nil {
		p.suggestions = p.Suggest(p.typed)
	}
}

// choose fills the line with a suggestion. Past either end lies what was typed.
func (p *prompt) choose(index int) {
	places := len(p.suggestions) + 1
	if p.chosen = (index+1+places)%places - 1; p.chosen < 0 {
		p.line.set(p.typed)
	} else {
		p.line.set(p.suggestions[p.chosen].Text)
	}
}

func (p *prompt) window() (first, shown int) {
	return max(0, p.chosen-menuHeight+1), min(menuHeight, len(p.suggestions))
}

func (p *prompt) draw(c canvas.Canvas) {
	bottom := c.Height() - 1
	x := c.Text(1, bottom, p.Label, views.Focus)
	p.line.draw(c.Sub(x, bottom, c.Width()-x, 1), "", true)

	first, shown := p.window()
	if shown == 0 {
		return
	}
	menu := c.Sub(0, bottom-shown-1, c.Width(), shown+1)
	menu.Fill(' ', views.Plain)
	menu.HLine(0, 0, menu.Width(), views.Accent)
	if more := len(p.suggestions) - first - shown; more > 0 {
		menu.Text(2, 0, " "+views.Count(more)+" more · tab or ↑ chooses ", views.Muted)
	}
	visible, nameWidth := p.suggestions[first:first+shown], 0
	for _, suggestion := range visible {
		nameWidth = max(nameWidth, canvas.Width(cmp.Or(suggestion.Name, suggestion.Text)))
	}
	nameWidth = min(nameWidth, c.Width()*2/3)
	for i, suggestion := range visible {
		row := menu.Row(shown - i)
		row.Text(2, 0, shortenStart(cmp.Or(suggestion.Name, suggestion.Text), nameWidth), views.Plain)
		views.Line{{Text: suggestion.Detail, Style: views.Muted}}.Draw(row, nameWidth+4, 0)
		if first+i == p.chosen {
			row.Restyle(views.Selected)
		}
	}
}

// shortenStart keeps the end of a name, where paths and taxonomies differ.
func shortenStart(name string, width int) string {
	if canvas.Width(name) <= width {
		return name
	}
	return "…" + canvas.Tail(name, width-1)
}
