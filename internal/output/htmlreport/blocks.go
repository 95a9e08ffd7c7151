package htmlreport

import (
	"context"
	"html"
	"strings"

	"biview/internal/output/figure"
	"biview/views"
)

// Block is a piece of a section or a module. One that is empty is left out.
type Block interface{ write(*page) }

// Paragraph is prose, which keeps its line breaks.
type Paragraph string

func (b Paragraph) write(p *page) { p.element("p", string(b)) }

// Heading divides a section.
type Heading string

func (b Heading) write(p *page) { p.element("h4", string(b)) }

// Command is a line to copy into a shell.
type Command string

func (b Command) write(p *page) {
	// It must stay exact, and has its control characters spelt out already.
	p.raw("<pre>" + html.EscapeString(strings.ToValidUTF8(string(b), "�")) + "</pre>")
}

// Bullets is a list of sentences.
type Bullets []string

func (b Bullets) write(p *page) {
	if len(b) == 0 {
		return
	}
	p.raw("<ul>")
	for _, sentence := range b {
		p.element("li", sentence)
	}
	p.raw("</ul>")
}

// Facts are a few labelled values, side by side.
type Facts []Fact

// Fact is one of [Facts].
type Fact struct{ Label, Value string }

func (b Facts) write(p *page) {
	p.raw(`<dl class="facts">`)
	for _, fact := range b {
		if fact.Value != "" {
			p.raw("<div>").element("dt", fact.Label).element("dd", fact.Value).raw("</div>")
		}
	}
	p.raw("</dl>")
}

// Names is a list of features or samples, run together after a label.
type Names struct {
	Label string
	Names []string
}

func (b Names) write(p *page) {
	const most = 5000
	if len(b.Names) == 0 {
		return
	}
	p.raw(`<p class="names">`).element("b", b.Label).raw(" ").text(strings.Join(b.Names[:min(len(b.Names), most)], ", "))
	if len(b.Names) > most {
		p.text(" and " + views.Count(len(b.Names)-most) + " more")
	}
	p.raw("</p>")
}

// Figure makes a figure, or nil, when the page has room for it.
type Figure func(context.Context) (figure.Figure, error)

func (b Figure) write(p *page) {
	f, err := b(p.ctx)
	if p.fail(err); f != nil && err == nil {
		p.raw("<figure>" + figure.Inline(f) + "</figure>")
	}
}
