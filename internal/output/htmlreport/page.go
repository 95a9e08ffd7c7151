package htmlreport

import (
	"cmp"
	"context"
	"html"
	"strconv"
	"strings"

	"biview/internal/base/canvas"
)

// page is a piece of HTML in the making. Only raw takes markup.
type page struct {
	strings.Builder
	ctx context.Context
	// err is the first failure to make a figure or a module.
	err error
	// bare leaves the figures out.
	bare bool
}

func (p *page) raw(markup string) *page {
	p.WriteString(markup)
	return p
}

func (p *page) text(text string) *page { return p.raw(html.EscapeString(canvas.Printable(text))) }

// element writes some text in a tag, which may have attributes. Without text it writes nothing.
func (p *page) element(tag, text string) *page {
	if text == "" {
		return p
	}
	name, _, _ := strings.Cut(tag, " ")
	return p.raw("<" + tag + ">").text(text).raw("</" + name + ">")
}

func (p *page) link(id, text string) { p.element(`a href="#`+id+`"`, text) }

func (p *page) fail(err error) { p.err = cmp.Or(p.err, err) }

// blocks puts consecutive figures in one row, which wraps.
func (p *page) blocks(blocks []Block) {
	inRow := false
	for _, b := range blocks {
		_, isFigure := b.(Figure)
		if isFigure && p.bare {
			continue
		}
		if isFigure && !inRow {
			p.raw(`<div class="figures">`)
		} else if inRow && !isFigure {
			p.raw("</div>")
		}
		inRow = isFigure
		b.write(p)
	}
	if inRow {
		p.raw("</div>")
	}
}

func (p *page) sections(idPrefix string, sections []Section) {
	for i, s := range sections {
		if len(s.Blocks) > 0 {
			p.raw(`<section id="`+idPrefix+strconv.Itoa(i+1)+`">`).element("h2", s.Title).blocks(s.Blocks)
			p.raw("</section>\n")
		}
	}
}

func (p *page) sectionLinks(idPrefix string, sections []Section) {
	for i, s := range sections {
		if len(s.Blocks) > 0 {
			p.link(idPrefix+strconv.Itoa(i+1), s.Title)
		}
	}
}
