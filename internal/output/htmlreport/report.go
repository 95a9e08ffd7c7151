// Package htmlreport writes results as one web page, for a reader who has no
// terminal. The page needs no network, and no script except to search and sort.
// The package knows nothing of the methods, and takes every string as plain text.
package htmlreport

import (
	"context"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"io"

	"biview/engine"
)

// Report is what the page holds, from the top down.
type Report struct {
	Title string
	// Summary is the answer in a few sentences.
	Summary  []string
	Warnings []string
	// Opening comes before the list of modules, and Closing after the modules.
	Opening []Section
	// List has a row for each of Modules, and a Title such as "Bimodules". Its first column leads to the module.
	List    Table
	Modules []Module
	Closing []Section
	// Footer says what made the page.
	Footer string
	// Progress, if set, follows the writing of the modules.
	Progress engine.Progress
}

// Section is a heading and what stands under it. One with no blocks is left out.
type Section struct {
	Title  string
	Blocks []Block
}

// Module is one finding.
type Module struct {
	// Title is its number, as in "Bimodule 3", and Name says what it is.
	Title, Name string
	// Within is set for a part of the nearest module before it that is not.
	Within bool
	// Marked modules are shown in full, however large the page grows.
	Marked bool
	// Blocks may be called for several modules at once.
	Blocks func(context.Context) ([]Block, error)
}

var (
	//go:embed report.css
	styles string
	//go:embed report.js
	script string
)

// mostBytes keeps a report small enough to send by mail.
const mostBytes = 4_900_000

// Write writes the page.
func (r *Report) Write(ctx context.Context, w io.Writer) error { return r.write(ctx, w, mostBytes) }

func (r *Report) write(ctx context.Context, w io.Writer, budget int) error {
	top, bottom := &page{ctx: ctx}, &page{ctx: ctx}
	r.head(top)
	r.summary(top)
	top.sections("o", r.Opening)
	bottom.sections("c", r.Closing)
	bottom.raw("</main>").element("footer", r.Footer).raw("<script>" + script + "</script>\n</html>\n")
	middle := &page{ctx: ctx}
	r.modules(middle, budget-top.Len()-bottom.Len())
	parts := []*page{top, middle, bottom}
	for _, part := range parts {
		if part.err != nil {
			return part.err
		}
	}
	for _, part := range parts {
		if _, err := io.WriteString(w, part.String()); err != nil {
			return err
		}
	}
	return nil
}

func (r *Report) head(p *page) {
	// The browser is told to fetch nothing, and to run no script but this one.
	hash := sha256.Sum256([]byte(script))
	policy := "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'; script-src 'sha256-" +
		base64.StdEncoding.EncodeToString(hash[:]) + "'"
	p.raw("<!DOCTYPE html>\n" + `<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">`)
	p.raw(`<meta http-equiv="Content-Security-Policy" content="` + policy + `"><link rel="icon" href="data:,">`)
	p.element("title", r.Title).raw("<style>"+styles+"</style>\n<nav>").link("top", "Summary")
	p.sectionLinks("o", r.Opening)
	if len(r.Modules) > 0 {
		p.link("list", r.List.Title)
	}
	p.sectionLinks("c", r.Closing)
	p.raw("</nav>\n<main>")
}

func (r *Report) summary(p *page) {
	p.raw(`<header id="top">`).element("h1", r.Title)
	for _, sentence := range r.Summary {
		p.element("p", sentence)
	}
	if len(r.Warnings) > 0 {
		p.raw(`<aside class="warnings">`).element("h2", "Warnings")
		Bullets(r.Warnings).write(p)
		p.raw("</aside>")
	}
	p.raw("</header>\n")
}
